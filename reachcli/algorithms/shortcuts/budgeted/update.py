"""Bring an earlier set of shortcuts up to date, and change as few of them as possible.

A new set is computed too, but only as the yardstick: the old set is repaired until it is nearly as
good, and is given up only where that fails.
"""

from __future__ import annotations

import numpy as np

from ....core import csr
from ....core.arrays import Ids, Offsets
from ....core.csr import Csr
from ....core.new_arcs import new_arcs
from ....core.run import Run
from ....graph.graph import Graph
from ....graph.results import Arcs
from ...hops import sampled_hops
from ...pairs.index import default_cover
from . import auto, bounded, exact, tuning
from .dag import Dag, concatenated


def backed(run: Run, graph: Graph, old: Arcs) -> Arcs:
    """Those of the old arcs that are shortcuts of this graph, each once."""
    tails, heads = map(np.asarray, new_arcs(run, graph.forward, *old))
    if not len(tails):
        return Arcs(tails, heads)
    component, cover = default_cover(run, graph)
    has_path = np.asarray(cover.reaches(run, component, tails, heads))
    run.method = "auto"  # the index has put in its own
    return Arcs(tails[has_path], heads[has_path])


def within_budget(run: Run, arcs: Csr, kept: Arcs, budget: int) -> tuple[Arcs, dict[str, int]]:
    """Update the `kept` shortcuts within a budget, and return them with their details."""
    fresh, details = auto.shortcuts(run, arcs, budget)
    if not len(kept.tails) or not budget:
        return fresh, details
    kept, dag = _thinned(kept, budget), Dag(run, arcs, arcs.n)
    aim, spare = auto.aim_for(arcs.n, budget), budget - len(kept.tails)
    yardstick = max(_hops(run, arcs, fresh), aim)
    drift = max(1, int(tuning.DRIFT * yardstick))
    # Repairs need a hop to spare. A graph that reaches the aim can afford to give them two.
    goal = max(yardstick + drift, aim + 2 * drift)
    for hops in goal, goal + drift:
        try:  # No proof is asked for, so it must come cheap.
            far = exact.far_vertices(dag, kept, hops, spare * hops, tuning.CHECK_WORK // 4)
            proof = {"max_hops": hops}
        except exact.TooMuchWorkError:
            far, proof = exact.sampled_far_vertices(dag, kept, hops, spare * hops), {}
        if repaired := far and _repaired(dag, kept, far, hops, spare):
            return repaired, proof
        if _hops(run, arcs, kept) <= hops:  # the yardstick too may have missed a few far pairs
            return kept, {}
    return fresh, details


def within_bound(run: Run, arcs: Csr, kept: Arcs, hops: int, budget: int | None) -> Arcs | None:
    """Update the `kept` shortcuts so that no pair is more than `hops` apart.

    The result is like that of `bounded.shortcuts`. The repairs may not outnumber a new set's arcs.
    """
    fresh = bounded.shortcuts(run, arcs, hops, budget)
    most = arcs.n if fresh is None else len(fresh.tails)
    if budget is not None:
        kept = _thinned(kept, budget)
        most = min(most, budget - len(kept.tails))
    if not len(kept.tails):
        return fresh
    dag = Dag(run, arcs, hops)
    try:
        far = exact.far_vertices(dag, kept, hops, most * hops, tuning.CHECK_WORK)
    except exact.TooMuchWorkError:
        return fresh
    return (far and _repaired(dag, kept, far, hops, most)) or fresh


def _repaired(dag: Dag, kept: Arcs, far: exact.Far, hops: int, most: int) -> Arcs | None:
    """The kept shortcuts with up to `most` more, which bring the far vertices within `hops`.

    The far vertices first get shortcuts among themselves, for under half of the hops. New commits
    then form a block that one arc from a later commit can serve as a whole. Without that, each
    update would have to copy the arcs of all the updates before it.
    """
    run, vertices = dag.run, far.vertices
    inner_hops = max(hops // 2 - 1, auto.FEWEST_HOPS)
    block = bounded.constructed(run, csr.induced(run, dag.arcs, vertices), inner_hops, most)
    inner = concatenated([] if block is None else [Arcs(*(vertices[ends] for ends in block))])
    links = far.repairs(most - len(inner.tails), tuning.CHECK_WORK, inner)
    return links and Arcs(*new_arcs(run, dag.arcs, *concatenated([kept, inner, links])))


def changes(old: Arcs, new: Arcs) -> dict[str, int]:
    """How many of the new shortcuts were there before, and how many were not."""
    kept = int(np.count_nonzero(np.isin(_codes(*new), _codes(*old), kind="sort")))
    return {"kept": kept, "added": len(new.tails) - kept}


def _codes(tails: Ids, heads: Ids) -> Offsets:
    codes: Offsets = tails.astype(np.int64) << 32 | heads
    return codes


def _hops(run: Run, arcs: Csr, shortcuts: Arcs) -> int:
    return sampled_hops(run, csr.with_arcs(run, arcs, *shortcuts), quick=True)


def _thinned(arcs: Arcs, most: int) -> Arcs:
    """Return at most `most` of the arcs, evenly spaced."""
    count = len(arcs.tails)
    if count <= most:
        return arcs
    chosen = np.arange(most) * count // max(most, 1)
    return Arcs(arcs.tails[chosen], arcs.heads[chosen])
