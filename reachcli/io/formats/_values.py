"""The values of a matrix as columns of its arcs, and back."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Flags, Ids, Offsets
from ...core.labels import measures
from ...core.run import Run
from ...graph.table import NO_IDS, ZERO, ArcTable, Cells, in_use
from ...graph.values import NUMBERS, Values
from ...support.errors import OutputError, shown, spelled
from ..collect import ArcBuffer


def settle(arcs: ArcBuffer, symmetry: str, zeros: Sequence[Offsets]) -> None:
    """Add the other half of a symmetric matrix, and mark the `zeros`, which are rows of `arcs`."""
    if not arcs.table:
        arcs.attach(ArcTable({}, NO_IDS))
    entries = arcs.count
    if symmetry != "general":
        arcs.mirror()
    assert arcs.table
    arcs.table = _settled(arcs.table, entries, symmetry)
    if zeros:
        rows = np.concatenate(zeros).astype(np.int32)
        # The other half may have rows of its own.
        arcs.table = marked(arcs.table, np.append(rows, rows + entries))


def marked(table: ArcTable, rows: Ids) -> ArcTable:
    """Add a column to the table that marks these ascending rows as stored zeros."""
    marks = Cells(Values.of(["true"]), rows, np.zeros_like(rows))
    return table.but(columns={**table.columns, ZERO: marks})


def zero_entries(table: ArcTable) -> Flags | None:
    """Which arcs are stored zeros, if the table is a matrix's."""
    if ZERO in table.columns:
        return table.column(ZERO)[0] >= 0
    is_numeric = all(cells.values.type in NUMBERS for cells in table.columns.values())
    if not is_numeric or list(table.columns) not in (["value"], ["value", "imaginary"]):
        return None
    return np.asarray(np.all([table.numbers(name) == 0 for name in table.columns], axis=0))


def _settled(table: ArcTable, entries: int, symmetry: str) -> ArcTable:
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
        raise OutputError(
            f"a matrix holds one column; name it with {spelled('keep')}, or write CSV"
        )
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
