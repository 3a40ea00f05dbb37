"""What changed from one graph to another: arcs, pairs with a path, or what some vertices reach."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..core.arrays import Flags, Ids, ids_where
from ..core.csr import Csr
from ..core.difference import missing_arcs
from ..core.pairs import sweep
from ..core.run import Run
from ..graph.calls import running
from ..graph.graph import Graph
from ..graph.labels import Label, TextLabels, as_text, counterparts
from ..graph.results import Arcs
from ..support import memory
from ..support.errors import ArgumentError, UnknownVertexError
from ..support.stats import Stats
from .closure import Closure
from .condensation import Condensation
from .pairs.index import Index
from .search import adaptive_bfs

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Past this many sweeps from the lost arcs, an index first weeds out those that a path replaces.
MOST_SWEEPS = 8


class Difference(NamedTuple):
    """What only the old graph has, in its ids, and what only the new one has, in its own."""

    lost: Arcs | Ids
    gained: Arcs | Ids


def diff(
    old: Graph,
    new: Graph,
    *,
    closure: bool = False,
    sources: Label | Iterable[Label] | None = None,
    reverse: bool = False,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Difference:
    """(lost, gained), matched by label: the first in the ids of `old`, the second in `new`'s.

    Each is (tails, heads), by tail and then by head: arcs, or with `closure` pairs of different
    vertices with a path. With `sources`, each is the ascending ids that they reach in only that
    graph, or with `closure` the pairs that start at them. The sources are labels, since ids differ
    between the graphs. `reverse` transposes both.

    >>> old, new = Graph.from_arrays([0, 1], [1, 2]), Graph.from_arrays([0, 0], [1, 2])
    >>> [[ends.tolist() for ends in arcs] for arcs in diff(old, new)]
    [[[1], [2]], [[0], [2]]]
    >>> [ids.tolist() for ids in diff(old, new, sources=1)]
    [[2], []]
    """
    if not isinstance(new, Graph):
        raise ArgumentError(f"got a {type(new).__name__} for new; pass a second graph")
    with running(old, threads, seed, stats) as run:
        starts = None if sources is None else _sources_in_both(old, new, sources)
        lost, gained = (
            _collected(side.blocks(closure), 1 if starts and not closure else 2)
            for side in sides(run, old, new, starts, reverse)
        )
        return Difference(lost, gained)


def sides(
    run: Run, old: Graph, new: Graph, starts: list[Ids] | None, reverse: bool
) -> tuple[Surplus, Surplus]:
    """What was lost, and what was gained. `starts` has the sources' ids in each graph."""
    run.method = "auto"
    in_new = counterparts(run, old.labels, new.labels)
    in_old, matched = np.full(new.n, -1, np.int32), ids_where(in_new >= 0)
    in_old[in_new[matched]] = matched
    before, after = (
        _Version(run, graph, reverse, ids)
        for graph, ids in zip((old, new), starts or (None, None), strict=True)
    )
    return Surplus(run, before, after, in_new), Surplus(run, after, before, in_old)


class Union:
    """The vertices of two graphs together.

    `graph` has no arcs. Its labels are the old graph's, followed by those that are new.
    """

    def __init__(self, run: Run, old: Graph, new: Graph) -> None:
        added = ids_where(counterparts(run, new.labels, old.labels) < 0)
        first, second = as_text(old.labels), as_text(new.labels.take(added))
        end = first.offsets[-1]
        labels = TextLabels(
            np.append(first.text[:end], second.text),
            np.append(first.offsets, end + second.offsets[1:]),
        )
        self.graph = Graph(Csr(np.zeros(len(labels) + 1, np.int64), added[:0]), labels)
        self._in_new = np.append(counterparts(run, old.labels, new.labels), added)
        self._old = old.n

    def split(self, ids: Ids) -> list[Ids]:
        """Return the vertices among these that each graph has, in that graph's own ids."""
        in_new = self._in_new[ids]
        return [ids[ids < self._old], in_new[in_new >= 0]]


