"""An index that tells for any pair of vertices whether a path leads from one to the other."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core import csr
from ...core.array_checks import are_ids, are_offsets, is_list_of
from ...core.arrays import Flags, Ids, as_ids
from ...core.csr import Csr
from ...core.pairs.lookup import MOST_ENTRIES, HubLabels, signed_rows
from ...core.run import Run
from ...graph.calls import running
from ...graph.graph import Graph
from ...support.arguments import whole_number
from ...support.errors import ArgumentError, InputError
from ...support.stats import Stats
from ..condensation import Condensation
from . import hubs
from .hubs import Cover

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

# The sections of a .reach file. An index of another design must take other names than "index1".
_SECTIONS = tuple(
    f"index1.{part}"
    for part in ("component", "masks", "offsets", "entries", "rest.offsets", "rest.heads")
)


class Index:
    """Exact answers to "does this vertex reach that one?", on any digraph.

    Labels of 8 bytes an entry answer what they can, and a pruned search does the rest. They grow
    until they are complete, or a sample shows that more would not help, or they average 32 entries
    per vertex; an index from the graph's .reach file is used as it is. `max_entries` sets that
    average instead, and always builds anew. An index never changes, so threads may share it.

    >>> index = Index(Graph.from_arrays([0, 1, 3], [1, 2, 2]))
    >>> index.reaches([0, 2, 0, 3], [2, 0, 3, 3]).tolist()
    [True, False, False, True]
    """

    def __init__(
        self,
        graph: Graph,
        *,
        max_entries: int | None = None,
        threads: int | None = None,
        seed: int = 0,
        stats: Stats | None = None,
    ) -> None:
        self._graph, self._threads = graph, threads
        with running(graph, threads, seed, stats) as run:
            if max_entries is not None:
                stages = [whole_number("max_entries", max_entries)]
                self._component, self._cover = _build(run, graph, stages)
            else:
                self._component, self._cover = default_cover(run, graph)
            run.method = self._cover.method

    def reaches(
        self,
        tails: ArrayLike,
        heads: ArrayLike,
        *,
        threads: int | None = None,
        stats: Stats | None = None,
    ) -> Flags:
        """For each pair of ids, whether a path leads from tail to head. A vertex reaches itself.

        A single id on one side is paired with every id on the other.

        >>> Index(Graph.from_arrays([0, 1], [1, 2])).reaches(1, [0, 1, 2]).tolist()
        [False, True, True]
        """
        threads = self._threads if threads is None else threads
        with running(self._graph, threads, 0, stats) as run:
            return self._cover.reaches(run, self._component, *_paired(tails, heads, self._graph.n))

    def arrays(self) -> dict[str, NDArray[Any]]:
        """The index as the named, read-only arrays that a .reach file stores."""
        labels, rest = self._cover.labels, self._cover.rest
        parts: list[NDArray[Any]] = [self._component, labels.masks, labels.offsets, labels.entries]
        parts += [rest.offsets, rest.heads] if rest else []
        views = [np.asarray(part.data.toreadonly()) for part in parts]
        return dict(zip(_SECTIONS, views, strict=False))

    @property
    def nbytes(self) -> int:
        """The memory that the index takes, besides the graph."""
        size = sum(array.nbytes for array in self.arrays().values())
        if self._cover.search:
            *_, transposed, levels = self._cover.search.parts
            size += transposed.offsets.nbytes + transposed.heads.nbytes + levels.nbytes
        return size

    def __repr__(self) -> str:
        return f"<Index: {self._graph.n} vertices, {self.nbytes} bytes, {self._cover.method}>"


def is_stored(graph: Graph) -> bool:
    """Whether the graph came with an index that this release can use."""
    fits = len(graph.stored.get("index1.entries", ())) <= MOST_ENTRIES
    return fits and any(name in graph.stored for name in _SECTIONS)


def default_cover(run: Run, graph: Graph) -> tuple[Ids, Cover]:
    """The stored index, or else a new one. The graph keeps it for later calls."""
    if is_stored(graph):
        return graph.cached("index", lambda: stored_cover(run, graph))
    return graph.cached(("index", run.seed), lambda: _build(run, graph, hubs.STAGES))


def _build(run: Run, graph: Graph, stages: Sequence[int]) -> tuple[Ids, Cover]:
    parts = Condensation.of(run, graph)
    [last] = deque(hubs.covers(run, parts.quotient(), stages, eager=True), maxlen=1)
    return parts.component, last


def stored_cover(run: Run, graph: Graph) -> tuple[Ids, Cover]:
    """The stored index, checked wherever a kernel takes one of its values for a place."""
    absent: NDArray[Any] = np.empty(0, np.float64)  # fails every check of a type
    component, masks, offsets, entries, rest_offsets, rest_heads = (
        graph.stored.get(name, absent) for name in _SECTIONS
    )
    count = len(masks) // 2
    complete = rest_offsets is absent and rest_heads is absent
    if not (
        count <= graph.n == len(component)
        and are_ids(component, count)
        and is_list_of(masks, np.uint64, 2 * count)
        and is_list_of(entries, np.uint64)
        and are_offsets(offsets, 2 * count, len(entries))
        and (complete or _is_dag(run, rest_offsets, rest_heads, count))
    ):
        raise InputError(
            "the .reach file is damaged (its index does not fit its graph); "
            "convert the original graph again",
            graph.origin.file,
        )
    rest = None if complete else Csr(rest_offsets, rest_heads)
    return component, Cover(
        run, HubLabels(masks, signed_rows(run, offsets, entries), entries), rest
    )


def _is_dag(run: Run, offsets: NDArray[Any], heads: NDArray[Any], n: int) -> bool:
    """Whether these are the rows of n vertices, with every arc leading to a higher id."""
    return (
        are_offsets(offsets, n, len(heads))
        and are_ids(heads, n)
        and bool((csr.tails(run, Csr(offsets, heads)) < heads).all())
    )


def _paired(tails: ArrayLike, heads: ArrayLike, n: int) -> tuple[Ids, Ids]:
    tail_ids, head_ids = as_ids(tails, n, "tails"), as_ids(heads, n, "heads")
    if len(tail_ids) == len(head_ids):
        return tail_ids, head_ids
    if np.ndim(tails) == 0:
        return tail_ids.repeat(len(head_ids)), head_ids
    if np.ndim(heads) == 0:
        return tail_ids, head_ids.repeat(len(tail_ids))
    raise ArgumentError(f"{len(tail_ids)} tails but {len(head_ids)} heads; pass one of each")
