"""The one sampler of hops. What it finds is a lower bound of the longest shortest path.

A *probe* starts at a random arc and searches back and forth three times, each time from the
farthest vertex of the search before.
"""

import numpy as np

from ..core import csr
from ..core.arrays import Ids
from ..core.csr import Csr
from ..core.run import Run
from ..core.search import distances, packed
from ..core.search.bfs import Bfs
from .condensation import Condensation
from .search import NARROW

# (vertices and arcs to visit, the fewest probes, the most) for a quick look, and for a figure.
QUICK = 30_000_000, 2, 32
SHARP = 300_000_000, 36, 400
# The same for batches of 16 probes, which a shallow DAG allows at the price of about one.
BATCHED = 200_000_000, 6, 128


def sampled_hops(run: Run, arcs: Csr, *, quick: bool = False) -> int:
    """
    >>> sampled_hops(Run(), csr.group(Run(), np.int32([0, 1, 2]), np.int32([1, 2, 0]), 3))
    2
    """
    if arcs.m == 0:
        return 0
    if not quick and (hops := _in_batches(run, arcs)) < distances.HORIZON:
        return hops
    return _one_by_one(run, arcs, _probes(arcs, *(QUICK if quick else SHARP)))


def sampled_gain(run: Run, arcs: Csr, tails: Ids, heads: Ids, quick: bool) -> tuple[int, int]:
    """The sampled hops without these further arcs, and with them."""
    before = sampled_hops(run, arcs, quick=quick)
    if not len(tails):
        return before, before
    return before, sampled_hops(run, csr.with_arcs(run, arcs, tails, heads), quick=quick)


def depth_from(run: Run, arcs: Csr, enough: int, suspects: Ids | None = None) -> int:
    """The longest shortest path from some suspects, or from random vertices, up to `enough` hops.

    Few sources show a graph that is deep as a whole, and many a chain that hides in a large one.
    """
    if suspects is None:
        suspects = np.unique([run.draw(i) % arcs.n for i in range(QUICK[2])]).astype(np.int32)
    spacing, depth = len(suspects), 0
    while spacing and depth < enough:
        sources = suspects[run.draw(spacing) % spacing :: spacing].copy()
        depth = max(depth, Bfs(run, arcs, sources).advance(enough).depth)
        spacing //= 3
    return depth


def _probes(arcs: Csr, work: int, fewest: int, most: int) -> int:
    return min(max(work // (3 * (arcs.n + arcs.m)), fewest), most)


def _in_batches(run: Run, arcs: Csr) -> int:
    """The hops, or HORIZON if the graph is deeper than that or has a cycle."""
    parts = Condensation.find(run, arcs)
    if parts.count < arcs.n:
        return distances.HORIZON
    descending = csr.quotient(run, arcs, arcs.n - 1 - parts.component, arcs.n)
    ends = np.ones((2, arcs.n), np.uint8)
    return distances.sampled_hops(run, descending, ends, _probes(arcs, *BATCHED))


def _one_by_one(run: Run, arcs: Csr, probes: int) -> int:
    drawn = [run.draw(probe) % arcs.m for probe in range(probes)]
    starts: Ids = (np.searchsorted(arcs.offsets, drawn, "right") - 1).astype(np.int32)
    directions = arcs, csr.transpose(run, arcs)
    copies: dict[int, packed.Packed] = {}  # made once a search has been long and narrow
    hops = 0
    for probe in range(probes):
        start = starts[probe : probe + 1]
        for turn in range(probe, probe + 3):
            side = directions[turn % 2]
            search = Bfs(run, side, start)
            search.packed = copies.get(turn % 2)
            hops, start = max(hops, search.advance().depth), search.order[-1:]
            narrow = arcs.n // 8 < len(search.order) < NARROW * search.depth
            if narrow and search.packed is None and packed.worth_packing(side):
                copies[turn % 2] = packed.Packed(run, side)
    return hops
