"""The sampled rows of a table by column, and what those columns hold."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from operator import itemgetter

from ..scan import is_marker, is_measure

Cells = Sequence[bytes]
Pair = tuple[int, int]  # the columns of the tails and of the heads

# In a graph, heads recur as tails. Stray hits stay below this share of the labels on the smaller
# side, as when a user has the name of a group; even a tree or a citation graph is far above it.
NEXT_TO_NONE = 0.02
# Many labels are a quarter, or else this number, since a sample holds little of a large graph.
MANY = 10
# Columns further right are not looked at, since the pairs among them grow with the square.
MOST_COLUMNS = 24


def filled(cells: Cells) -> int:
    return len(cells) - cells.count(b"")


def cell_of(cells: Cells, column: int) -> bytes:
    return cells[column] if column < len(cells) else b""


def is_text(cell: bytes) -> bool:
    """Whether a cell in a further column could be another head, as the scanner judges it."""
    is_value = is_measure(cell) or cell.lower() in (b"", b"true", b"false")
    return not is_value and cell[:1] + cell[-1:] != b"{}"


class Body:
    def __init__(self, rows: Sequence[Cells]) -> None:
        self.rows = rows
        self.width = max(map(len, rows), default=0)
        self._least_width = min(map(len, rows), default=0)
        self._labels: dict[int, set[bytes]] = {}

    def column(self, column: int) -> list[bytes]:
        if column < self._least_width:
            return list(map(itemgetter(column), self.rows))
        return [cell_of(row, column) for row in self.rows]

    def labels(self, column: int) -> set[bytes]:
        """The distinct cells, without those that stand for a missing value."""
        if column not in self._labels:
            cells = set(self.column(column))
            self._labels[column] = cells - {b"", *filter(is_marker, cells)}
        return self._labels[column]

    def ends(self, pair: Pair) -> set[bytes]:
        return self.labels(pair[0]) | self.labels(pair[1])

    def arcs(self, pair: Pair) -> list[tuple[bytes, ...]]:
        return list(filter(all, zip(*map(self.column, pair), strict=True)))

    def further(self, pair: Pair) -> list[int]:
        return [column for column in range(min(self.width, MOST_COLUMNS)) if column not in pair]

    def first_used(self, header: Cells = ()) -> Pair:
        """The first two columns that are not empty throughout."""
        used = (c for c in range(self.width) if cell_of(header, c) or any(self.column(c)))
        tail, head = next(used, 0), next(used, None)
        return (0, 1) if head is None else (tail, head)

    def widths(self, pair: Pair) -> list[int]:
        """Count the cells of each row with an arc, without empty cells or {...} at its end."""
        (tail, head), least, widths = pair, max(pair) + 1, []
        if self.width == least:
            return [least]
        for row in self.rows:
            if (width := len(row)) >= least and row[tail] and row[head]:
                while width > least and row[width - 1][:1] + row[width - 1][-1:] in (b"", b"{}"):
                    width -= 1
                widths.append(width)
        return widths

    @cached_property
    def is_integral(self) -> bool:
        return b"".join(map(b"".join, self.rows)).replace(b"-", b"").isdigit()

    def are_integers(self, column: int) -> bool:
        return b"".join(self.labels(column)).isdigit()

    def are_numbers(self, column: int) -> bool:
        labels = self.labels(column)
        return bool(labels) and all(map(is_measure, labels))

    def has_text(self, column: int) -> bool:
        return any(map(is_text, self.labels(column)))

    def counts_rows(self, column: int) -> bool:
        """Whether the column is a running number."""
        cells = self.column(column)
        first = int(cells[0]) if cells and cells[0].isdigit() and len(cells[0]) < 19 else None
        return first is not None and all(b"%d" % k == cell for k, cell in enumerate(cells, first))

    def is_linked(self, pair: Pair) -> bool:
        """Whether more than next to no heads recur as tails."""
        tails, heads = map(self.labels, pair)
        return len(tails & heads) > NEXT_TO_NONE * min(len(tails), len(heads))

    def recurrence(self, pair: Pair) -> float:
        """The share of the labels that recur, if those are many, and otherwise 0."""
        tails, heads = map(self.labels, pair)
        both, fewer = tails & heads, min(len(tails), len(heads))
        if not both or len(both) < min(MANY, fewer / 4) or len(tails | heads) < 3:
            return 0
        # Dates and amounts recur too, and so do copies of a column and a few kinds of thing.
        if any(is_measure(cell) and not cell.lstrip(b"-").isdigit() for cell in sorted(both)[:3]):
            return 0
        arcs = self.arcs(pair)
        proper = {arc for arc in arcs if arc[0] != arc[1]}
        return len(both) / fewer if 2 * len(proper) > len(arcs) else 0

    def are_alike(self, pair: Pair) -> bool:
        """Whether two columns may hold one kind of label, as ids and small weights do not."""
        if not all(map(self.are_integers, pair)):
            return True
        low, high = sorted(max(map(float, self.labels(column))) for column in pair)
        return high <= 3 * low
