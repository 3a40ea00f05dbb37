"""Skips: arcs over 2, 4, 8, ... levels, for a graph whose paths keep to lines, such as a mesh.

A path climbs that ladder and comes down again, so each rung costs it some hops of the rung below.
All lines have their skips at the same levels, and so a path can turn without climbing down.
"""

from collections.abc import Iterator
from typing import NamedTuple

from .....core.arrays import Flags, Ids
from .....core.budgeted import skips, two_hops
from .....core.csr import Csr, gather
from .....graph.results import Arcs
from .. import tuning
from ..dag import Dag, concatenated
from ..task import Proposal, Task


def quickly(task: Task) -> Iterator[Proposal]:
    """The halvings share the work of one strategy, and the first takes about a fifth of it."""
    if (work := tuning.SWEEPS * task.dag.size) <= task.work:
        yield from _proposals(task, Ladder(task.dag, work // 5, tuning.SKIP_SLACK))


def thoroughly(task: Task) -> Iterator[Proposal]:
    """Keep far more skips from each halving. A stencil with long moves needs that, since a skip
    passes for a line once the other paths that it stands for have been dropped."""
    if tuning.SWEEPS * (work := tuning.SWEEPS * task.dag.size) <= task.work:
        yield from _proposals(task, Ladder(task.dag, work, tuning.SKIP_SLACK**2))


def _proposals(task: Task, ladder: "Ladder") -> Iterator[Proposal]:
    """The rungs that the budget pays for. Where lines are broken anyway, thinned rungs can beat
    sparser whole ones, so the rungs for a larger budget get a try too."""
    rest = task.rest
    needs = ladder.needs(rest.vertices)
    tried: list[dict[int, int]] = [{}]
    for budget in task.budget, tuning.STEP * task.budget:
        if (rungs := best_rungs(needs, rest.longest, budget)) not in tried:
            tried.append(rungs)
            yield Proposal(ladder.shortcuts(rest.vertices, rungs, task.budget))


class Rung(NamedTuple):
    skips: Csr
    marks: Ids
    vertices: Ids


class Ladder:
    """Rung r, counted from 1, holds skips over 2^r levels. See `skips.halve` for the rest."""

    def __init__(self, dag: Dag, work: int, slack: float) -> None:
        self.run = run = dag.run
        self.rungs: dict[int, Rung] = {}
        levels = dag.lengths[0]
        graph = two_hops.without_triangles(run, dag.predecessors, levels)
        marks: Ids | None = None
        vertices: Ids | None = None
        for number in range(1, dag.longest.bit_length()):
            bands = levels >> 1
            gates, graph, marks = skips.halve(run, graph, marks, bands, number, work, slack)
            if not graph.m:
                break
            levels = gather(run, bands, gates)
            vertices = gates if vertices is None else gather(run, vertices, gates)
            self.rungs[number] = Rung(graph, marks, vertices)

    def needs(self, wanted: Flags) -> dict[int, int]:
        """What each rung takes: its skips of one path, or else about one for each gate."""
        needs = {}
        for number, rung in self.rungs.items():
            grades = skips.grades(self.run, *rung, wanted, 0)
            if total := int(grades.sum()):
                needs[number] = max(int(grades[0]), total * rung.skips.n // rung.skips.m, 1)
        return needs

    def shortcuts(self, wanted: Flags, needs: dict[int, int], budget: int) -> Arcs:
        """The best skips of these rungs. Any surplus goes to the top, where it counts most."""
        total = sum(needs.values())
        spare, pieces = max(budget - total, 0), []
        for number, below in reversed(list(zip(needs, [0, *needs], strict=False))):
            count = needs[number] * min(budget, total) // total + spare
            pieces.append(skips.best(self.run, *self.rungs[number], wanted, below, count))
            spare = count - len(pieces[-1][0])
        return concatenated(pieces)


def best_rungs(needs: dict[int, int], depth: int, budget: float) -> dict[int, int]:
    """The rungs that should leave the fewest hops of a path of this depth, within the budget.

    >>> best_rungs({1: 100, 2: 50, 3: 25, 4: 12}, 64, 70)
    {2: 50, 4: 12}
    """
    # For each top rung, the (hops to climb, cost, rungs) that no other choice beats in both.
    choices: dict[int, list[tuple[float, int, list[int]]]] = {0: [(0, 0, [])]}
    for top, need in needs.items():
        offers = sorted(
            (hops + tuning.HOPS_PER_SKIP * (2 ** (top - below) - 1), cost + need, [*rungs, top])
            for below, ladders in choices.items()
            for hops, cost, rungs in ladders
        )
        kept = choices.setdefault(top, [])
        for offer in offers:
            if offer[1] <= budget and (not kept or offer[1] < kept[-1][1]):
                kept.append(offer)
    *_, rungs = min(
        (hops + depth / 2**top, cost, rungs)
        for top, ladders in choices.items()
        for hops, cost, rungs in ladders
    )
    return {number: needs[number] for number in rungs}
