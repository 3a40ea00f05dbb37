"""Shortcuts for what a plan's chains leave: skips where paths keep to lines, else bypasses.

Neither comes with a bound, so a few ways to spend the budget are tried, and a sample picks one.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

import numpy as np

from ....core.arrays import Flags
from ....core.budgeted import two_hops
from .dag import Dag, Shortcuts, concatenated
from .ladder import Ladder, best_rungs
from .plan import Plan

# The vertices whose surroundings tell how each part branches ...
SAMPLES = 512
# ... and how many of them a part needs to be judged apart from the whole.
PART_SAMPLES = 16
# For each arc, a mesh has one path of two arcs that is the only way, a worn one up to 1.5, and a
# random DAG as many as its degree. Past the first figure a part gets bypasses, and past the second
# they are worth a try.
SURELY_BRANCHING, MAYBE_BRANCHING = 2.3, 1.5
# The chains first get the budget less this share of what the rest has by its number of vertices.
WIDE_SHARE = 0.8
# Rungs are chosen as if the budget were so many times its size. Where lines are broken anyway,
# thinned rungs can beat sparser whole ones.
STRETCHES = 1, 1.35, 1.9
# The tries on one rest may take this many vertices and arcs, but there are always two.
TRIES_WORK = 6_000_000


def fewer_hops(*sets: Shortcuts) -> Shortcuts:
    """The first of those with the fewest."""
    return min(sets, key=lambda found: found.hops)


class WideParts:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan

    @cached_property
    def ladder(self) -> Ladder:
        return Ladder(self.plan.dag)

    def best(self, depth: int) -> Shortcuts:
        """The best set found on top of so many levels of the plan, which must have one more."""
        tries = _Rest(self, depth).tries()
        best = next(tries)
        for found in islice(tries, max(1, TRIES_WORK // self.plan.dag.size - 1)):
            best = fewer_hops(best, found)
        return best


class _Rest:
    """The vertices that some levels leave, sorted into `lined` and `branched` ones."""

    def __init__(self, parts: WideParts, depth: int) -> None:
        self.parts, self.plan, self.depth = parts, parts.plan, depth
        self.dag: Dag = parts.plan.dag
        vertices, components = self.plan.rest(depth), self.plan.components[depth]
        self.size = len(vertices)
        places = [self.dag.run.draw(sample) % self.size for sample in range(SAMPLES)]
        arcs, paths = two_hops.branching(self.dag.predecessors, vertices[places])
        self.branching = paths.sum() / max(arcs.sum(), 1)
        kinds = np.full(components.max() + 1, self.branching > SURELY_BRANCHING)
        for component in np.flatnonzero(np.bincount(components[places]) >= PART_SAMPLES):
            met = components[places] == component
            kinds[component] = paths[met].sum() > SURELY_BRANCHING * arcs[met].sum()
        self.all: Flags = np.ones(self.dag.n, np.bool_) if depth == 0 else self._flags(vertices)
        if kinds.all() or not kinds.any():
            self.branched: Flags = self.all & kinds[0]
        else:
            self.branched = self._flags(vertices[kinds[components]])
        self.lined: Flags = self.all & ~self.branched
        self.needs = parts.ladder.needs(self.lined) if self.lined.any() else {}
        self._tried: list[object] = []

    def _flags(self, vertices: np.ndarray) -> Flags:
        flags = np.zeros(self.dag.n, np.bool_)
        flags[vertices] = True
        return flags

    def tries(self) -> Iterator[Shortcuts]:
        """Sets within the budget, the likeliest first. There is at least one.

        While the rest leaves more hops than the chains, these are given more, and so less budget.
        """
        plan = self.plan
        target = plan.target(
            self.depth, int(plan.budget * (1 - WIDE_SHARE * self.size / self.dag.n))
        )
        results = []
        for stretch in STRETCHES:
            for found in self._try(target, stretch):
                results.append((found.hops, stretch))
                yield found
            target = max(target, min((min(results)[0] + target) // 2, 3 * target // 2))
        hops, stretch = min(results)
        if self.depth and hops > plan.target(self.depth, plan.budget):
            yield from self._try(hops - 1, stretch)
        if self.needs and self.branching > MAYBE_BRANCHING:
            self.branched, self.needs = self.all, {}
            yield from self._try(target, 1)

    def _try(self, target: int, stretch: float) -> Iterator[Shortcuts]:
        """The set for this target of the chains, unless it has been tried."""
        dag, chains = self.dag, self.plan.cost(self.depth, target)
        budget = self.plan.budget - chains
        for_lines = budget * int(np.count_nonzero(self.lined)) // self.size
        rungs = best_rungs(self.needs, self.plan.longest[self.depth], stretch * for_lines)
        if budget < 0 or (choice := (chains, rungs, bool(self.needs))) in self._tried:
            return
        self._tried.append(choice)
        pieces = [self.plan.shortcuts(self.depth, target)]
        if rungs:
            pieces.append(self.parts.ladder.shortcuts(self.lined, rungs, for_lines))
            budget -= len(pieces[-1][0])
        if self.branched.any():
            depths = dag.behind - dag.ahead
            pieces.append(
                two_hops.bypasses(dag.run, dag.predecessors, depths, self.branched, budget)
            )
        yield dag.sampled(*concatenated(pieces))
