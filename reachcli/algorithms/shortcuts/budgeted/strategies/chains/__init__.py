"""Chains: for a graph in which one path meets most others, such as a history or a road map.

Only this strategy proves a bound. `plan.py` has its recursion, and `levels.py` the steps.
"""

from collections.abc import Iterator
from math import inf

from .....hops import depth_from
from ... import tuning
from ...task import Proposal, Task
from .plan import Plan


def while_they_pay(task: Task) -> Iterator[Proposal]:
    """Stop at the first large level that does not pay. If what is left is small, go on for as long
    as the budget pays for about the aim."""
    dag, close = task.dag, int(tuning.CLOSE * task.aim)
    plan = Plan(dag, task.budget, task.aim)
    plan.add_chains(stalls=dag.size / 2)
    if _is_small(plan.residue.size):
        plan.add_chains(hops=close + 1)
    if plan.finished and (plan.hops <= close or not plan.stalled_work):
        yield plan.proposal()._replace(final=True)
        return
    if plan.paying:
        yield plan.start()
    if plan.finished:
        yield plan.proposal()
        return
    hopeful = _is_small(plan.residue.size) and plan.hops <= close and dag.exceeds(task.aim)
    if hopeful and plan.add_separators(plan.separator_work, close + 1):
        yield plan.proposal()._replace(final=True)


def to_the_end(task: Task) -> Iterator[Proposal]:
    """Start again with more patience, where the cheap strategies have left many hops.

    Each level raises the hops that the budget pays for, so a plan may be at its best before it is
    finished. It is proposed whenever those hops have clearly risen.
    """
    dag, small = task.dag, _is_small(task.dag.size)
    if not task.is_fresh or not (small or tuning.SWEEPS**2 * dag.size <= task.work):
        return
    # If nothing has even halved the hops, then chains are the last hope, and get all their work.
    halved = depth_from(dag.run, dag.predecessors, 2 * task.to_beat) >= 2 * task.to_beat
    stalls = tuning.STALLS * dag.size if halved and not small else inf
    plan, most = Plan(dag, task.budget, task.aim), tuning.CLOSE * task.to_beat
    while plan.hops < most:
        depth = len(plan.levels)
        plan.add_chains(stalls, tuning.CLOSE * plan.hops)
        if len(plan.levels) == depth:
            if not plan.finished and plan.add_separators(plan.separator_work, most):
                yield plan.proposal()
            return
        if plan.hops < task.to_beat or plan.finished:
            yield plan.proposal()


def _is_small(size: int) -> bool:
    """Whether the spare work pays for all the levels that a plan may have."""
    return tuning.SWEEPS**2 * size <= tuning.SPARE_WORK
