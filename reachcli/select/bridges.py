"""Leave vertices out of a graph, but keep who reaches whom among the rest."""

from typing import TypeVar

import numpy as np

from ..algorithms.condensation import Condensation
from ..algorithms.pairs.sweeps import sweeps_for
from ..core import csr
from ..core.csr import Csr
from ..core.pairs import bridges
from ..core.run import Run
from ..core.vertex_set import VertexSet
from ..graph.graph import Graph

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
    component, last = np.asarray(parts.component), np.int32(parts.count - 1)
    new_ids = np.full(parts.count, -1, np.int32)
    new_ids[component[ids]] = np.arange(len(ids))
    # Thinning goes from the sinks up, and the searches go down, so each has its own numbering.
    upward = csr.quotient(run, hidden, last - component, parts.count)
    upward = bridges.thinned(run, upward, new_ids[::-1] >= 0)
    dag = Csr(upward.m - np.asarray(upward.offsets)[::-1], last - np.asarray(upward.heads)[::-1])
    starts = Csr(np.append(0, np.cumsum(degrees[ids])), component[heads[from_kept]])
    tails, ends = bridges.new_arcs(run, sweeps_for(run, dag, 1), dag, new_ids, starts)
    return csr.transpose(run, csr.group(run, ends, tails, len(ids)))  # with heads in vertex order
