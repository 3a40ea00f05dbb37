"""The typed columns that go with a graph's arcs, or with its vertices.

A table keeps the rows of its input as they are, and an array that gives each arc or vertex its
row. So choosing, repeating or reordering arcs changes that one array, and copies no cell.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ..core import csr
from ..core.arrays import Flags, Ids, Reals
from ..core.csr import Csr
from ..core.run import Run
from ..support.errors import ArgumentError, shown
from .labels import encode
from .spellings import SpellingError
from .values import Values

if TYPE_CHECKING:
    from numpy.typing import NDArray

NO_IDS: Ids = np.empty(0, np.int32)
# The column that marks the stored zeros of a matrix whose values were left behind.
ZERO = "stored_zero"


@dataclass(frozen=True, eq=False)
class Cells:
    """One column. Row r holds `values[r]`, where empty text is null.

    If most rows are null, or values repeat, only the ascending `rows` have a cell. Their `codes`
    say which of the values each holds, and then empty text is a value like any other.
    """

    values: Values
    rows: Ids | None = None
    codes: Ids = field(default_factory=NO_IDS.copy)

    def at(self, rows: Ids) -> Ids:
        """Which of the values each of these rows holds, or -1 for null. The row -1 is null."""
        if self.rows is None:
            return np.where(np.append(self.values.filled, False)[rows], rows, np.int32(-1))
        found = np.searchsorted(self.rows, rows)
        found[np.append(self.rows, -2)[found] != rows] = -1
        return np.append(self.codes, np.int32(-1))[found]

    def listed(self) -> tuple[Ids, Ids]:
        """(rows, codes) of the cells that are not null."""
        if self.rows is not None:
            return self.rows, self.codes
        rows = np.flatnonzero(self.values.filled).astype(np.int32)
        return rows, rows

    def without(self, null: bytes | None) -> Cells:
        """Return these cells, with null in the place of each that holds exactly the text `null`."""
        values = self.values.without(null)
        if self.rows is None or values is self.values:
            return replace(self, values=values)
        stays = (values.filled == self.values.filled)[self.codes]
        return Cells(values, self.rows[stays], self.codes[stays])


@dataclass(frozen=True, eq=False)
class Table:
    """Item i, which is an arc or a vertex, has row `rows[i]` of each column, or -1 for all nulls.

    >>> table = Table({"size": Cells(Values.of(["7", "", "2.5"]))}, np.int32([2, 1, 0, -1]))
    >>> table.numbers("Size").tolist()
    [2.5, nan, 7.0, nan]
    """

    columns: Mapping[str, Cells]
    rows: Ids
    known: Sequence[str] = ()  # all that the input has, of which only some may have been read
    by_position: bool = False  # `known` are in the input's order, so a number can name one

    def but(self, **changes: Any) -> Self:
        return replace(self, **changes)

    def taken(self, items: Ids | Flags) -> Self:
        """The table of these items."""
        return self.but(rows=self.rows[np.asarray(items)])

    def name_of(self, given: str) -> str:
        """The column that a user means, which must have been read."""
        known = list(dict.fromkeys([*self.known, *self.columns]))
        name = find_column(given, known, self.by_position)
        if name is None or name not in self.columns:
            there = ", ".join(shown(encode(each), 30) for each in known[:20])
            hint = f"choose from {there}" if there else "this input has none"
            if name is not None:
                hint = "it was not kept, so read the graph with it among those to keep"
            raise ArgumentError(f"there is no column {shown(encode(given))}; {hint}")
        return name

    def column(self, given: str) -> tuple[Ids, Values]:
        """(codes, values): item i has `values[codes[i]]`, or null for the code -1."""
        cells = self.columns[self.name_of(given)]
        return cells.at(self.rows), cells.values

    def filled(self, name: str) -> tuple[Ids, Ids]:
        """(items, codes) of the cells that are not null, in time that follows their number."""
        rows, codes = self.columns[name].listed()
        which, items = _matches(*self._by_row, rows)
        return items, codes[which]

    def cell(self, given: str, item: int) -> str:
        """Return the text of one cell, for use in a message."""
        codes, values = self.column(given)
        return str(values[int(codes[item])]) if codes[item] >= 0 else ""

    def numbers(self, given: str) -> Reals:
        """For each item, or NaN for null. A `SpellingError` has the index of an item."""
        codes, values = in_use(*self.column(given))
        try:
            return np.append(values.numbers, np.nan)[codes]
        except SpellingError as error:
            raise SpellingError(int(np.argmax(codes == error.index)), error.hint) from None

    def finite_numbers(self, given: str) -> tuple[Reals, int | None, str]:
        """(the numbers, an item that has none if there is such, what that one should have)."""
        try:
            numbers = self.numbers(given)
        except SpellingError as error:
            return np.empty(0), error.index, error.hint
        finite = np.isfinite(numbers)
        return numbers, None if finite.all() else int(finite.argmin()), "a finite number"

    def only(self, given: Iterable[str], all: bool) -> Self | None:
        """Keep only the given columns, in that order, or every column if `all`.

        None if none is wanted.
        """
        names = [self.name_of(name) for name in given]
        if not names and not all:
            return None
        return self.but(columns=self.columns if all else {k: self.columns[k] for k in names})

    @cached_property
    def _by_row(self) -> tuple[Ids, Ids]:
        order = np.argsort(self.rows, kind="stable").astype(np.int32)
        return self.rows[order], order


@dataclass(frozen=True, eq=False)
class ArcTable(Table):
    """The columns of the arcs, and what else is needed to write the input table back."""

    ends: tuple[str, str] = ("source", "target")  # the names of the tails' and the heads' columns
    has_header: bool = False
    # (vertices, rows) where a row has a tail and cells, but no head.
    lone: tuple[Ids, Ids] = (NO_IDS, NO_IDS)

    @property
    def names(self) -> list[str]:
        """The header of a table of these arcs."""
        return [*self.ends, *self.columns]

    def only(self, given: Iterable[str], all: bool) -> Self | None:
        """Keep only the given columns, and see that none shares its name with an end's column."""
        table = super().only(given, all)
        if table is None:
            return None
        if self.by_position:
            return table.but(columns={k: v for k, v in table.columns.items() if k not in self.ends})
        ends = list(self.ends)
        for index in 0, 1:  # an attribute may be called `source`
            while ends[index] in table.columns:
                ends[index] += "_id"
        return table.but(ends=tuple(ends))

    def of_vertices(self, chosen: Flags, arcs: Flags) -> Self:
        """Return the table for the subgraph that has only the flagged vertices and arcs."""
        vertices, rows = (part[chosen[self.lone[0]]] for part in self.lone)
        new_ids = np.cumsum(chosen, dtype=np.int32) - np.int32(1)
        return self.but(rows=self.rows[arcs], lone=(new_ids[vertices], rows))

    def rows_of(self, run: Run, graph: Csr, tails: Ids, heads: Ids) -> tuple[Ids, Ids, Ids]:
        """(tails, heads, rows): each pair once for each of its rows, or once with the row -1."""
        keys = arc_keys(csr.tails(run, graph), graph.heads)
        order = np.argsort(keys, kind="stable")
        pairs, rows = _matches(keys[order], self.rows[order], arc_keys(tails, heads), always=True)
        return np.asarray(tails)[pairs], np.asarray(heads)[pairs], rows


