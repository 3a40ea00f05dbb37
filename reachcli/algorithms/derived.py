"""Results as graphs of their own, which keep the labels of the input."""

from typing import TYPE_CHECKING

from ..core import csr
from ..core.arrays import Ids
from ..core.run import Run
from ..graph.graph import Graph
from ..graph.labels import Labels
from ..support import lazy_numpy as np

if TYPE_CHECKING:
    from ..graph.table import ArcTable


def on_all_vertices(run: Run, tails: Ids, heads: Ids, labels: Labels) -> Graph:
    return Graph(csr.group(run, tails, heads, len(labels)), labels)


def input_arcs(run: Run, graph: Graph, tails: Ids, heads: Ids) -> Graph:
    """Return a graph with the same vertices but only these arcs.

    If the input has columns, an arc appears once for each row that it had there.
    """
    if not graph.arc_table:
        return graph.with_arcs(run, tails, heads)
    return graph.with_arcs(run, *graph.arc_table.rows_of(run, graph.forward, tails, heads))


def with_columns(
    run: Run, tails: Ids, heads: Ids, labels: Labels, table: "ArcTable | None"
) -> Graph:
    """Build a graph from arcs and labels. The table's rows must be in the order of these arcs."""
    if table:
        table = table.but(rows=np.asarray(csr.group(run, tails, table.rows, len(labels)).heads))
    return Graph(csr.group(run, tails, heads, len(labels)), labels, table)


def without_isolated(run: Run, graph: Graph) -> Graph:
    touched = np.diff(graph.forward.offsets) > 0
    touched[graph.forward.heads] = True
    return graph.subgraph(np.flatnonzero(touched), threads=run.threads)


def induced(run: Run, graph: Graph, ids: Ids) -> Graph:
    """Return the subgraph on these vertices, whose ids must ascend.

    Each arc appears once, or once for each of its rows if the graph has columns.
    """
    if graph.arc_table:
        return graph.subgraph(ids, threads=run.threads)
    return graph.but(
        forward=csr.distinct(run, csr.induced(run, graph.forward, ids)),
        labels=graph.labels.take(ids),
        vertex_table=graph.vertex_table and graph.vertex_table.taken(ids),
    )


def with_arcs(run: Run, graph: Graph, tails: Ids, heads: Ids) -> Graph:
    """The distinct arcs of the graph, and these new ones."""
    arcs = csr.with_arcs(run, csr.distinct(run, graph.forward), tails, heads)
    if graph.arc_table:
        return input_arcs(run, graph, csr.tails(run, arcs), arcs.heads)
    return graph.but(forward=arcs)
