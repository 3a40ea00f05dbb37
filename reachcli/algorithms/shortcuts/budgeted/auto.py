"""The fewest hops for a budget, or no shortcuts at all where they would gain too little."""

from typing import NamedTuple

from ....core.csr import Csr, with_arcs
from ....core.run import Run
from ....core.search.distances import HORIZON
from ....graph.results import Arcs
from ...hops import depth_from, sampled_hops
from . import driver, exact, tuning
from .dag import Dag, concatenated

# Chains need a hop up a tree, two along the chain and one down a tree, short of a closure.
FEWEST_HOPS = 4


class Result(NamedTuple):
    arcs: Arcs
    # `max_hops` if a bound is proven, and `hops_before` and `hops_after` by a quick sample if the
    # hops are not halved. A graph that provably needs no shortcuts is not sampled.
    details: dict[str, int]


def shortcuts(run: Run, arcs: Csr, budget: int) -> Result:
    """At most `budget` shortcuts, sorted by tail. There are none if the graph would not gain."""
    if not budget or not arcs.m:
        return _nothing(sampled_hops(run, arcs, quick=True))
    dag = Dag(run, arcs, -(-tuning.SHORTCUTS_PER_HUB * arcs.n // budget))
    added, after, bound = _best(dag, budget, aim_for(arcs.n, budget))
    details = {} if bound is None else {"max_hops": bound}
    if details and not len(added.tails):
        return Result(added, details)
    # Any proven gain is worth having, but a sampled one must be clear.
    worthwhile = after + 1 if details else after * tuning.CLOSE
    before = depth_from(run, arcs, 2 * after, added.tails)
    if before < 2 * after:
        # The DAG's sample is the sharper one, but it knows no cycles and cannot count far.
        is_true = not dag.has_cycles and dag.hops < min(dag.longest, HORIZON)
        before = max(before, dag.hops if is_true else sampled_hops(run, arcs, quick=True))
    if before < worthwhile or not len(added.tails):
        return _nothing(before)
    if before < 2 * after and (
        details or dag.has_cycles or after >= HORIZON
    ):  # else it is a sample
        after = sampled_hops(run, with_arcs(run, arcs, *added), quick=True)
    if before < 2 * after:
        details |= {"hops_before": before, "hops_after": after}
    return Result(added, details)


def _best(dag: Dag, budget: int, aim: int) -> tuple[Arcs, int, int | None]:
    """The driver's shortcuts in the graph's ids, their hops, and their bound if one is proven.

    A sample can miss a few pairs that are twice as far apart as all others. On a small graph an
    exact check finds those, and the rest of the budget repairs them.
    """
    found = driver.best(dag, budget, aim)
    added, work = dag.in_graph(found.arcs), 2 * tuning.SPARE_WORK
    left = budget - len(added.tails)
    is_sampled = aim < found.hops != found.bound
    # The searches of a batch share their work, and most of them see a small part of the graph.
    is_small = dag.n * dag.size <= 4 * exact.BATCH * work
    if is_sampled and is_small and budget // (2 * tuning.ROUNDS) < left < budget:
        bolder = [max(int(found.hops / tuning.CLOSE), aim)] if 2 * left > budget else []
        for hops in *bolder, found.hops:
            if repaired := exact.repaired(dag, added, hops, left, work):
                return repaired, hops, hops
    return added, found.hops, found.bound


def aim_for(n: int, budget: int) -> int:
    """The hops that are few enough. Halving them takes three to four times the shortcuts, so a
    budget above n lowers the aim by its square root."""
    return max(FEWEST_HOPS, int(tuning.SHALLOW * min(1, n / max(budget, 1)) ** 0.5))


def _nothing(hops: int) -> Result:
    return Result(concatenated([]), {"hops_before": hops, "hops_after": hops})