def in_use(codes: Ids, values: Values) -> tuple[Ids, Values]:
    """The same column without the values that no item has, such as those of removed arcs."""
    used = np.zeros(len(values) + 1, np.bool_)
    used[codes] = True
    if np.all(used[:-1] | ~values.filled):
        return codes, values
    new_codes = np.append(np.cumsum(used[:-1], dtype=np.int32) - 1, -1).astype(np.int32)
    return new_codes[codes], values.take(np.flatnonzero(used[:-1]).astype(np.int32))


def find_column(given: str, names: Sequence[str], by_position: bool) -> str | None:
    """The column of this name, where case counts only if it must, or at this position from 1.

    >>> find_column("KIND", ["a", "kind"], True), find_column("1", ["a", "kind"], True)
    ('kind', 'a')
    """
    given = str(given)
    if given in names:
        return given
    if by_position and given.isdecimal() and len(given) < 10 and 0 < int(given) <= len(names):
        return names[int(given) - 1]
    alike = [name for name in names if name.lower() == given.lower()]
    if len(alike) > 1:
        raise ArgumentError(f"{given!r} could be {' or '.join(map(repr, alike))}; spell out which")
    return alike[0] if alike else None


def arc_keys(tails: Ids, heads: Ids) -> NDArray[np.int64]:
    """One number for each arc, to sort or to compare them by."""
    keys: NDArray[np.int64] = np.asarray(tails, np.int64) << 32 | np.asarray(heads)
    return keys


def _matches(
    keys: NDArray[Any], items: Ids, wanted: NDArray[Any], always: bool = False
) -> tuple[NDArray[np.intp], Ids]:
    """Join `wanted` to the ascending `keys`: (the index in `wanted`, the key's item) for each
    match. With `always`, one that matches nothing comes once, with the item -1."""
    first = np.searchsorted(keys, wanted)
    found = np.searchsorted(keys, wanted, "right") - first
    counts = np.maximum(found, always)
    which = np.repeat(np.arange(len(wanted)), counts)
    indices = np.arange(len(which)) + (first - np.cumsum(counts) + counts)[which]
    matched, real = np.full(len(which), -1, np.int32), found[which] > 0
    matched[real] = items[indices[real]]
    return which, matched
