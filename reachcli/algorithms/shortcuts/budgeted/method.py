"""The method `auto` of `shortcuts`: for a budget or a bound, from nothing or from an old set."""

from __future__ import annotations

from ....core.run import Run
from ....graph.graph import Graph
from ....graph.results import Arcs
from ....support.errors import OverBudgetError
from . import auto


def shortcuts(
    run: Run, graph: Graph, budget: int | None, hops: int | None, old: Arcs | None
) -> tuple[Arcs, dict[str, int]]:
    """The shortcuts, sorted by tail, and the details for the report."""
    if hops is None and old is None:
        return auto.shortcuts(run, graph.forward, graph.n if budget is None else budget)
    from . import bounded, update  # they load the pair index

    arcs, kept = graph.forward, old and update.backed(run, graph, old)
    if hops is None:
        assert kept is not None
        found, details = update.within_budget(
            run, arcs, kept, graph.n if budget is None else budget
        )
    else:
        proven = (
            update.within_bound(run, arcs, kept, hops, budget)
            if kept
            else bounded.shortcuts(run, arcs, hops, budget)
        )
        found, details = _paid_for(proven, hops, budget), {"max_hops": hops}
    return found, details | (update.changes(kept, found) if kept else {})


def _paid_for(found: Arcs | None, hops: int, budget: int | None) -> Arcs:
    if found is not None and (budget is None or len(found.tails) <= budget):
        return found
    needed = None if found is None else len(found.tails)
    cost = "far more shortcuts" if needed is None else f"{needed:,} shortcuts, more"
    raise OverBudgetError(
        f"a bound of {hops:,} hops takes {cost} than the budget of {budget:,}; "
        "raise the budget or the bound, or give no budget",
        needed,
    )
