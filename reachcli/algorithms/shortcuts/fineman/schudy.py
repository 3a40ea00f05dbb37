"""Ordered strong components by O(log^2 n) searches (Schudy), run on the shortcut graph.

Shuffle a subproblem, and find the shortest prefix that reaches half of its vertices plus arcs.
Let x be its last vertex, A what the others reach, B what x reaches and C the component of x. The
order is V - (A + B), A - B, C, B - (A + C), then what is left of A and B in common. No path leaves
a part and comes back, so one set of shortcuts serves every level.

Searches have the hop limit of `las_vegas`. If one does not end, its level gets a further pass of
shortcuts, which the levels below inherit, and is divided afresh with twice the limit.
"""

from typing import Any

import numpy as np

from ....core import csr
from ....core.arrays import Flags, Ids, Offsets
from ....core.csr import Csr
from ....core.fineman.tagged import TaggedSearch
from ....core.run import Run
from ....core.search.bfs import Bfs
from .las_vegas import first_hop_limit
from .level import RandomChoices, RecursionLevel
from .ordering import Division, ordered_components
from .parallel import ParDiam

# Every shortcut is searched at each of the O(log n) levels, so here a few go a longer way.
PARAMETERS: dict[str, Any] = {"levels": 1}

NEITHER, ONLY_A, COMPONENT, ONLY_B, BOTH = range(5)


class TooDeep(Exception):
    """A search has not ended within its hops."""


def components(run: Run, arcs: Csr, shortcuts: bool = True, **parameters: Any) -> tuple[Ids, int]:
    """(the component of each vertex, their count). The keywords are those of `Parameters`."""
    parameters = PARAMETERS | parameters
    reduction = ParDiam(run, arcs, **parameters)
    graph = reduction.reduce() if shortcuts else reduction.graph
    hops = first_hop_limit(arcs.n) if shortcuts else arcs.n + 1

    def divide(level: RecursionLevel) -> Division:
        nonlocal hops
        while True:
            try:
                return _divide(run, level, reduction.choices, hops)
            except TooDeep:
                further = ParDiam(run, level.forward, choices=reduction.choices, **parameters)
                further.one_pass()
                level.forward, level.backward = further.graph.forward, further.graph.backward
                hops *= 2

    return ordered_components(run, graph.forward, graph.backward, divide)


def _divide(run: Run, level: RecursionLevel, choices: RandomChoices, hops: int) -> Division:
    home, order = level.subproblem_of(), choices.order(level)
    last, in_a = _longest_light_prefixes(run, level, home, order, hops)
    pivots = order[last]
    in_b = _reached(Bfs(run, level.forward, pivots), hops)
    in_c = in_b & _reached(Bfs(run, level.backward, pivots), hops)
    kinds = np.array([NEITHER, ONLY_A, ONLY_B, BOTH], np.int32)[in_a + 2 * in_b.view(np.uint8)]
    kinds[in_c] = COMPONENT
    return 5 * home + kinds, np.tile(np.arange(5) == COMPONENT, level.count)


def _reached(search: Bfs, hops: int) -> Flags:
    if not search.advance(hops).finished:
        raise TooDeep
    return search.reached


def _longest_light_prefixes(
    run: Run, level: RecursionLevel, home: Ids, order: Ids, hops: int
) -> tuple[Offsets, Flags]:
    """Where in `order` each subproblem's x stands, and the flags of A.

    All subproblems search at once. A prefix doubles until it is heavy, and is then bisected.
    What a light one reaches is removed, so later searches pay only for what is new.
    """
    weights = np.diff(level.forward.offsets) + 1
    missing = (np.add.reduceat(weights, level.starts[:-1]) + 1) // 2  # to half the weight
    light, heavy = level.starts[:-1].copy(), level.starts[1:].copy()  # the ends of such prefixes
    search, in_a = TaggedSearch(run, level.forward, level.backward), np.zeros(level.n, np.bool_)
    while (unsettled := heavy - light > 1).any():
        steps = np.minimum(light - level.starts[:-1] + 1, (heavy - light) // 2)
        sources = search.live(order[_ranges(light, steps)])
        if not search.start_together(sources).advance(hops).finished:
            raise TooDeep
        found = search.reached
        homes = csr.gather(run, home, found)
        gain = np.bincount(homes, weights[found], level.count).astype(np.int64)
        is_light = gain < missing
        heavy = np.where(unsettled & ~is_light, light + steps, heavy)
        light += steps * is_light
        missing -= gain * is_light
        kept = found[is_light[homes]]
        search.remove(kept)
        in_a[kept] = True
    return light, in_a


def _ranges(starts: Offsets, lengths: Offsets) -> Offsets:
    """Concatenate `range(start, start + length)` for each start and its length."""
    ends = np.cumsum(lengths)
    places: Offsets = np.arange(ends[-1]) + np.repeat(starts - (ends - lengths), lengths)
    return places
