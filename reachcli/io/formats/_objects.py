"""Print rows as JSON objects, one on each line."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Flags
from ...core.run import Run
from ...graph.labels import NumberLabels
from ...graph.values import NUMBERS, Values
from ..files.target import Target
from ..printing.columns import Column
from ..printing.markup import Markup, Part, filled, only_where
from ..printing.printer import JSON, JSON_NUMBER, VERBATIM
from ..printing.table_writer import TableWriter

# Most readers of JSON round larger integers, so those go out as strings.
MAX_EXACT = 2**53


class ObjectWriter(TableWriter):
    def __init__(
        self,
        run: Run,
        target: Target,
        names: Sequence[str],
        *,
        as_array: bool,
    ) -> None:
        super().__init__(run, target)
        self._markup, self._as_array = Markup(run, self._take, "JSON"), as_array
        self._started = False
        self._keys = [self._markup.spelled(name, JSON) + b": " for name in names]

    def write(self, *columns: Column) -> None:
        parts: list[Part] = [b",\n{" if self._as_array else b"{"]
        for place, (key, column) in enumerate(zip(self._keys, columns, strict=True)):
            parts += self._member(b", " + key if place else key, column)
        self._markup.print(*parts, b"}" if self._as_array else b"}\n")

    def close(self, *, complete: bool) -> None:
        if complete and self._as_array:
            self.target.write(b"\n]\n" if self._started else b"[]\n")

    def _member(self, key: bytes, column: Column) -> list[Part]:
        labels, rows = column.labels, filled(column)
        cell = column, JSON
        if isinstance(labels, Values) and labels.type != "text":
            return self._typed(key, column, labels)
        quote = b'"' if isinstance(labels, NumberLabels) and is_inexact(labels) else b""
        if rows.all():
            return [key + quote, cell, quote]
        parts = [only_where(rows, key + quote), cell]
        parts += [only_where(rows, quote)] if quote else []
        return parts + _blanks(key, column, rows)

    def _typed(self, key: bytes, column: Column, values: Values) -> list[Part]:
        """Numbers, truths and JSON are printed as they are spelled, and all else as strings."""
        rows, ids = filled(column), np.asarray(column.part(0, len(column)))
        literal = np.full(len(values), values.type == "boolean")
        if values.literals is not None:
            literal = values.literals
        bare = np.append(literal, False)[ids]
        style = JSON_NUMBER if values.type in NUMBERS else JSON
        parts: list[Part] = [
            only_where(rows, key),
            (Column(np.where(bare, ids, -1), values.canonical), VERBATIM),
            (Column(np.where(bare, -1, ids), values.canonical), style),
        ]
        return parts + _blanks(key, column, rows)

    def _take(self, rows: bytes | memoryview) -> None:
        """The bracket of an array stands in the place of the first row's comma."""
        if self._as_array and not self._started:
            self._started = True
            rows = b"[" + bytes(rows[1:])
        self.target.write(rows)


def _blanks(key: bytes, column: Column, rows: Flags) -> list[Part]:
    """Return what to print for the cells outside `rows`.

    That is null, except that a column that was given as text tells empty text from null.
    """
    nulls = ~rows
    if isinstance(column.labels, Values) and column.labels.declared in ("text", "json"):
        nulls = np.asarray(column.part(0, len(column))) < 0
    empty = ~rows & ~nulls
    parts = [only_where(empty, key + b'""')] if empty.any() else []
    return [*parts, only_where(nulls, key + b"null")]


def is_inexact(labels: NumberLabels) -> bool:
    return bool(len(labels) and max(-labels[0], labels[len(labels) - 1]) >= MAX_EXACT)
