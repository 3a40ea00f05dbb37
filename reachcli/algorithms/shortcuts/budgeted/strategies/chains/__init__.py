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
    """Stop at the first large level that does not pay, unless all that is left is small."""
    dag = task.dag
    plan = Plan(dag, task.budget, task.aim)
    plan.add_chains(stalls=dag.size / 2)
    if _is_small(plan.residue.size):
        plan.add_chains()
    close = plan.hops <= tuning.CLOSE * task.aim
    if plan.finished and (close or not plan.stalled_work):
        yield plan.proposal()._replace(final=True)
        return
    if plan.paying:
        yield plan.start()
    if _is_small(plan.residue.size) and dag.exceeds(task.aim):
        plan.add_separators(plan.separator_work)
        yield plan.proposal()


def to_the_end(task: Task) -> Iterator[Proposal]:
    """Start again with more patience, where the cheap strategies have left many hops."""
    dag = task.dag
    if not task.is_fresh or _is_small(dag.size) or task.work < tuning.SWEEPS**2 * dag.size:
        return
    plan = Plan(dag, task.budget, task.aim)
    # If nothing has even halved the hops, then chains are the last hope, and get all their work.
    halved = depth_from(dag.run, dag.predecessors, 2 * task.to_beat) >= 2 * task.to_beat
    plan.add_chains(tuning.STALLS * dag.size if halved else inf, task.to_beat)
    if plan.hops < task.to_beat:
        plan.add_separators(plan.separator_work, task.to_beat)
        yield plan.proposal()


def _is_small(size: int) -> bool:
    """Whether the spare work pays for all the levels that a plan may have."""
    return tuning.SWEEPS**2 * size <= tuning.SPARE_WORK
