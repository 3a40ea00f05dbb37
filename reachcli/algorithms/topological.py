"""Some topological order, found the fastest way, for the passes that work with any."""

from ..core import csr
from ..core.arrays import Ids, Offsets
from ..core.run import Run
from ..core.search import packed
from ..core.search.levels import peel
from ..graph.graph import Graph
from .condensation import Condensation
from .search import NARROW, PATIENCE


class TopologicalOrder:
    """The vertices in topological order, with those of each strong component together.

    `offsets` says where each component starts in `vertices`. It is None if each is one vertex.

    Peeling is faster than finding components, but it stops at a cycle, and waits for one cache
    miss after another where levels are narrow. If it gets through, it leaves the `levels` too.
    """

    def __init__(self, run: Run, graph: Graph) -> None:
        arcs = graph.forward
        self.vertices: Ids
        self.offsets: Offsets | None = None
        self.levels: Ids | None = None
        stride = max(1, arcs.n // PATIENCE)
        least = NARROW * stride if packed.worth_packing(arcs) else 0
        if not csr.never_descends(run, arcs) and (peeled := peel(run, arcs, stride, least)):
            run.method = "peeling"
            self.vertices, self.levels = peeled
            return
        run.method = "components"
        parts = Condensation.of(run, graph)
        if parts.count == arcs.n:
            self.vertices = csr.inverse(run, parts.component)
        else:
            members = parts.members()
            self.vertices, self.offsets = members.heads, members.offsets
