"""The values of a matrix as columns of its arcs, and back."""

from __future__ import annotations

import numpy as np

from ...core.labels import measures, texts
from ...core.run import Run
from ...graph.arc_columns import ArcColumns, Cells
from ...support.errors import OutputError, shown


def settled(columns: ArcColumns, entries: int, symmetry: str) -> ArcColumns:
    """Spell the values plainly, and give the arcs after the `entries` those of the other half."""
    cells, rows = {}, columns.rows.copy()
    signed = symmetry in ("skew-symmetric", "hermitian")
    for name, given in columns.cells.items():
        halves = [False, symmetry != "hermitian" or name == "imaginary"] if signed else [False]
        spelled = (Cells(*measures.respelled(given.text, given.offsets, minus)) for minus in halves)
        cells[name] = Cells.joined(spelled, numeric=True)
        if signed:
            rows[entries:] = columns.rows[entries:] + len(given)
    return columns.but(cells=cells, rows=rows)


def field_of(run: Run, columns: ArcColumns | None) -> str:
    """The word for Matrix Market's banner. Every arc must have a number."""
    if not columns or not columns.cells:
        return "pattern"
    if len(columns.cells) > 1 and list(columns.cells) != ["value", "imaginary"]:
        raise OutputError("a matrix holds one column; name it with --keep, or write CSV")
    if columns.rows.min(initial=0) < 0:
        raise OutputError("new arcs have no value, which a matrix needs; write CSV")
    whole = not columns.real
    for name, cells in columns.cells.items():
        used = cells.picked(run, columns.rows)
        for row in np.flatnonzero(np.isnan(used.numbers(run))).tolist():
            if used.raw(row).lower().lstrip(b"+-") != b"nan":
                raise OutputError(
                    f"the column {name!r} holds {shown(used.raw(row))}, and a matrix only "
                    "numbers; write CSV"
                )
        whole = whole and bool(
            np.all(texts.integers(run, used.text, used.offsets)[1] == texts.FITS)
        )
    return "complex" if len(columns.cells) > 1 else "integer" if whole else "real"
