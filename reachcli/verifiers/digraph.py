"""The verifiers' own graph: a list of arcs, and the plain way to each fact about it."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.arrays import Bytes, Flags, Ids, Offsets
from ..core.run import Run
from . import plain, sweep

if TYPE_CHECKING:
    from numpy.typing import NDArray

NO_LIMIT = 2**63 - 1


def changes(values: NDArray[Any]) -> Flags:
    """Where a run of equal values starts."""
    flags = np.ones(len(values), np.bool_)
    flags[1:] = values[1:] != values[:-1]
    return flags


def distinct(values: NDArray[Any]) -> NDArray[Any]:
    """The different values, ascending. Many times as fast as `np.unique`, which hashes."""
    values = np.sort(values)
    return values[changes(values)]


def repeats(values: NDArray[Any]) -> Flags:
    """Where a value stands that stood earlier too."""
    flags = np.zeros(len(values), np.bool_)
    if len(distinct(values)) < len(values):
        order = np.argsort(values, kind="stable")
        flags[order] = ~changes(values[order])
    return flags


def first_indices(values: Ids, n: int) -> Offsets:
    """Where each of 0..n-1 first stands in `values`, or else their length."""
    indices = np.full(n, len(values), np.int64)
    np.minimum.at(indices, values, np.arange(len(values)))
    return indices


class Digraph:
    def __init__(self, run: Run, n: int, tails: Ids, heads: Ids) -> None:
        self.run, self.n, self.tails, self.heads = run, n, tails, heads

    def with_arcs(self, tails: Ids, heads: Ids) -> Digraph:
        """Other arcs on the same vertices."""
        return Digraph(self.run, self.n, tails, heads)

    def where(self, kept: Flags) -> Digraph:
        return self.with_arcs(self.tails[kept], self.heads[kept])

    def transposed(self, reverse: bool = True) -> Digraph:
        return self.with_arcs(self.heads, self.tails) if reverse else self

    def both_ways(self) -> Digraph:
        return self.with_arcs(np.r_[self.tails, self.heads], np.r_[self.heads, self.tails])

    def through(self, classes: Ids, count: int) -> Digraph:
        """The same list of arcs, with each vertex replaced by its class."""
        return Digraph(self.run, count, classes[self.tails], classes[self.heads])

    @cached_property
    def rows(self) -> tuple[Offsets, Ids]:
        return plain.group(self.run, self.n, self.tails, self.heads)

    def codes(self) -> Offsets:
        """One integer for each arc."""
        return self.tails.astype(np.int64) << 32 | self.heads

    def without_repeats(self) -> Digraph:
        codes = distinct(self.codes())
        return self.with_arcs((codes >> 32).astype(np.int32), codes.astype(np.int32))

    def has(self, other: Digraph) -> Flags:
        """For each arc of `other`, whether it is one of ours."""
        asked, order = plain.group(self.run, self.n, other.tails, np.arange(len(other.tails)))
        found = np.empty(len(order), np.bool_)
        found[order] = plain.are_arcs(self.run, *self.rows, asked, other.heads[order])
        return found

    def distances(self, sources: Ids) -> Ids:
        """The hops to each vertex from the nearest source, or -1."""
        return plain.distances(self.run, *self.rows, distinct(sources))

    def components(self) -> tuple[Ids, int]:
        """(the strong component of each vertex, their count) in topological order, by Kosaraju."""
        finished, _ = plain.depth_first(self.run, *self.rows, np.arange(self.n, dtype=np.int32))
        _, component = plain.depth_first(self.run, *self.transposed().rows, finished[::-1].copy())
        return component, int(component.max(initial=-1)) + 1

    def condensed(self) -> tuple[Ids, Digraph]:
        """(the component of each vertex, the DAG of components)."""
        component, count = self.components()
        dag = self.through(component, count)
        return component, dag.where(dag.tails != dag.heads).without_repeats()

    def joins(self, pairs: Digraph, limit: int = NO_LIMIT) -> Bytes:
        """What joins each pair of different vertices in this DAG, as `sweep` names it.

        Each pair is searched from the end that more pairs share. When the work passes `limit`, a
        random part of the pairs stays unchecked.
        """
        # Numbered level by level, the ends of a short path lie close together.
        by_level = np.argsort(plain.levels(self.run, *self.rows), kind="stable").astype(np.int32)
        rank = first_indices(by_level, self.n).astype(np.int32)
        dag, pairs = self.through(rank, self.n), pairs.through(rank, self.n)
        as_tail, as_head = (np.bincount(x, minlength=self.n) for x in (pairs.tails, pairs.heads))
        climbs, by_tail = pairs.tails < pairs.heads, as_tail[pairs.tails] >= as_head[pairs.heads]
        forward, backward = climbs & by_tail, climbs & ~by_tail
        answers = np.full(len(climbs), sweep.NO_PATH, np.uint8)
        answers[forward] = dag._from_tails(pairs.where(forward), limit // 2)
        answers[backward] = dag.mirror()._from_tails(pairs.where(backward).mirror(), limit // 2)
        return answers

    def mirror(self) -> Digraph:
        """Transposed and numbered backward, so that a DAG's arcs still lead to higher ids."""
        return self.with_arcs(self.n - 1 - self.heads, self.n - 1 - self.tails)

    def _from_tails(self, pairs: Digraph, limit: int) -> Bytes:
        # Sources share a sweep when they lie close and look about equally far: windows stay short.
        span = np.zeros(self.n, np.int32)
        np.maximum.at(span, pairs.tails, pairs.heads - pairs.tails)
        sources = np.flatnonzero(span).astype(np.int32)
        sources = sources[np.argsort(np.log2(span[sources]).astype(np.uint8), kind="stable")]
        number = first_indices(sources, self.n).astype(np.int32)
        indices = np.arange(len(pairs.tails))
        asked, order = plain.group(self.run, len(sources), number[pairs.tails], indices)
        blocks = np.random.default_rng(self.run.seed).permutation(-(-len(sources) // sweep.BLOCK))
        answers = np.empty(len(order), np.uint8)
        targets = pairs.heads[order]
        answers[order] = sweep.join(self.run, *self.rows, sources, asked, targets, blocks, limit)
        return answers
