"""A condition on one column, as `--where` takes it, and the items of a table that meet it."""

from __future__ import annotations

import csv
import operator
import re
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np

from ..core.arrays import Flags, Ids
from ..core.labels import measures
from ..core.run import Run
from ..support.errors import ArgumentError, shown, spelled
from .labels import TextLabels
from .spellings import SpellingError
from .table import Table, in_use
from .values import EXACT_FLOATS, NUMBERS, Values

Relation = Callable[[Any, Any], Any]

_ORDERS: dict[str, Relation] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Condition:
    """
    >>> from .table import Cells
    >>> table = Table({"size": Cells(Values.of(["9.5", "1e1", ""]))}, np.int32([0, 1, 2]))
    >>> Condition("size >= 10").matches(table).tolist()
    [False, True, False]
    """

    def __init__(self, given: str) -> None:
        parts = re.fullmatch(r"(?s)(.+?)(!=|<>|<=|>=|==|=|<|>)(.*)", str(given))
        if not parts or not parts[1].strip():
            raise ArgumentError(
                f"{given!r} is no condition; give a column, one of = != < <= > >= and a value, "
                "in quotes for the shell, as in 'size>=10'"
            )
        self.given, self.column, self.value = given, parts[1].strip(), parts[3].strip()
        self.relation = {"==": "=", "<>": "!="}.get(parts[2], parts[2])
        self._bound = self.value.strip("'\"")
        if self.relation in _ORDERS and not _is_number(self._bound) and not _is_time(self._bound):
            raise ArgumentError(
                f"{given!r} compares with {self.value!r}; give a number, or a date such "
                "as 2024-01-31 or 2024-01-31T09:30"
            )

    @property
    def choices(self) -> list[str]:
        """The values that `=` and `!=` list, between commas."""
        listed = next(csv.reader([self.value.replace("\n", " ")], skipinitialspace=True))
        quoted = len(self.value) > 1 and self.value[0] == self.value[-1] == "'"
        return [self._bound] if quoted else [choice.strip() for choice in listed] or [""]

    def matches(self, table: Table) -> Flags:
        """Flag the items that meet the condition.

        Null is neither less nor more than anything, and equals empty text.
        """
        codes, values = table.column(self.column)
        if self.relation not in _ORDERS:
            wanted = list(dict.fromkeys([self.value, *self.choices]))
            equal: Flags = np.append(_equal(values, wanted), "" in wanted)[codes]
            return equal if self.relation == "=" else ~equal
        codes, values = in_use(codes, values)
        try:
            return np.append(_compared(values, _ORDERS[self.relation], self._bound), False)[codes]
        except SpellingError as error:
            row = int(table.rows[np.argmax(codes == error.index)])
            raise ArgumentError(
                f"row {row + 1:,} of the data has {shown(values.raw(error.index))} in the column "
                f"{self.column!r}; write {error.hint}, or pass it to {spelled('null')} if it "
                "stands for no "
                "value"
            ) from None

    def unmatched(self, table: Table) -> list[str]:
        """The values of `=` or `!=` that no item has."""
        if self.relation in _ORDERS:
            return []
        values = in_use(*table.column(self.column))[1]
        if _equal(values, [self.value]).any():
            return []
        return [each for each in self.choices if each and not _equal(values, [each]).any()]

    def refuse_near_miss(self, table: Table, choice: str) -> None:
        """A value that no item has is a mistake if it would match in another case or as a glob."""
        values = in_use(*table.column(self.column))[1].distinct()[0]
        if close := [each for each in values.suggest(choice) if each.lower() == choice.lower()]:
            hint = f"did you mean {close[0]!r}?"
        elif set(choice) & set("*?[") and len(close := list(values[values.matching(choice)[:1]])):
            hint = f"a condition takes no glob, so list the values, such as {close[0]!r}"
        else:
            return
        raise ArgumentError(f"no cell of {self.column!r} is {choice!r}; {hint}")


def _equal(values: Values, wanted: list[str]) -> Flags:
    """Which are one of those wanted: by their meaning where they have one, and else as text."""
    found: Flags = np.asarray(TextLabels.of(wanted).find_all(Run(), values)) >= 0
    if "" in wanted:
        found |= ~values.filled
    for choice in filter(None, wanted):
        with suppress(SpellingError):
            if values.type == "boolean":
                found |= values.filled & (values.truths == Values.of([choice]).truths[0])
            elif _is_number(choice) if values.type in NUMBERS else values.type == "time":
                found |= _compared(values, operator.eq, choice)
            elif values.literals is not None:
                found |= _equal_literals(values, choice)
    return found


def _equal_literals(values: Values, choice: str) -> Flags:
    """Among values of several types, a number or a truth still counts in any spelling."""
    assert values.literals is not None
    if _is_number(choice):
        same = measures.numbers(Run(), values.text, values.offsets) == Values.of([choice]).numbers
    else:
        same = np.asarray(TextLabels.of([choice.lower()]).find_all(Run(), values)) >= 0
    return np.asarray(same & values.literals)


def _compared(values: Values, holds: Relation, bound: str) -> Flags:
    found: Flags
    if _is_number(bound):
        number = float(Values.of([bound]).numbers[0])
        found = holds(values.numbers, number)
        if EXACT_FLOATS <= abs(number) < np.inf:  # such as nanoseconds, which floats round
            ties: Ids = np.flatnonzero(values.numbers == number).astype(np.int32)
            with suppress(ArithmeticError):  # grouped digits are a spreadsheet's, and so a float's
                found[ties] = [holds(_exact(cell), _exact(bound)) for cell in values[ties]]
        return np.asarray(found)
    time = Values.of([bound]).times
    with np.errstate(invalid="ignore"):
        if ":" in bound:
            found = holds(values.times.instants, time.instants[0])
        else:  # a bare date stands for its whole day
            found = holds(values.times.days, time.days[0])
    return np.asarray(found & values.filled)


def _is_number(text: str) -> bool:
    cell = TextLabels.of([text])
    return not np.isnan(measures.numbers(Run(), cell.text, cell.offsets)[0])


def _is_time(text: str) -> bool:
    try:
        return not np.isnan(Values.of([text]).times.days[0])
    except SpellingError:
        return False


def _exact(number: str) -> Decimal:
    return Decimal(number.lower().replace("d", "e"))
