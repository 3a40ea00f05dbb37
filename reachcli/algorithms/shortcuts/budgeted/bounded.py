"""Shortcuts that provably leave no more than a given number of hops.

A graph that keeps the bound gets none. Chains and separators prove the bound by construction, but a
wide graph needs many. There the driver may reach it for far less, and exact searches then prove it
and repair what is left. The set with the fewest arcs wins.
"""

from math import inf

from ....core.csr import Csr
from ....core.run import Run
from ....graph.results import Arcs
from ....support import memory
from ...hops import depth_from
from . import driver, exact, tuning
from .dag import Dag, concatenated
from .strategies.chains.levels import MOST
from .strategies.chains.plan import Plan

# For each shortcut: the arc itself, and its copies while repeats are dropped.
SHORTCUT_BYTES = 32


def shortcuts(run: Run, arcs: Csr, hops: int, budget: int | None) -> Arcs | None:
    """Sorted by tail. There may be more than `budget`, and None for far more."""
    nothing = concatenated([])
    if not arcs.m:
        return nothing
    dag, near = Dag(run, arcs, hops), int(tuning.CLOSE * hops)
    depth = depth_from(run, arcs, near + 1)
    if depth <= hops and exact.repaired(dag, nothing, hops, 0) is not None:
        return nothing
    # Until its repeats are dropped, a set may seem several times its size.
    most = MOST if budget is None else 4 * (budget + arcs.n)
    # A batch of exact searches visits about all of the graph, and serves 64 vertices.
    checkable = dag.n * dag.size <= exact.BATCH * tuning.CHECK_WORK
    plan = Plan(dag, most, hops)
    found = _constructed(plan, plan.separator_work if checkable else inf)
    if depth <= near:
        found = exact.repaired(dag, nothing, hops, _fewer_than(found, most)) or found
    if checkable and plan.stalled_work:
        found = _checked(dag, hops, _fewer_than(found, most)) or found
    if found is None and checkable:
        found = _constructed(Plan(dag, most, hops), inf)
    return found


def constructed(run: Run, arcs: Csr, hops: int, most: int) -> Arcs | None:
    """Build shortcuts from chains and separators alone, in linear time.

    Return None if that would take longer, or need more than `most` arcs.
    """
    if not arcs.m:
        return concatenated([])
    plan = Plan(Dag(run, arcs, hops), most, hops)
    return _constructed(plan, plan.separator_work)


def _fewer_than(found: Arcs | None, most: int) -> int:
    return most if found is None else len(found.tails) - 1


def _constructed(plan: Plan, separator_work: float) -> Arcs | None:
    hops = plan.hops
    plan.add_chains(hops=hops + 1)
    if plan.hops > hops or not plan.add_separators(separator_work, hops + 1):
        return None
    count = plan.cost(len(plan.levels), hops)
    if count > plan.budget:
        return None
    memory.require(SHORTCUT_BYTES * count, f"the {count:,} shortcuts that leave {hops} hops")
    return plan.dag.in_graph(plan.proposal().arcs)


def _checked(dag: Dag, hops: int, most: int) -> Arcs | None:
    """The driver's set for the least budget that is enough, with its repairs: `most` at most."""
    budget = max(1, min(most, dag.n) // tuning.SWEEPS)
    while budget <= min(most, tuning.SWEEPS * dag.n):
        found = driver.best(dag, budget, hops)
        if found.hops <= hops:
            added = dag.in_graph(found.arcs)
            if found.bound is not None and found.bound <= hops:
                return added
            if repaired := exact.repaired(dag, added, hops, most - len(added.tails)):
                return repaired
        budget = 1 + int(budget * max(tuning.STEP, min(found.hops / hops, tuning.SWEEPS)))
    return None
