"""Results as graphs of their own, which keep the labels of the input."""

from typing import TYPE_CHECKING

from ..core import csr
from ..core.arrays import Ids
from ..core.run import Run
from ..graph.graph import Graph
from ..graph.labels import Labels
from ..support import lazy_numpy as np

if TYPE_CHECKING:
    from ..graph.arc_columns import ArcColumns


def on_all_vertices(run: Run, tails: Ids, heads: Ids, labels: Labels) -> Graph:
    return Graph(csr.group(run, tails, heads, len(labels)), labels)


def input_arcs(run: Run, graph: Graph, tails: Ids, heads: Ids) -> Graph:
    """These arcs on all the graph's vertices. If it has columns, each gives all of its rows."""
    if not graph.columns:
        return on_all_vertices(run, tails, heads, graph.labels)
    tails, heads, rows = graph.columns.rows_of(run, graph.forward, tails, heads)
    return with_columns(run, tails, heads, graph.labels, graph.columns.but(rows=rows))


def with_columns(
    run: Run, tails: Ids, heads: Ids, labels: Labels, columns: "ArcColumns | None"
) -> Graph:
    """`on_all_vertices`, where the columns' rows are in the order of these arcs."""
    graph = on_all_vertices(run, tails, heads, labels)
    if columns:
        graph.columns = columns.but(rows=csr.group(run, tails, columns.rows, graph.n).heads)
    return graph


def without_isolated(run: Run, graph: Graph) -> Graph:
    touched = np.diff(graph.forward.offsets) > 0
    touched[graph.forward.heads] = True
    return graph.subgraph(np.flatnonzero(touched), threads=run.threads)


def induced(run: Run, graph: Graph, ids: Ids) -> Graph:
    """These ascending vertices, and each arc among them once, or with columns once a row."""
    if graph.columns:
        return graph.subgraph(ids, threads=run.threads)
    return Graph(csr.distinct(run, csr.induced(run, graph.forward, ids)), graph.labels.take(ids))


def with_arcs(run: Run, graph: Graph, tails: Ids, heads: Ids) -> Graph:
    """The distinct arcs of the graph, and these new ones."""
    arcs = csr.with_arcs(run, csr.distinct(run, graph.forward), tails, heads)
    if graph.columns:
        return input_arcs(run, graph, csr.tails(run, arcs), arcs.heads)
    return Graph(arcs, graph.labels)
