"""The part of a graph that lies on cycles."""

import numpy as np

from ..core import csr
from ..core.arrays import ids_where
from ..core.csr import Csr
from ..core.run import Run
from .condensation import Condensation


class Tangles:
    """`arcs` are those within strong components, and `ids` the ascending vertices that they join.

    `inner` marks them among the graph's arcs, whose order they keep.

    >>> tangles = Tangles(Run(), csr.group(Run(), np.int32([0, 1, 2]), np.int32([1, 2, 1]), 3))
    >>> tangles.ids.tolist(), tangles.arcs.heads.tolist(), tangles.inner.tolist()
    ([1, 2], [1, 0], [False, True, True])
    """

    def __init__(self, run: Run, graph: Csr) -> None:
        self.component = component = Condensation.find(run, graph).component
        tails = csr.tails(run, graph)
        self.inner = csr.gather(run, component, tails) == csr.gather(run, component, graph.heads)
        tails, heads = tails[self.inner], graph.heads[self.inner]
        tangled = np.zeros(graph.n, np.bool_)
        tangled[tails] = True
        self.ids = ids_where(tangled)
        names = csr.scatter(run, np.empty(graph.n, np.int32), self.ids)
        tails, heads = csr.gather(run, names, tails, tails), csr.gather(run, names, heads, heads)
        self.arcs = csr.group(run, tails, heads, len(self.ids))
