"""`--where`: a condition on one column, and the rows that meet it."""

from __future__ import annotations

import csv
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from ..core.arrays import Flags, Reals
from ..core.labels import measures
from ..core.run import Run
from ..graph.arc_columns import Cells
from ..graph.labels import TextLabels, encode
from ..support.errors import ArgumentError, shown

_ORDERS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
# Floats hold every integer up to here.
EXACT_FLOATS = 2**53


class Condition:
    """
    >>> Condition("size >= 10").matches(Run(), Cells.of(["9.5", "1e1", ""])).tolist()
    [False, True, False]
    """

    def __init__(self, given: str) -> None:
        parts = re.fullmatch(r"(?s)(.+?)(!=|<>|<=|>=|==|=|<|>)(.*)", str(given))
        if not parts or not parts[1].strip():
            raise ArgumentError(
                f"--where is {given!r}; give a column, one of = != < <= > >= and a value, "
                "in quotes for the shell, as in --where 'size>=10'"
            )
        self.given, self.column, self.value = given, parts[1].strip(), parts[3].strip()
        self.relation = {"==": "=", "<>": "!="}.get(parts[2], parts[2])
        bound = Cells.of([self.value.strip("'\"")])
        self._number = float(bound.numbers(Run())[0])
        self._day, self._instant = (float(part[0]) for part in _instants(Run(), bound))
        if self.relation in _ORDERS and np.isnan(self._number) and np.isnan(self._day):
            raise ArgumentError(
                f"--where {given!r} compares with {self.value!r}; give a number, or a date such "
                "as 2024-01-31 or 2024-01-31T09:30"
            )

    def matches(self, run: Run, cells: Cells, asked: Flags | None = None) -> Flags:
        """For each row. Only the `asked` ones, if given, must hold something to compare."""
        if self.relation not in _ORDERS:
            equal = self.equals(run, cells)
            return equal if self.relation == "=" else ~equal
        if not np.isnan(self._number):
            values, bound, kind = cells.numbers(run), self._number, "a number as 1234.5"
        else:  # a bare date stands for its whole day
            days, instants = _instants(run, cells)
            whole_day = len(self.value.strip("'\"")) == len("2024-01-31")
            values, bound = (days, self._day) if whole_day else (instants, self._instant)
            kind = "a date as 2024-01-31"
        unfit = np.isnan(values) & cells.filled()
        for row in np.flatnonzero(unfit if asked is None else unfit & asked)[:1].tolist():
            raise ArgumentError(
                f"row {row + 1:,} of the data has {shown(cells.raw(row))} in the column "
                f"{self.column!r}; write {kind}, or pass it to --null if it stands for no value"
            )
        return self._compared(cells, values, bound)

    def equals(self, run: Run, cells: Cells) -> Flags:
        """Which cells are one of the values. Only declared numbers may be spelled otherwise."""
        listed = next(csv.reader([self.value.replace("\n", " ")], skipinitialspace=True))
        values = list(dict.fromkeys([self.value, *(value.strip() for value in listed)]))
        found = TextLabels.of(values).find_all(run, cells) >= 0
        if "" in values:
            found |= ~cells.filled()
        if cells.numeric:
            numbers = Cells.of(values).numbers(run)
            found |= np.isin(cells.numbers(run), numbers[np.abs(numbers) < EXACT_FLOATS])
        return found

    def _compared(self, cells: Cells, values: Reals, bound: float) -> Flags:
        holds = _ORDERS[self.relation]
        found: Flags = holds(values, bound)
        if EXACT_FLOATS <= abs(bound) < np.inf:  # such as nanoseconds, which floats round
            exact = _decimal(encode(self.value.strip("'\"")))
            for row in np.flatnonzero(values == bound).tolist():
                found[row] = holds(_decimal(cells.raw(row)), exact)
        return found


def _instants(run: Run, cells: Cells) -> tuple[Reals, Reals]:
    return measures.instants(run, cells.text, cells.offsets)


def _decimal(number: bytes) -> Decimal:
    return Decimal(number.decode().lower().replace("d", "e"))
