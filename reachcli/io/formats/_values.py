"""The values of a matrix as columns of its arcs, and back."""

from __future__ import annotations

import numpy as np

from ...core.labels import measures
from ...core.run import Run
from ...graph.table import ArcTable, Cells, in_use
from ...graph.values import Values
from ...support.errors import OutputError, shown


def settled(table: ArcTable, entries: int, symmetry: str) -> ArcTable:
    """Spell the values plainly, and give the arcs after the `entries` those of the other half."""
    columns, rows = {}, table.rows.copy()
    signed = symmetry in ("skew-symmetric", "hermitian")
    for name, cells in table.columns.items():
        given = cells.values
        halves = [False, symmetry != "hermitian" or name == "imaginary"] if signed else [False]
        spelled = (
            Values(*measures.respelled(given.text, given.offsets, minus)) for minus in halves
        )
        columns[name] = Cells(Values.joined(spelled, given.declared))
        if signed:
            rows[entries:] = table.rows[entries:] + len(given)
    return table.but(columns=columns, rows=rows)


def field_of(table: ArcTable) -> str:
    """The word for Matrix Market's banner. Every arc must have a number."""
    if not table.columns:
        return "pattern"
    if len(table.columns) > 1 and list(table.columns) != ["value", "imaginary"]:
        raise OutputError("a matrix holds one column; name it with --keep, or write CSV")
    if table.rows.min(initial=0) < 0:
        raise OutputError("new arcs have no value, which a matrix needs; write CSV")
    for name in table.columns:
        codes, values = in_use(*table.column(name))
        unread = np.isnan(measures.numbers(Run(), values.text, values.offsets))
        for code in np.unique(codes[np.append(unread, True)[codes]]).tolist():
            cell = values.raw(code) if code >= 0 else b""
            if cell.lower().lstrip(b"+-") != b"nan":
                raise OutputError(
                    f"the column {name!r} holds {shown(cell)}, and a matrix only numbers; write CSV"
                )
    if len(table.columns) > 1:
        return "complex"
    return "real" if values.type == "real" or values.integers is None else "integer"
