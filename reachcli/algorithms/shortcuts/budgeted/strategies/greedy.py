"""Spend the budget in rounds on the arcs that shorten the longest sampled paths the most.

It assumes nothing about the graph's shape, and so it serves timetables, terrains and circuits. But
it takes hundreds of searches, and proves no bound. `core/budgeted/far_paths.pyx` scores the arcs.
"""

from collections.abc import Iterator

import numpy as np

from .....core import csr
from .....core.arrays import Ids, Words
from .....core.budgeted import far_paths
from .. import tuning
from ..dag import concatenated
from ..task import Proposal, Task


def propose(task: Task) -> Iterator[Proposal]:
    dag, run, rounds = task.dag, task.dag.run, tuning.ROUNDS
    work = min(tuning.SEARCHES * dag.size, task.work)
    if work < rounds * tuning.SWEEPS / 4 * dag.size:  # each round takes at least a few searches
        return
    added, hops = concatenated([]), 0
    for turn in range(rounds + 1):  # The first turn only measures the hops.
        if turn != 1:
            backward = dag.with_arcs(concatenated([task.base.arcs, added]))
            forward = csr.transpose(run, backward)
        # The far pairs become rare, so the later rounds get more of the work.
        share = int(work * max(turn, 1) / (rounds * (rounds + 1) / 2))
        walkers = max(2, share // dag.size)
        tails, heads, scores, hops = far_paths.propose(
            run, forward, backward, _weights(hops, task.aim), walkers, share // walkers + 1,
            run.draw(turn),
        )  # fmt: skip
        # The hops fall about as the square root of the arcs. Give up if that will not be enough.
        if hops**2 * len(added.tails) > task.to_beat**2 * task.budget:
            return
        count = -(-(task.budget - len(added.tails)) // (rounds + 1 - turn))
        chosen = _highest(scores, count)
        added = concatenated([added, (tails[chosen], heads[chosen])])
    yield Proposal(added)


def _weights(hops: int, aim: int) -> Ids:
    """The weight of a path by its length. One of under a quarter of the most hops has none."""
    lengths = np.arange(2 * hops + 1)
    return ((4 * lengths / max(hops, 1)) ** tuning.FOCUS * (lengths > aim)).astype(np.int32)


def _highest(scores: Words, count: int) -> np.ndarray:
    """The indexes of so many of the highest scores. Ties go by index."""
    if not 0 < count < len(scores):
        return np.arange(min(count, len(scores)))
    least = np.partition(scores, -count)[-count]
    return np.append(np.flatnonzero(scores > least), np.flatnonzero(scores == least))[:count]
