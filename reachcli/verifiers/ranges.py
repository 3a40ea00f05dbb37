"""Check ranges of positions, by induction up the DAG of the strong components.

They are right exactly if no two components share a position, and each vertex's ranges hold the
positions of its component, those in the ranges of the heads outside it, and no others.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np

from ..core.arrays import Ids, Offsets
from ..support.errors import ArgumentError
from .digraph import Digraph, first_indices
from .trial import Trial, integers

# About so many ranges of heads are merged at one time.
BLOCK = 1 << 21


class Lists:
    """A list of ranges for each of `count` owners, in the one form that has the fewest.

    A range runs from `starts[i]` up to just before `ends[i]`.
    """

    def __init__(self, owners: Any, starts: Offsets, ends: Offsets, count: int) -> None:
        # With the owner in the high bits, one running maximum serves all the lists.
        base = np.asarray(owners, np.int64)[starts < ends] << 32
        starts, ends = base + starts[starts < ends], base + ends[starts < ends]
        order = np.argsort(starts, kind="stable")
        starts, ends = starts[order], np.maximum.accumulate(ends[order])
        is_first = np.ones(len(starts), np.bool_)
        is_first[1:] = starts[1:] > ends[:-1]
        starts, ends = starts[is_first], ends[np.roll(is_first, -1)]
        self.starts, self.ends = starts & 0xFFFFFFFF, ends & 0xFFFFFFFF
        self.sizes = np.bincount(starts >> 32, minlength=count)
        self.offsets = np.cumsum(self.sizes) - self.sizes

    def of(self, owners: Any) -> tuple[Offsets, Offsets, Offsets]:
        """(the index into `owners`, start, end) for each of their ranges."""
        sizes = self.sizes[owners]
        which = np.repeat(np.arange(len(sizes)), sizes)
        rows = np.arange(len(which)) + (self.offsets[owners] - np.cumsum(sizes) + sizes)[which]
        return which, self.starts[rows], self.ends[rows]

    def ranks(self, owner: int) -> Offsets:
        _, starts, ends = self.of([owner])
        return np.concatenate([np.empty(0, np.int64), *map(np.arange, starts, ends)])


def check_ranges(trial: Trial, result: Any, *, reverse: bool = False) -> None:
    graph = trial.graph.transposed(reverse)
    vertices, lows, highs, positions = _arrays(trial, result)
    _check_disjoint(trial, vertices, lows, highs)
    component, dag = graph.condensed()
    used, holder, rank = np.unique(positions, return_index=True, return_inverse=True)
    trial.missing(
        component != component[holder[rank]],
        lambda v: (
            f"{trial.name(holder[rank[v]])} and {trial.name(v)} share a position, "
            "but do not reach each other"
        ),
    )
    trial.stop_if_wrong()
    given = Lists(
        vertices, np.searchsorted(used, lows), np.searchsorted(used, highs, "right"), graph.n
    )
    right = _implied(given, dag, component, rank)

    faulty = given.sizes != right.sizes[component]
    alike = np.flatnonzero(~faulty)
    (which, starts, ends), wanted = given.of(alike), right.of(component[alike])
    faulty[alike[which[(starts != wanted[1]) | (ends != wanted[2])]]] = True
    if faulty.any():
        # All below the last faulty component is right, so what is implied for it is the truth.
        v = int(np.flatnonzero(faulty)[component[faulty].argmax()])
        has, truth = given.ranks(v), right.ranks(component[v])
        extra, lacking = holder[np.setdiff1d(has, truth)], holder[np.setdiff1d(truth, has)]
        for w in extra[:1]:
            holds = (vertices == v) & (lows <= positions[w]) & (positions[w] <= highs)
            fault = f"{trial.name(v)} has a range with {trial.name(w)}, but no path joins them"
            trial.wrong(holds, lambda _: fault)  # noqa: B023
        trial.missing(
            lacking >= 0, lambda i: f"no range of {trial.name(v)} holds {trial.name(lacking[i])}"
        )


def _arrays(trial: Trial, result: Any) -> tuple[Ids, Offsets, Offsets, Offsets]:
    if not isinstance(result, tuple | list) or len(result) != 4:
        raise ArgumentError(
            "the result is not four arrays; pass (vertices, lows, highs, positions)"
        )
    vertices, lows, highs, positions = map(integers, result)
    if not len(vertices) == len(lows) == len(highs) or len(positions) != trial.graph.n:
        raise ArgumentError(
            "the arrays differ in length; pass a vertex, a low and a high for each range, "
            "and a position for each vertex"
        )
    return trial.ids(vertices)[0], lows, highs, positions


def _check_disjoint(trial: Trial, vertices: Ids, lows: Offsets, highs: Offsets) -> None:
    trial.wrong(lows > highs, lambda i: f"the range from {lows[i]} to {highs[i]} is empty")
    order = np.lexsort((lows, vertices))
    before, after = order[:-1], order[1:]
    overlaps = np.zeros(len(order), np.bool_)
    overlaps[after] = (vertices[after] == vertices[before]) & (lows[after] <= highs[before])
    trial.wrong(overlaps, lambda i: f"this range of {trial.name(vertices[i])} overlaps another")


def _implied(given: Lists, dag: Digraph, component: Ids, rank: Offsets) -> Lists:
    """For each component, its own positions and the given ranges of its heads."""
    heads = first_indices(component, dag.n)[dag.heads]
    total = np.cumsum(given.sizes[heads])
    cuts = np.searchsorted(total, np.arange(BLOCK, total.max(initial=0), BLOCK))
    parts = [(component, rank, rank + 1)]
    for first, last in pairwise(np.unique([0, *cuts, len(heads)])):
        tails, local = np.unique(dag.tails[first:last], return_inverse=True)
        which, starts, ends = given.of(heads[first:last])
        which, starts, ends = Lists(local[which], starts, ends, len(tails)).of(
            np.arange(len(tails))
        )
        parts.append((tails[which], starts, ends))
    owners, starts, ends = map(np.concatenate, zip(*parts, strict=True))
    return Lists(owners, starts, ends, dag.n)
