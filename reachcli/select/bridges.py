"""Leave vertices out of a graph, but keep who reaches whom among the rest."""

from typing import TypeVar

from ..algorithms.condensation import Condensation
from ..core import csr
from ..core.csr import Csr
from ..core.run import Run
from ..core.search import bridges
from ..core.vertex_set import VertexSet
from ..graph.graph import Graph
from ..support import lazy_numpy as np

AnyGraph = TypeVar("AnyGraph", bound=Graph)


def bridged(run: Run, graph: AnyGraph, kept: VertexSet) -> AnyGraph:
    """The subgraph, with one more arc for each pair that only a path through other vertices joins.

    Such an arc has empty cells. A path that comes back to its start becomes a loop.

    >>> path = Graph.from_arrays([0, 1], [1, 2])
    >>> part = bridged(Run(), path, VertexSet(np.array([True, False, True])))
    >>> list(part.labels), [ends.tolist() for ends in part.arcs()]
    ([0, 2], [[0], [1]])
    """
    part = graph.subgraph(kept.ids(), threads=run.threads)
    new = _new_arcs(run, graph.forward, kept)
    tails = np.append(csr.tails(run, part.forward), csr.tails(run, new))
    rows = (
        np.append(table.rows, np.full(new.m, -1, np.int32)) if (table := part.arc_table) else None
    )
    return part.with_arcs(run, tails, np.append(part.forward.heads, new.heads), rows)


def _new_arcs(run: Run, arcs: Csr, kept: VertexSet) -> Csr:
    ids, flags = np.asarray(kept.ids()), np.asarray(kept.flags)
    degrees, heads = np.diff(arcs.offsets), np.asarray(arcs.heads)
    from_kept = np.repeat(flags, degrees)
    # Without their own arcs, the kept vertices are sinks, and each is a component of its own.
    hidden = Csr(np.append(0, np.cumsum(degrees * ~flags)), heads[~from_kept])
    parts = Condensation.find(run, hidden)
    component = np.int32(parts.count - 1) - np.asarray(parts.component)  # sinks first
    is_kept, new_ids = np.zeros(parts.count, np.bool_), np.zeros(parts.count, np.int32)
    is_kept[component[ids]], new_ids[component[ids]] = True, np.arange(len(ids))
    dag = bridges.thinned(run, csr.quotient(run, hidden, component, parts.count), is_kept)
    starts = Csr(np.append(0, np.cumsum(degrees[ids])), component[heads[from_kept]])
    ends = bridges.new_ends(run, dag, is_kept, starts)
    # Transposing twice puts the heads of each row in vertex order.
    unsorted = Csr(ends.offsets, csr.gather(run, new_ids, ends.heads))
    return csr.transpose(run, csr.transpose(run, unsorted))
