"""The transitive closure of a graph, counted or listed block by block."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Literal, overload

import numpy as np

from ..core.arrays import Ids, as_ids, ids_where
from ..core.pairs import sweep
from ..core.pairs.listing import Listing, Paths
from ..core.run import Run
from ..graph.calls import running
from ..graph.graph import Graph
from ..graph.results import Arcs
from ..support import memory
from ..support.arguments import whole_number
from ..support.errors import LimitError
from ..support.stats import Stats
from .condensation import Condensation
from .pairs.census import Census

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# Pairs in a block: 8 MB, which is enough to keep the writer's threads busy.
BLOCK_PAIRS = 1 << 20
_PAIR_BYTES = 8


@overload
def transitive_closure(
    graph: Graph,
    *,
    sources: ArrayLike | None = None,
    reverse: bool = False,
    count: Literal[False] = False,
    limit: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Arcs: ...
@overload
def transitive_closure(
    graph: Graph,
    *,
    sources: ArrayLike | None = None,
    reverse: bool = False,
    count: Literal[True],
    limit: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> int: ...
def transitive_closure(
    graph: Graph,
    *,
    sources: ArrayLike | None = None,
    reverse: bool = False,
    count: bool = False,
    limit: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Arcs | int:
    """(tails, heads): each pair of different vertices with a path, by tail and then by head.

    With `sources`, only the pairs that start at one. `reverse` transposes the graph first, so that
    each head reaches its tail. With `count`, only their number. More pairs than `limit`, or than
    fit in memory, raise LimitError before any is listed.

    >>> path = Graph.from_arrays([0, 1], [1, 2])
    >>> [part.tolist() for part in transitive_closure(path)]
    [[0, 0, 1], [1, 2, 2]]
    >>> transitive_closure(path, count=True)
    3
    >>> [part.tolist() for part in transitive_closure(path, sources=2, reverse=True)]
    [[2, 2], [0, 1]]
    """
    with running(graph, threads, seed, stats) as run:
        limit = None if limit is None else whole_number("limit", limit)
        run.method = "sweeps"
        closure = _closure_from(run, graph, sources, reverse)
        if count:
            return closure.count(limit)
        size = closure.count(limit, held=True)
        tails, heads = np.empty(size, np.int32), np.empty(size, np.int32)
        closure.listing().fill(tails, heads)
        return Arcs(tails, heads)


@contextmanager
def closure_blocks(
    graph: Graph,
    *,
    sources: ArrayLike | None = None,
    reverse: bool = False,
    limit: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Iterator[Iterator[tuple[Ids, Ids]]]:
    """The pairs of `transitive_closure` in blocks of bounded size. Entering checks the limit.

    >>> with closure_blocks(Graph.from_arrays([0, 1], [1, 2])) as blocks:
    ...     sum(len(tails) for tails, heads in blocks)
    3
    """
    with running(graph, threads, seed, stats) as run:
        run.method = "sweeps"
        closure = _closure_from(run, graph, sources, reverse)
        if limit is not None and whole_number("limit", limit) < graph.n * (graph.n - 1):
            closure.count(limit)
        yield closure.blocks()


def _closure_from(run: Run, graph: Graph, sources: ArrayLike | None, reverse: bool) -> Closure:
    starts = None
    if sources is not None:
        chosen = np.zeros(graph.n, np.bool_)
        chosen[as_ids(sources, graph.n, "sources")] = True
        starts = None if chosen.all() else ids_where(chosen)
    return Closure(Condensation.of(run, graph, reverse=reverse), starts)


class Closure:
    """The pairs of different vertices with a path from the first to the second.

    With `starts`, which are distinct and ascend, only those whose first is one of them.
    """

    def __init__(self, parts: Condensation, starts: Ids | None = None) -> None:
        self.run, self.n, self.starts = parts.run, parts.arcs.n, starts
        self.component, self.dag, self.members = parts.component, parts.quotient(), parts.members()

    def count(self, limit: int | None, held: bool = False) -> int:
        """The number of pairs. Raises LimitError as soon as they are known to pass the limit.

        If they are to be `held`, they must fit in memory too.
        """
        most = self.n**2 if limit is None else min(limit, self.n**2)
        if held and most * _PAIR_BYTES > memory.UNCHECKED:
            most = min(most, memory.available() // _PAIR_BYTES)
        pairs = self._count_past(most) if self.starts is None else self.listing().count(most)
        if pairs > most:
            bound = f"the limit of {most:,}" if most == limit else f"the {most:,} that memory holds"
            raise LimitError(
                f"the closure has at least {pairs:,} pairs, more than {bound}; "
                "raise the limit, or query only the pairs that you need"
            )
        return pairs

    def _count_past(self, most: int) -> int:
        """The number of pairs, or some lower bound of it that exceeds `most`."""
        sizes = np.diff(self.members.offsets).astype(np.int32)
        return Census(self.run, self.dag, sizes).total(most + self.n) - self.n

    def paths(self, ids: Ids | None = None) -> Paths:
        """Return this graph's paths in a form that another graph can be compared with.

        `ids` gives our id for each vertex of the other graph, or -1 if we lack that vertex.
        """
        memory.require(sweep.bytes_each(self.dag.n), "the closure")
        component = self.component if ids is None else np.append(self.component, np.int32(-1))[ids]
        return Paths(self.dag, component)

    def listing(self, unless: Paths | None = None) -> Listing:
        memory.require(sweep.bytes_each(self.dag.n) + sweep.bytes_each(self.n), "the closure")
        starts = np.arange(self.n, dtype=np.int32) if self.starts is None else self.starts
        return Listing(self.run, self.paths(), self.members, starts, unless)

    def blocks(self, unless: Paths | None = None) -> Iterator[tuple[Ids, Ids]]:
        """(tails, heads) in order, a bounded number at a time."""
        listing = self.listing(unless)
        while True:
            tails, heads = np.empty((2, min(BLOCK_PAIRS, self.n**2)), np.int32)
            if not (size := listing.fill(tails, heads)):
                return
            yield tails[:size], heads[:size]
