"""Ask each strategy for proposals, and keep the one that leaves the fewest hops."""

from collections.abc import Iterator
from typing import NamedTuple

from ....graph.results import Arcs
from . import strategies, tuning
from .dag import Dag, concatenated
from .task import Proposal, Strategy, Task

NOTHING = Proposal(concatenated([]))


class Outcome(NamedTuple):
    arcs: Arcs
    hops: int  # proven or sampled
    bound: int | None  # proven


def best(dag: Dag, budget: int, aim: int) -> Outcome:
    """Try the strategies, and return the best proposal, which has at most `budget` arcs.

    The search ends as soon as a proposal gets down to `aim` hops.
    """
    found = Outcome(NOTHING.arcs, dag.n, None)
    bases = [NOTHING]

    def turns() -> Iterator[tuple[Strategy, Proposal]]:
        for strategy in strategies.STRATEGIES:
            for base in bases[::-1]:
                yield strategy, base
        if (
            found.arcs is not NOTHING.arcs
            and len(found.arcs.tails) < budget - budget // tuning.ROUNDS
        ):
            yield strategies.TOP_UP, Proposal(found.arcs, found.bound)

    for strategy, base in turns():
        left = budget - len(base.arcs.tails)
        task = Task(dag, base, left, aim, found.hops, allowance(found.hops, aim))
        for proposal in strategy(task):
            if proposal.rest is not None:
                bases.append(proposal._replace(arcs=concatenated([base.arcs, proposal.arcs])))
                continue
            found = min(found, _judged(task, proposal), key=lambda outcome: outcome.hops)
            if found.hops <= aim or proposal.final:
                return found
        if found.arcs is NOTHING.arcs and not dag.exceeds(aim):
            break
    return found if len(found.arcs.tails) else found._replace(hops=dag.hops)


def allowance(hops: int, aim: int) -> float:
    """The work that a better result is worth. It grows fast with the hops above the aim.

    So a small graph gets every strategy, and a large one gets the dear ones only if the cheap ones
    have failed. Each strategy keeps to linear work, however much it is allowed.
    """
    return tuning.SPARE_WORK * (hops / aim - 1) ** 2


def _judged(task: Task, proposal: Proposal) -> Outcome:
    if len(proposal.arcs.tails) > task.budget:
        raise AssertionError("a strategy has proposed more arcs than its budget")
    arcs = concatenated([task.base.arcs, proposal.arcs])
    if proposal.bound is not None and (proposal.final or proposal.bound <= task.aim):
        return Outcome(arcs, proposal.bound, proposal.bound)
    bound = task.base.bound if proposal.bound is None else proposal.bound
    return Outcome(arcs, min(task.dag.sampled_hops(arcs), bound or task.dag.n), bound)
