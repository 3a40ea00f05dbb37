"""Turn a question about several sources and targets into one about a single pair."""

from ..core import csr
from ..core.arrays import Ids, Reals
from ..core.run import Run
from ..graph.graph import Graph
from ..support import lazy_numpy as np


class Terminals:
    """A graph with one vertex added before all the sources, and one after all the targets.

    In `arcs`, the vertex `start` leads to each source, and each target leads to `end`.
    """

    def __init__(self, run: Run, graph: Graph, sources: Ids, targets: Ids) -> None:
        self.start, self.end = graph.n, graph.n + 1
        firsts, lasts = np.full_like(sources, self.start), np.full_like(targets, self.end)
        tails = np.concatenate([csr.tails(run, graph.forward), firsts, targets])
        heads = np.concatenate([graph.forward.heads, sources, lasts])
        by_tail = csr.group(run, tails, None, graph.n + 2)
        self._order = np.asarray(by_tail.heads)
        self.arcs = csr.Csr(by_tail.offsets, heads[self._order])

    def weights(self, weights: Reals) -> Reals:
        """Return the weights in the order of `arcs`, with 0 for each added arc."""
        return np.append(weights, np.zeros(self.arcs.m - len(weights)))[self._order]