class _Version:
    """One of the graphs, and what both sides of the difference want to know of it."""

    def __init__(self, run: Run, graph: Graph, reverse: bool, starts: Ids | None) -> None:
        self.run, self.graph, self.reverse, self.starts = run, graph, bool(reverse), starts
        self.arcs = graph.directed(run, reverse)

    @cached_property
    def reached(self) -> Flags:
        assert self.starts is not None
        return adaptive_bfs(self.run, self.arcs, self.starts).reached

    def closure(self, starts: Ids | None = None, backward: bool = False) -> Closure:
        parts = Condensation.of(self.run, self.graph, reverse=self.reverse != backward)
        return Closure(parts, starts)


class Surplus:
    """What our graph has and theirs lacks, in our ids."""

    def __init__(self, run: Run, ours: _Version, theirs: _Version, their_ids: Ids) -> None:
        self.run, self.ours, self.theirs, self.their_ids = run, ours, theirs, their_ids

    def blocks(self, closure: bool) -> Iterable[tuple[Ids, ...]]:
        """Arcs or pairs as (tails, heads), or else (vertices,), a bounded number at a time."""
        if closure:
            return self._pairs()
        return [self._arcs() if self.ours.starts is None else (self._vertices(),)]

    def _arcs(self) -> tuple[Ids, Ids]:
        codes = missing_arcs(self.run, self.ours.arcs, self.theirs.arcs, self.their_ids)
        codes = _distinct(codes)
        return (codes >> 32).astype(np.int32), codes.astype(np.int32)

    def _vertices(self) -> Ids:
        theirs_too = np.append(self.theirs.reached, False)[self.their_ids]
        return ids_where(self.ours.reached & ~theirs_too)

    def _pairs(self) -> Iterator[tuple[Ids, Ids]]:
        """A path that they lack has a last arc that they lack, and they still get from its head
        to the end. So the path's start no longer reaches that head: sweeps back from such heads
        find just the starts that are worth sweeping from."""
        heads = self._heads_of_missing_arcs()
        if not len(heads):
            return
        starts = self._starts_that_miss(heads) if self.ours.starts is None else self.ours.starts
        unless = self.theirs.closure().paths(self.their_ids)
        yield from self.ours.closure(_distinct(starts)).blocks(unless)

    def _heads_of_missing_arcs(self) -> Ids:
        tails, heads = self._arcs()
        wanted = tails != heads
        if len(heads) > MOST_SWEEPS * sweep.SOURCES and self.ours.starts is None:
            ends = self.their_ids[tails], self.their_ids[heads]
            known = ids_where(wanted & (ends[0] >= 0) & (ends[1] >= 0))
            index = Index(Graph(self.theirs.arcs), threads=self.run.threads)
            wanted[known] = ~index.reaches(ends[0][known], ends[1][known], threads=self.run.threads)
        return _distinct(heads[wanted])

    def _starts_that_miss(self, heads: Ids) -> Ids:
        unless = self.theirs.closure(backward=True).paths(self.their_ids)
        return ids_where(self.ours.closure(heads, backward=True).listing(unless).heads())


def _distinct(values: NDArray[Any]) -> NDArray[Any]:
    """Ascending. Many times as fast as `np.unique`, which hashes."""
    values = np.sort(values)
    return np.append(values[:1], values[1:][values[1:] != values[:-1]])


def _sources_in_both(old: Graph, new: Graph, sources: Any) -> list[Ids]:
    one = isinstance(sources, str | bytes) or not isinstance(sources, Iterable)
    labels = [sources] if one else list(sources)
    if not all(isinstance(label, str | bytes | int | np.integer) for label in labels):
        raise ArgumentError("sources holds something that is no label; pass text or integers")
    wanted = TextLabels.of(labels)
    in_old, in_new = (graph.labels.find_all(Run(), wanted) for graph in (old, new))
    unknown = np.flatnonzero((in_old < 0) & (in_new < 0))
    if unknown.size:
        raise UnknownVertexError(
            f"sources holds {labels[unknown[0]]!r}, which is in neither graph; check the spelling"
        )
    return [in_old[in_old >= 0], in_new[in_new >= 0]]


def _collected(blocks: Iterable[tuple[Ids, ...]], width: int) -> Arcs | Ids:
    kept, size = [np.empty((width, 0), np.int32)], 0
    for block in blocks:
        kept.append(np.stack(block))
        size += kept[-1].nbytes
        memory.require(2 * size, "the difference")
    columns = [np.concatenate([block[column] for block in kept]) for column in range(width)]
    return columns[0] if width == 1 else Arcs(*columns)
