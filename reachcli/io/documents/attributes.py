"""Turn the attributes that a parser kept into the columns of arcs and the names of vertices."""

from collections.abc import Container

import numpy as np

from ...core.arrays import Bytes, Offsets
from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import TextLabels
from ...graph.table import ArcTable as ArcTable
from ...graph.table import Cells, find_column
from ...graph.values import Values
from ...support import memory
from ..options import Options
from ..relabel import named_by
from .store import Attribute, Attributes


def columns(
    run: Run, of_arcs: Attributes, rows: int, options: Options, numeric: Container[str]
) -> dict[str, Cells]:
    return {
        each.name: Cells(_cells(run, each, rows, options.null, each.name in numeric))
        for each in of_arcs.kept
    }


def named(
    run: Run, graph: Graph, ids: tuple[Bytes, Offsets], of_vertices: Attributes, options: Options
) -> Graph:
    """The graph as --labels names it. `ids` are in the order in which the parser met them."""
    if options.labels is None:
        return graph
    kept = {each.name: each for each in of_vertices.kept}
    name = find_column(options.labels, list(kept), False)
    values = _cells(run, kept[name] if name else Attribute(""), graph.n, options.null, False)
    return named_by(run, graph, options.labels, TextLabels(*ids), values, of_vertices.names())


def _cells(run: Run, attribute: Attribute, rows: int, null: bytes | None, numeric: bool) -> Values:
    chosen, text, offsets = attribute.finished(rows)
    chosen, values = np.asarray(chosen), Values(text, offsets, "number" if numeric else "text")
    if null and (missing := values.find(null)) is not None:
        chosen[chosen == missing] = -1
    chosen[chosen < 0] = len(values) - 1
    # A default is written once, and here it is spelled out for each row.
    memory.require(
        int(np.diff(offsets)[chosen].sum()) + 8 * rows, f"the values of {attribute.name}"
    )
    return values.take(chosen)
