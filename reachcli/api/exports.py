"""Graphs for SciPy and NetworkX, and attributes from frames. Each library loads on first use."""

from typing import Any

import numpy as np

from ..core import csr
from ..core.run import Run
from ..graph.graph import Graph, text_labels
from ..graph.labels import TextLabels, listed
from ..graph.table import Cells, Table
from ..graph.values import Values
from ..support.errors import ArgumentError


def to_scipy(graph: Graph, weight: str | None) -> Any:
    from scipy.sparse import coo_array

    entries = np.ones(graph.m, np.int64) if weight is None else graph.column(weight)
    return coo_array((entries, tuple(graph.arcs())), shape=(graph.n, graph.n)).tocsr()


def to_networkx(graph: Graph) -> Any:
    import networkx

    repeats = csr.distinct(Run(), graph.forward).m < graph.m
    result, labels = networkx.MultiDiGraph() if repeats else networkx.DiGraph(), graph.labels[:]
    result.add_nodes_from(zip(labels.tolist(), _dicts(graph.vertex_table, graph.n), strict=True))
    tails, heads = (labels[ids].tolist() for ids in graph.arcs())
    result.add_edges_from(zip(tails, heads, _dicts(graph.arc_table, graph.m), strict=True))
    return result


def _dicts(table: Table | None, count: int) -> list[dict[str, Any]]:
    """The cells of each item that are not null."""
    dicts: list[dict[str, Any]] = [{} for _ in range(count)]
    for name, cells in table.columns.items() if table else ():
        assert table
        values = _objects(cells.values)
        for item, code in zip(*(part.tolist() for part in table.filled(name)), strict=True):
            dicts[item][name] = values[code]
    return dicts


def _objects(values: Values) -> list[Any]:
    """Numbers and truths in Python's types, and all else as it is spelled."""
    if values.type == "integer" and values.integers is not None:
        return list(values.integers.tolist())
    if values.type in ("real", "boolean"):
        return list((values.numbers if values.type == "real" else values.truths).tolist())
    return list(values)


def table_of(frame: Any) -> tuple[TextLabels, Table]:
    """(The first column, the others) of a dict of columns, or of a frame of any library."""
    if hasattr(frame, "__arrow_c_stream__") and not hasattr(frame, "keys"):
        import pyarrow

        frame = pyarrow.table(frame).to_pydict()
    if not hasattr(frame, "keys") or not len(frame.keys()):
        raise ArgumentError("the table has no columns; pass a file, a frame or a dict of lists")
    first, *others = frame.keys()
    labels = text_labels(listed(frame[first], "the first column"))
    if not np.all(np.diff(labels.offsets)):
        raise ArgumentError(f"the first column, {first!r}, lacks a label; fill it in")
    columns = {str(name): Cells(_values(frame[name], name, len(labels))) for name in others}
    return labels, Table(columns, np.arange(len(labels), dtype=np.int32), [*columns])


def _values(column: Any, name: object, count: int) -> Values:
    if isinstance(column, str) or not hasattr(column, "__len__") or len(column) != count:
        raise ArgumentError(f"the column {name!r} is not {count:,} cells; give one for each label")
    cells = [None if _is_null(cell) else cell for cell in column]
    is_text = all(isinstance(cell, str | None) for cell in cells)
    spelled = TextLabels.of(["" if cell is None else str(cell) for cell in cells])
    return Values(spelled.text, spelled.offsets, "text" if is_text else None)


def _is_null(cell: object) -> bool:
    return not isinstance(cell, str) and str(cell) in ("None", "nan", "<NA>", "NaT")
