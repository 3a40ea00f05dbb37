"""The fewest hops for a budget, or no shortcuts at all where they would gain too little."""

from typing import NamedTuple

from ....core.csr import Csr, with_arcs
from ....core.run import Run
from ....core.search.distances import HORIZON
from ....graph.results import Arcs
from ...hops import depth_from, sampled_hops
from . import driver, tuning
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
    found = driver.best(dag, budget, aim_for(arcs.n, budget))
    added, after = dag.in_graph(found.arcs), found.hops
    details = {} if found.bound is None else {"max_hops": found.bound}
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


def aim_for(n: int, budget: int) -> int:
    """The hops that are few enough. Halving them takes three to four times the shortcuts, so a
    budget above n lowers the aim by its square root."""
    return max(FEWEST_HOPS, int(tuning.SHALLOW * min(1, n / max(budget, 1)) ** 0.5))


def _nothing(hops: int) -> Result:
    return Result(concatenated([]), {"hops_before": hops, "hops_after": hops})
