"""The columns that arcs bring along from their input, and the input row of each arc."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core import csr
from ..core.arrays import Bytes, Flags, Ids, Offsets, Reals
from ..core.csr import Csr
from ..core.labels import measures, texts
from ..core.run import Run
from ..support.errors import ArgumentError, shown
from .labels import TextLabels, encode

if TYPE_CHECKING:
    from numpy.typing import NDArray

NO_IDS: Ids = np.empty(0, np.int32)


class Cells(TextLabels):
    """One column as text, with a cell for each row. An empty cell is a missing value.

    `numeric` says that the input declared it to hold numbers. `typed` gives the Arrow array that it
    came from, so that Parquet gets it back as it was.
    """

    may_be_empty = True

    def __init__(
        self,
        text: Bytes,
        offsets: Offsets,
        numeric: bool = False,
        typed: Callable[[], Any] | None = None,
    ) -> None:
        super().__init__(text, offsets)
        self.numeric, self.typed = numeric, typed

    def __reduce__(self) -> tuple[Any, ...]:
        return Cells, (self.text, self.offsets, self.numeric)

    @classmethod
    def joined(cls, parts: Iterable[TextLabels], numeric: bool = False) -> Cells:
        pieces, offsets, size = [np.empty(0, np.uint8)], [np.zeros(1, np.int64)], 0
        for part in parts:
            first, last = int(part.offsets[0]), int(part.offsets[-1])
            pieces.append(part.text[first:last])
            offsets.append(part.offsets[1:] + (size - first))
            size += last - first
        return cls(np.concatenate(pieces), np.concatenate(offsets), numeric)

    def picked(self, run: Run, rows: Ids) -> Cells:
        return Cells(*texts.take(run, self.text, self.offsets, rows), self.numeric)

    def blanked(self, null: bytes | None) -> Cells:
        """With the cells empty that hold just this text."""
        hits = TextLabels.of([null]).find_all(Run(), self) >= 0 if null else NO_IDS
        if not hits.any():
            return self
        rows = np.where(hits, len(self), np.arange(len(self))).astype(np.int32)
        cells = Cells.joined([self, Cells.of([""])], self.numeric).picked(Run(), rows)
        cells.typed = self.typed
        return cells

    def filled(self) -> Flags:
        return np.diff(self.offsets) > 0

    def numbers(self, run: Run) -> Reals:
        """The value of each cell, or NaN."""
        return measures.numbers(run, self.text, self.offsets)


class ArcColumns:
    """Arc i of a graph has row `rows[i]` of each of the `cells`, or -1 if it is no input arc."""

    def __init__(self, cells: Mapping[str, Cells], known: Iterable[str] = ()) -> None:
        self.cells = dict(cells)
        self.known = list(dict.fromkeys([*known, *cells]))  # with those that were not read
        self.by_place = False  # `known` are the columns of a table, in their order
        self.rows = NO_IDS
        self.ends = "source", "target"
        self.named = False  # the input had a header
        self.needs_header = False  # even where results have none, since it replaces the input
        self.real = False  # a matrix declared its values so, even if all are whole
        self.lone = NO_IDS, NO_IDS  # (vertices, rows) where a row has cells, but no head

    @property
    def names(self) -> list[str]:
        """The header of a table of these arcs."""
        return [*self.ends, *self.cells]

    def but(self, **changes: Any) -> ArcColumns:
        other = ArcColumns({})
        vars(other).update(vars(self), **changes)
        return other

    def name_of(self, given: str) -> str:
        """The column that a user means, which must have been read."""
        name = find_column(given, self.known, self.by_place)
        if name not in self.cells:
            there = ", ".join(shown(encode(each), 30) for each in self.known[:20])
            cure = f"choose from {there}" if there else "the arcs of this input have none"
            raise ArgumentError(f"there is no column {shown(encode(given))}; {cure}")
        return str(name)

    def only(self, given: Iterable[str], all: bool) -> ArcColumns | None:
        """These columns in this order, or `all`, and none twice for being an end of the arcs."""
        names = [self.name_of(name) for name in given]
        if not names and not all:
            return None
        cells = {name: self.cells[name] for name in (self.cells if all else names)}
        if self.by_place:
            return self.but(cells={k: v for k, v in cells.items() if k not in self.ends})
        ends = list(self.ends)
        for place in 0, 1:  # an attribute may be called `source`
            while ends[place] in cells:
                ends[place] += "_id"
        return self.but(cells=cells, ends=tuple(ends))

    def of_vertices(self, chosen: Flags, arcs: Flags) -> ArcColumns:
        """For the subgraph with these vertices and arcs."""
        vertices, rows = (part[chosen[self.lone[0]]] for part in self.lone)
        new_ids = np.cumsum(chosen, dtype=np.int32) - np.int32(1)
        return self.but(rows=self.rows[arcs], lone=(new_ids[vertices], rows))

    def rows_of(self, run: Run, graph: Csr, tails: Ids, heads: Ids) -> tuple[Ids, Ids, Ids]:
        """(tails, heads, rows): each pair once for each of its rows, or once with the row -1."""
        keys, wanted = _keys(csr.tails(run, graph), graph.heads), _keys(tails, heads)
        order = np.argsort(keys, kind="stable")
        keys = keys[order]
        first = np.searchsorted(keys, wanted)
        found = np.searchsorted(keys, wanted, "right") - first
        counts = np.maximum(found, 1)
        first[found == 0] = len(keys)
        places = np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        rows = np.append(self.rows[order], np.int32(-1))[places]
        return np.repeat(tails, counts), np.repeat(heads, counts), rows


def find_column(given: str, names: list[str], by_place: bool) -> str | None:
    """The column of this name, where case counts only if it must, or at this position from 1.

    >>> find_column("KIND", ["a", "kind"], True), find_column("1", ["a", "kind"], True)
    ('kind', 'a')
    """
    if given in names:
        return given
    if by_place and given.isdecimal() and len(given) < 10 and 0 < int(given) <= len(names):
        return names[int(given) - 1]
    return next((name for name in names if name.lower() == given.lower()), None)


def _keys(tails: Ids, heads: Ids) -> NDArray[np.int64]:
    keys: NDArray[np.int64] = np.asarray(tails, np.int64) << 32 | np.asarray(heads)
    return keys
