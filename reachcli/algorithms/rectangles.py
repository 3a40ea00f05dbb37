"""The closure as disjoint rectangles: a range of tails by a range of heads.

Each component names one of its heads as its *donor*, and keeps only the ranges that the donor
lacks. The donors form a second forest. Numbered in post-order, all the components that inherit a
range are one range too. So each vertex has two positions, one as a tail and one as a head.

Turning the arcs round gives other rectangles for the same closure, and often far fewer.
"""

from __future__ import annotations

import numpy as np

from ..core.arrays import Ids, Offsets
from ..core.ranges import forests, staircases
from ..core.run import Run
from ..graph.graph import Graph
from ..support.errors import LimitError, spelled
from .condensation import Condensation
from .ranges import STEPS_PER_ROW, Cover, most_steps


class Rectangles:
    """The closure as rectangles, each a range of tail positions by a range of head positions.

    `tail_positions` and `head_positions` are those of each vertex, from 0 to `count` - 1.

    If it is `reverse`, then the tails here are the graph's heads, and the heads its tails.
    """

    def __init__(self, run: Run, cover: Cover, reverse: bool) -> None:
        self._run, self.reverse, self.count = run, reverse, cover.count
        firsts, lasts = map(np.asarray, forests.post_order(cover.merger.donors, False))
        component, positions = np.asarray(cover.component), np.asarray(cover.positions)
        self.tail_positions, self.head_positions = lasts[component], positions[component]
        owners, lows, highs = map(np.asarray, cover.merger.listed(np.arange(self.count, dtype="i")))
        order = np.argsort(firsts[owners].astype(np.int64) << 32 | lows, kind="stable")
        owners = owners[order]
        self._bars = firsts[owners], lasts[owners], lows[order], highs[order]

    def bounds(self, head_numbers: Offsets) -> list[Ids]:
        """The columns (first tail, last tail, first head, last head), as positions.

        `head_numbers` has the ascending number under which each position of a head is stored.
        """
        return [np.asarray(x) for x in staircases.balanced(self._run, self._bars, head_numbers)]


def rectangles(
    run: Run, graph: Graph, by_label: Ids, budget: int, reverse: bool, gain: float
) -> Rectangles:
    """The rectangles in the direction `reverse`, unless the other one has `gain` times fewer.

    The budget also pays for a row for each vertex. Ties go by `by_label`, which lists the vertices,
    so the order of the input's rows changes nothing.
    """
    count = Condensation.of(run, graph).count
    covers: dict[bool, Cover] = {}

    def fits(direction: bool, rows: float, steps: int) -> bool:
        """Go on in this direction, and tell whether it ends within so many rows and steps."""
        if rows < count:  # each component has at least the rectangle that holds itself
            return False
        if direction not in covers:
            parts = Condensation.of(run, graph, reverse=direction)
            order = np.asarray(parts.component)[by_label]
            if count < graph.n:
                order = order[np.sort(np.unique(order, return_index=True)[1])]
            covers[direction] = Cover(run, parts, inherit=True, order=order)
        covers[direction].advance(int(rows), steps, most)
        return covers[direction].finished and covers[direction].merger.count <= rows

    # The directions race under limits that double, so a hopeless one costs no more than the winner.
    most, patience = budget - graph.n, most_steps(budget, graph.n, graph.m)
    limit = 2 * count
    while True:
        steps = min(STEPS_PER_ROW * (limit + graph.m), patience)
        is_last = limit >= most and steps == patience
        rows = min(limit, most)
        if fits(reverse, rows, steps):
            chosen = reverse != fits(not reverse, covers[reverse].merger.count / gain, steps)
            return Rectangles(run, covers[chosen], chosen)
        if fits(not reverse, most if is_last else rows / gain, steps):
            return Rectangles(run, covers[not reverse], not reverse)
        if is_last:
            raise over_budget(_needed(graph.n, count, covers), budget)
        limit = 2 * limit + 1


def over_budget(needed: str, budget: int) -> LimitError:
    return LimitError(
        f"the graph takes {needed}, and the budget is {budget:,} rows; raise {spelled('budget')}, "
        "or publish a part of the graph"
    )


def _needed(n: int, count: int, covers: dict[bool, Cover]) -> str:
    if not covers:
        return f"at least {n + count:,} rows"
    best = max(covers.values(), key=lambda cover: (cover.merger.done, -cover.merger.count))
    if best.finished:
        return f"about {n + best.merger.count:,} rows"
    return f"a row for each of its {n:,} vertices, then {best.progress()}"
