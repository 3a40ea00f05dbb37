"""An order of the vertices in which neighbours lie close in memory, so that searches hit the cache.

One breadth-first search, which ignores directions, grows cells around random centres. The vertices
are then listed cell by cell. Unlike the order of `packed`, this one is the same at any thread
count, so random choices may depend on it.
"""

import numpy as np

from ....core import csr
from ....core.arrays import Ids
from ....core.csr import Csr
from ....core.pair_bags import joined
from ....core.run import Run
from ....core.search import packed
from ....core.search.bfs import Bfs

# Vertices in a cell, on average. The search takes twice as many hops, which covers most of a path.
CELL = 256
# If a few vertices reach a sixteenth of the graph in this many hops, no order is local.
PROBES, PROBE_HOPS = 8, 16


def local_order(run: Run, arcs: Csr) -> Ids | None:
    """None if a new order would gain nothing."""
    if not packed.worth_packing(arcs):
        return None
    centres = np.random.default_rng(0).choice(arcs.n, arcs.n // CELL + 1, False).astype(np.int32)
    if _expands(run, arcs, centres[:PROBES]):
        return None
    both_ways = joined(run, arcs, csr.transpose(run, arcs))
    search = Bfs(run, both_ways, centres, parents=True).advance(2 * CELL)
    order, count = search.order, len(centres)
    cells = np.arange(len(order), dtype=np.int32)  # by place in the order: that of an ancestor
    places = csr.scatter(run, np.empty(arcs.n, np.int32), order)
    csr.gather(run, places, search.parents[count:], cells[count:])
    for _ in range(search.depth.bit_length()):
        cells = csr.gather(run, cells, cells)
    by_cell = csr.group(run, cells, order, count).heads
    return np.concatenate([by_cell, np.flatnonzero(~search.reached).astype(np.int32)])


def renamed(run: Run, tails: Ids, heads: Ids, names: Ids) -> Csr:
    """The graph of these arcs under new names for all vertices. It takes `tails` for its space."""
    csr.gather(run, names, tails, tails)
    return csr.group(run, tails, csr.gather(run, names, heads), len(names))


def _expands(run: Run, arcs: Csr, sources: Ids) -> bool:
    search = Bfs(run, arcs, sources)
    return any(len(search.advance(1).order) > arcs.n // 16 for _ in range(PROBE_HOPS))
