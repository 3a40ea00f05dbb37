"""Turn the attributes that a parser kept into the tables of arcs and of vertices.

The columns are sparse and hold each distinct value once, so memory follows the cells that exist.
"""

from __future__ import annotations

import re
from typing import Literal

import numpy as np

from ...core.arrays import Flags, Ids
from ...core.labels import texts
from ...core.run import Run
from ...graph.labels import TextLabels
from ...graph.spellings import SpellingError
from ...graph.table import NO_IDS, ArcTable, Cells, Table
from ...graph.values import EXACT_FLOATS, Type, Values
from ..options import Wanted
from .store import Attribute, Document

# What the declarations of GraphML, GEXF and our GML add to the kind of the values.
_DECLARED: dict[str, Type] = {"float": "real", "double": "real", "boolean": "boolean"}
_LITERAL = re.compile(rb"(?s)[\[{].*|true|false|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?")


def arc_table(document: Document) -> ArcTable:
    """Return the attributes of a document's arcs as a table, with `rows` still empty."""
    columns = {each.name: _cells(each, document, "edge") for each in document.of_arcs.kept}
    return ArcTable(columns, NO_IDS, document.of_arcs.names())


def vertex_table(
    document: Document, wanted: Wanted, ids: Ids, spent: str | None, null: bytes | None
) -> Table:
    """Return the wanted attributes of a document's vertices as a table.

    `ids` are the vertices in the parser's order. The attribute named `spent` is left out, because
    it has become the labels.
    """
    columns = {
        each.name: _cells(each, document, "node").without(null)
        for each in document.of_vertices.kept
        if each.name in wanted and each.name != spent
    }
    rows = np.empty(len(ids), np.int32)
    rows[np.asarray(ids)] = np.arange(len(ids), dtype=np.int32)
    return Table(columns, rows, [name for name in document.of_vertices.names() if name != spent])


def _cells(attribute: Attribute, document: Document, owner: str) -> Cells:
    declared = document.layout.get(f"{owner} {attribute.name}", "").lower()
    kind: Type | Literal["number"] | None = attribute.type
    if kind != "json":
        kind = _DECLARED.get(declared, kind)
    logged, choices, text, offsets = map(np.asarray, attribute.finished())
    rows, last = np.unique(logged[::-1], return_index=True)  # the last entry of a row holds
    choices = choices[::-1][last]
    used, codes = np.unique(choices[choices >= 0], return_inverse=True)
    spelled = TextLabels(*texts.take(Run(), text, offsets, used >> 1))
    return Cells(_typed(spelled, kind, used % 2 == 1), rows[choices >= 0], codes.astype(np.int32))


def _typed(spelled: TextLabels, kind: Type | Literal["number"] | None, bare: Flags) -> Values:
    """Values that are not of their declared type are text, so that no comparison passes over them
    in silence. `bare` flags those that the file does not give as text."""
    values = Values(spelled.text, spelled.offsets, kind)
    if kind in ("number", "real") and values.integers is None:
        if not _all_match(values, np.isnan(values.numbers), rb"(?i)[-+]?nan"):
            kind = "text"
        elif not _all_match(values, np.abs(values.numbers) >= EXACT_FLOATS, rb".*[^-\d].*"):
            kind = "json"  # no other type holds so long an integer
    elif kind == "boolean":
        try:
            _ = values.truths
        except SpellingError:
            kind = "text"
    elif kind is None and not values.filled.all():
        kind = "text"
    if kind == "json":
        for index in _where(bare).tolist():
            bare[index] = bool(_LITERAL.fullmatch(values.raw(index)))
        return Values(values.text, values.offsets, kind, bare)
    return values if kind == values.declared else Values(values.text, values.offsets, kind)


def _all_match(values: Values, chosen: Flags, pattern: bytes) -> bool:
    return all(re.fullmatch(pattern, values.raw(index)) for index in _where(chosen).tolist())


def _where(flags: Flags) -> Ids:
    return np.flatnonzero(flags).astype(np.int32)
