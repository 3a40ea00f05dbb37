"""ParDiam (Fineman, Algorithm 4): passes of several runs of ParSC, each on the last's result."""

from typing import Any

from ....core import csr
from ....core.arrays import Ids
from ....core.csr import Csr
from ....core.fineman.splice import Forest
from ....core.run import Run
from .augmented import Augmented
from .layout import local_order, renamed
from .level import RandomChoices, RecursionLevel
from .parameters import Parameters
from .parsc import Aborted, ParSC, Trees


def shortcuts(run: Run, arcs: Csr, budget: int | None = None, **parameters: Any) -> tuple[Ids, Ids]:
    """(tails, heads). The keywords are those of `Parameters`."""
    if (order := local_order(run, arcs)) is None:
        return ParDiam(run, arcs, budget=budget, **parameters).reduce().shortcuts()
    local = renamed(run, csr.tails(run, arcs), arcs.heads, csr.inverse(run, order))
    found = ParDiam(run, local, budget=budget, **parameters).reduce().shortcuts()
    added = renamed(run, *found, order)
    return csr.tails(run, added), added.heads


class ParDiam:
    """The paper's algorithm ParDiam, which adds shortcuts in several passes.

    With `keep_trees`, `forests[i]` holds the search trees that made the shortcuts of pass i.
    """

    def __init__(
        self,
        run: Run,
        arcs: Csr,
        *,
        budget: int | None = None,
        keep_trees: bool = False,
        choices: RandomChoices | None = None,
        **parameters: Any,
    ) -> None:
        self.run, self.keep_trees, self.choices = run, keep_trees, choices or RandomChoices(run)
        self.parameters = Parameters(arcs.n, **parameters)
        self.graph = Augmented(run, arcs, budget)
        self.forests: list[Forest] = []

    def reduce(self) -> Augmented:
        for _ in range(self.parameters.passes):
            if self.graph.is_full:
                break
            self.one_pass()
        return self.graph

    def one_pass(self) -> None:
        whole, trees = RecursionLevel.whole(self.graph.forward, self.graph.backward), Trees()
        for _ in range(self.parameters.runs):
            attempt = ParSC(self.run, self.parameters, self.choices, self.keep_trees)
            try:
                attempt.solve(whole)
            except Aborted:
                self.run.aborts += 1
                continue
            self.graph.add(attempt.shortcuts)
            if attempt.trees is not None:
                trees.levels += attempt.trees.levels
        self.graph.end_pass()
        if self.keep_trees:
            self.forests.append(Forest(self.run, whole.n, *trees.columns()))
