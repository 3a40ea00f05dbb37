"""An order of the vertices in which neighbours lie close in memory, so that searches hit the cache.

One breadth-first search, which ignores directions, grows cells around some centres. The ids are
scattered, so evenly spaced ones serve as a random choice. The vertices are then listed cell by
cell. Unlike the order of `packed`, this one is the same at any thread count, so random choices
may depend on it.
"""

from ....core import csr
from ....core.arrays import Ids
from ....core.buffers import array_of
from ....core.csr import Csr
from ....core.fineman.cells import grow_cells
from ....core.run import Run
from ....core.search import packed
from ....core.search.bfs import Bfs

# Vertices in a cell, on average. The search takes twice as many hops, which covers most of a path.
CELL = 256
# If a few vertices reach a sixteenth of the graph in this many hops, no order is local.
PROBES, PROBE_HOPS = 8, 16


def local_order(run: Run, arcs: Csr) -> Ids | None:
    """Return an order that keeps neighbours close, or None if a new order would gain nothing."""
    if not packed.worth_packing(arcs):
        return None
    count = arcs.n // CELL + 1
    centres = array_of([cell * arcs.n // count for cell in range(count)], "int32")
    if _expands(run, arcs, centres[:PROBES]):
        return None
    cells = grow_cells(run, arcs, csr.transpose(run, arcs), centres, 2 * CELL)
    return csr.group(run, cells, None, count + 1).heads


def renamed(run: Run, tails: Ids, heads: Ids, names: Ids) -> Csr:
    """The graph of these arcs under new names for all vertices. It takes `tails` for its space."""
    csr.gather(run, names, tails, tails)
    return csr.group(run, tails, csr.gather(run, names, heads), len(names))


def _expands(run: Run, arcs: Csr, sources: Ids) -> bool:
    search = Bfs(run, arcs, sources)
    return any(len(search.advance(1).order) > arcs.n // 16 for _ in range(PROBE_HOPS))
