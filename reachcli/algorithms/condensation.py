"""The strong components of a graph, and the DAG between them."""

from typing import Any

from ..core import csr, vectors
from ..core.arrays import Ids, Offsets
from ..core.csr import Csr
from ..core.run import Run
from ..core.search import packed
from ..core.search.tarjan import Tarjan
from ..graph.graph import Graph
from ..support import lazy_numpy as np
from .methods import load_method

METHODS = ("auto", "tarjan", "pivot", "schudy")


class Condensation:
    """`component` numbers each vertex from 0 to `count` - 1, and no arc leads to a lower number.

    Make one with `of` for a `Graph`, which keeps the numbering for later calls, and with `find` for
    other arcs. Nobody may change `component`, and a public function returns a copy of it.

    The rest is made on demand and not kept: it may be as large as the graph, so the caller decides
    how long it lives.

    >>> parts = Condensation.of(Run(), Graph.from_arrays([2, 0, 1], [0, 1, 0]))
    >>> parts.component.tolist(), parts.sizes().tolist(), parts.members().heads.tolist()
    ([1, 1, 0], [1, 2], [2, 0, 1])
    """

    def __init__(self, run: Run, arcs: Csr, component: Ids, count: int) -> None:
        self.run, self.arcs, self.component, self.count = run, arcs, component, count

    @classmethod
    def of(
        cls, run: Run, graph: Graph, method: str = "auto", *, reverse: bool = False
    ) -> "Condensation":
        """That of the graph, or of its transpose. Any method but "auto" runs every time."""
        if method == "auto":
            component, count = graph.cached("components", lambda: components(run, graph.forward))
        else:
            component, count = components(run, graph.forward, method)
        if reverse:
            component = csr.copy(run, component)
            vectors.turn_round(component, count)
        return cls(run, graph.directed(run, reverse), component, count)

    @classmethod
    def find(cls, run: Run, arcs: Csr) -> "Condensation":
        """That of arcs which an algorithm has derived for its own use."""
        return cls(run, arcs, *components(run, arcs))

    def sizes(self) -> Offsets:
        """The number of vertices in each component."""
        return np.bincount(self.component, minlength=self.count)

    def members(self) -> Csr:
        """A row for each component, with its vertices in ascending order."""
        return members(self.run, self.component, self.count)

    def quotient(self) -> Csr:
        """The DAG of the components, without loops or repeats."""
        return csr.quotient(self.run, self.arcs, self.component, self.count)


def components(run: Run, arcs: Csr, method: str = "auto", **parameters: Any) -> tuple[Ids, int]:
    """(the component of each vertex, their count). Only "schudy" has `parameters`."""
    if method in ("pivot", "schudy"):
        numbering: tuple[Ids, int] = load_method("scc", method)(run, arcs, **parameters)
        return numbering
    if method == "auto" and csr.never_descends(run, arcs):  # as in a netlist, or a sorted graph
        return vectors.ascending(arcs.n), arcs.n
    if method == "tarjan" or not packed.worth_packing(arcs):
        return Tarjan(run, arcs).finish()
    large: tuple[Ids, int] = load_method("scc", "auto")(run, arcs)
    return large


def members(run: Run, component: Ids, count: int) -> Csr:
    """A row for each of `count` components, with its vertices in ascending order."""
    if count == len(component):
        return csr.one_each(run, csr.inverse(run, component))
    return csr.group(run, component, None, count)
