"""Few shortcuts, few hops: chains where the graph is narrow, skips and bypasses where it is wide.

Chains come first, for as long as they pay. If they stall, the wide parts get their own kinds of
shortcuts, and the chains go on only while they may still beat those.
"""

from math import inf
from typing import NamedTuple

from ....core.arrays import Ids
from ....core.csr import Csr, with_arcs
from ....core.run import Run
from ....core.search.bfs import Bfs
from ....graph.results import Arcs
from ...hops import sampled_hops
from .dag import Dag, Shortcuts, concatenated
from .plan import Plan
from .wide import TRIES_WORK, WideParts, fewer_hops

# A graph of this many hops is shallow: a budget of up to n aims no lower. Halving the target takes
# three to four times the shortcuts, so a larger budget lowers it by its square root ...
SHALLOW = 12
# ... down to where a chain needs n log n shortcuts, short of the n^2 of a closure.
FEWEST_HOPS = 4
# Shortcuts that come with no bound must cut the sampled hops to this share.
SAMPLED_GAIN = 0.8
# A bound may be this many times the true hops, as on circuits.
LOOSE = 1.25
# A chain stops only at the hub of a component whose share of the budget is this many shortcuts.
# That takes up to two of them, so never more than a quarter of the budget.
SHORTCUTS_PER_HUB = 8

# The levels of chains may sweep this many times the graph. A grid of 4M vertices needs 9.
CHAIN_SWEEPS = 16
# Of those, so many may stall before the wide parts are tried, and in all. One stall proves little,
# since a chain may miss the middle.
FIRST_STALLS, STALLS = 0.5, 1.5
# The cuts may search this many times the graph: fewer, as each visit may be stored.
CUT_SWEEPS = 4
# Vertices and arcs on top of those. Circuits of 60,000 to 200,000 gates use about half.
CHAIN_SPARE, CUT_SPARE = 10_000_000, 25_000_000
# A residue is small if the spare work lasts for this many levels of it.
SPARE_LEVELS = 16


class Result(NamedTuple):
    arcs: Arcs
    # `max_hops` if a bound is proven, and `hops_before` and `hops_after` by a quick sample if the
    # hops are not halved. A graph that provably needs no shortcuts is not sampled.
    details: dict[str, int]


def shortcuts(run: Run, arcs: Csr, budget: int) -> Result:
    """At most `budget` shortcuts, sorted by tail. There are none if the graph would not gain."""
    if not budget or not arcs.m:
        return _nothing(sampled_hops(run, arcs, quick=True))
    dag = Dag(run, arcs, -(-SHORTCUTS_PER_HUB * arcs.n // budget))
    found = best(Plan(dag, budget, aim_for(arcs.n, budget)))
    tails, heads = dag.in_graph(found)
    after, details = found.hops, {"max_hops": min(found.hops, dag.longest)} if found.proven else {}
    if found.proven and not len(tails):
        return Result(Arcs(tails, heads), details)
    worthwhile = after + 1 if found.proven else after / SAMPLED_GAIN
    # A bound may be loose, and unfolded cycles make detours.
    is_sample = not found.proven and not dag.has_cycles
    before = dag.hops if is_sample else _depth_from(run, arcs, tails, 2 * after)
    del dag, found
    if before < 2 * after and not is_sample:
        before = max(before, sampled_hops(run, arcs, quick=True))
    if before < worthwhile or not len(tails):
        return _nothing(before)
    if before < 2 * after and not is_sample:
        after = sampled_hops(run, with_arcs(run, arcs, tails, heads), quick=True)
    if before < 2 * after:
        details |= {"hops_before": before, "hops_after": after}
    return Result(Arcs(tails, heads), details)


def aim_for(n: int, budget: int) -> int:
    return max(FEWEST_HOPS, int(SHALLOW * min(1, n / max(budget, 1)) ** 0.5))


def _nothing(hops: int) -> Result:
    return Result(concatenated([]), {"hops_before": hops, "hops_after": hops})


def chain_work(dag: Dag) -> int:
    return CHAIN_SWEEPS * dag.size + CHAIN_SPARE


def cut_work(dag: Dag) -> int:
    return CUT_SWEEPS * dag.size + CUT_SPARE


def best(plan: Plan) -> Shortcuts:
    """Carry a new plan through, and return its shortcuts or better ones."""
    dag, aim = plan.dag, plan.hops
    plan.add_chains(chain_work(dag), FIRST_STALLS * dag.size)
    if plan.finished and (plan.hops <= LOOSE * aim or not plan.stalled_work):
        return plan.result()
    if not plan.finished and not plan.paying and dag.hops <= aim:
        return Shortcuts(*concatenated([]), dag.hops, False)

    wide = WideParts(plan)
    found = wide.best(depth := min(plan.paying, len(plan.levels) - 1))
    if depth and found.hops > LOOSE * aim and 2 * dag.size < TRIES_WORK:
        found = fewer_hops(found, wide.best(0))

    # Chains get all the work that there is if that is little, or if nothing else has helped.
    size, enough = plan.residue.size, max(aim, found.hops)
    failed = found.hops > 2 * aim and 2 * found.hops > min(dag.hops, plan.residue.longest)
    thorough = failed or SPARE_LEVELS * size < CHAIN_SPARE
    plan.add_chains(chain_work(dag), inf if thorough else STALLS * dag.size, LOOSE * enough)
    if plan.hops >= LOOSE * enough:
        return found
    if plan.finished or (thorough and plan.add_cuts(cut_work(dag), LOOSE * enough)):
        proven = plan.result()
        if proven.hops <= enough or dag.sampled(proven.tails, proven.heads).hops <= enough:
            return proven
    elif thorough and plan.hops < found.hops:
        if len(plan.levels) - 1 > depth:
            found = fewer_hops(found, wide.best(len(plan.levels) - 1))
        if plan.hops < found.hops:  # the rest's paths can use the chains too, though unproven
            chains = plan.result()
            found = fewer_hops(found, dag.sampled(chains.tails, chains.heads))
    return found


def _depth_from(run: Run, arcs: Csr, suspects: Ids, enough: int) -> int:
    """The longest shortest path from some suspects, up to `enough` hops.

    Few sources show a graph that is deep as a whole, and many a chain that hides in a large one.
    """
    spacing, depth = len(suspects), 0
    while spacing and depth < enough:
        sources = suspects[run.draw(spacing) % spacing :: spacing].copy()
        depth = max(depth, Bfs(run, arcs, sources).advance(enough).depth)
        spacing //= 3
    return depth
