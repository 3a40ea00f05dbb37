"""Choose among what was read: the arcs that meet conditions, their directions and their columns."""

import numpy as np

from ..core import csr
from ..core.run import Run
from ..graph.arc_columns import ArcColumns
from ..graph.graph import Graph
from ..support.errors import ArgumentError
from .collect import ArcBuffer
from .conditions import Condition
from .notes import Note
from .options import Options


def chosen(run: Run, graph: Graph, options: Options) -> Graph:
    """The graph as `where`, `undirected` and `keep` make it."""
    if options.wanted:
        graph.columns = graph.columns or ArcColumns({}).but(rows=np.full(graph.m, -1, np.int32))
    if graph.columns and options.null:
        cells = graph.columns.cells
        graph.columns.cells = {name: each.blanked(options.null) for name, each in cells.items()}
    try:
        for condition in options.where:
            graph = _meeting(run, graph, condition)
        graph.columns = graph.columns and graph.columns.only(options.keep.names, options.keep.all)
    except ArgumentError as error:
        raise ArgumentError(f"{graph.origin.file}: {error}") from None
    if options.undirected and not graph.origin.symmetric:
        graph = _both_ways(run, graph)
    return graph


def _meeting(run: Run, graph: Graph, condition: Condition) -> Graph:
    columns = graph.columns
    assert columns
    cells = columns.cells[columns.name_of(condition.column)]
    asked = np.zeros(len(cells) + 1, np.bool_)
    asked[columns.rows] = True
    without_row = condition.matches(run, cells.of([""]))
    meets = np.append(condition.matches(run, cells, asked[:-1]), without_row)[columns.rows]
    if (
        graph.m
        and condition.relation in ("=", "!=")
        and np.all(meets == (condition.relation != "="))
    ):
        seen = dict.fromkeys(cells[columns.rows[columns.rows >= 0][:1000]].tolist())
        examples = ", ".join(repr(value[:30]) for value in list(seen)[:5])
        problem = f"no arc has {condition.column}={condition.value}; some values are {examples}"
        graph.origin.notes.append(Note("no-match", None, problem).about(graph.origin.file or ""))
    return graph.with_only_arcs(run, meets)


def _both_ways(run: Run, graph: Graph) -> Graph:
    arcs = ArcBuffer(run, graph.origin.file or "")
    arcs.extend(csr.tails(run, graph.forward), graph.forward.heads, 2 * graph.m)
    arcs.columns = graph.columns and graph.columns.but()
    arcs.mirror()
    return arcs.graph(graph.labels, graph.origin)
