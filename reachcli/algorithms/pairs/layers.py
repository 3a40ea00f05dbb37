"""Other numberings of a DAG whose arcs all lead to higher ids. They keep that so."""

import numpy as np

from ...core import csr
from ...core.arrays import Ids
from ...core.csr import Csr
from ...core.pairs import dag as passes
from ...core.run import Run


class Layers:
    """A DAG that is renumbered level by level.

    `dag` has the vertices by falling height, and `ends` says where each one's level ends.

    A depth-first order strews a vertex's heads far and wide. In this one they are near, and no arc
    stays within a level. `names` has the new id of each old one, and `order` is its inverse.
    """

    def __init__(self, run: Run, dag: Csr, heights: Ids | None = None) -> None:
        heights = passes.heights(run, dag) if heights is None else heights
        top = int(heights.max(initial=0))
        by_level = csr.group(run, top - heights, None, top + 1)
        self.order, self.names = by_level.heads, csr.inverse(run, by_level.heads)
        self.ends = by_level.offsets[1:].astype(np.int32).repeat(np.diff(by_level.offsets))
        self.dag = passes.renumbered(run, dag, self.order, self.names)


def mirrored(run: Run, dag: Csr) -> Csr:
    """The DAG with its arcs turned round, and its ids too: v becomes n - 1 - v."""
    last = dag.n - 1
    return csr.group(run, last - dag.heads, last - csr.tails(run, dag), dag.n)
