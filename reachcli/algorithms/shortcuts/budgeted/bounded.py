"""Shortcuts that provably leave no more than a given number of hops.

Chains and cuts prove their bound by construction, but a wide graph needs many. There the default
method may reach the bound for far less, and a search from every vertex then proves it, adding an
arc wherever it goes too far. The set with fewer arcs wins.
"""

from math import inf

from ....core.csr import Csr
from ....core.new_arcs import new_arcs
from ....core.run import Run
from ....graph.results import Arcs
from ....support import memory
from . import auto, exact, tuning
from .dag import Dag, Shortcuts, concatenated
from .levels import MOST
from .plan import Plan

# The exact check may take this many vertices times their vertices and arcs: about half a minute of
# one core, which covers a mesh of 300,000 vertices.
CHECK_WORK = 5 * 10**11
# The default method is tried with no budget, and then from n / 16 to 8n in steps of this factor.
BUDGET_STEP = 2**0.5
# Until its repeats are dropped, a set may seem this many times its size.
REPEATS = 4
# For each shortcut: the arc itself, and its copies while repeats are dropped.
SHORTCUT_BYTES = 32


def shortcuts(run: Run, arcs: Csr, hops: int, budget: int | None) -> Arcs | None:
    """Sorted by tail. There may be more than `budget`, and None for far more."""
    dag, nothing = Dag(run, arcs, hops), concatenated([])
    if _repaired(dag, nothing, hops, 0) is not None:
        return nothing
    most = MOST if budget is None else REPEATS * (budget + arcs.n)
    plan = Plan(dag, most, hops)
    checkable = dag.n * dag.size <= CHECK_WORK
    built = _constructed(plan, auto.cut_work(dag) if checkable else inf)
    found = None if built is None else dag.in_graph(built)
    if checkable and plan.stalled_work:
        del plan
        found = _checked(run, arcs, hops, len(found.tails) if found else most) or found
        if found is None and (built := _constructed(Plan(Dag(run, arcs, hops), most, hops), inf)):
            found = dag.in_graph(built)
    return found


def _repaired(dag: Dag, shortcuts: Arcs, hops: int, most: int) -> Arcs | None:
    try:
        added = exact.repairs(dag, shortcuts, hops, most, tuning.CHECK_WORK)
    except exact.TooMuchWorkError:
        return None
    return added and Arcs(*new_arcs(dag.run, dag.arcs, *concatenated([shortcuts, added])))


def _constructed(plan: Plan, cut_work: float) -> Shortcuts | None:
    hops = plan.hops
    plan.add_chains(auto.chain_work(plan.dag), inf, hops + 1)
    if plan.hops > hops or not (plan.finished or plan.add_cuts(cut_work, hops + 1)):
        return None
    count = plan.cost(len(plan.levels), hops)
    if count > plan.budget:
        return None
    memory.require(SHORTCUT_BYTES * count, f"the {count:,} shortcuts that leave {hops} hops")
    return plan.result()


def _checked(run: Run, arcs: Csr, hops: int, most: int) -> Arcs | None:
    """A set of the default method with its repairs, if one has fewer arcs than `most`."""
    budget = 0
    while budget < min(most, 8 * arcs.n + 1):
        dag = Dag(run, arcs, hops)
        if budget:
            found = auto.best(Plan(dag, budget, hops))
        else:
            found = Shortcuts(*concatenated([]), dag.hops, False)
        if found.hops <= hops:
            added = dag.in_graph(found)
            if found.proven:
                return added
            if repaired := _repaired(dag, added, hops, most - 1 - len(added.tails)):
                return repaired
        budget = max(1 + int(BUDGET_STEP * budget), arcs.n // 16)
    return None
