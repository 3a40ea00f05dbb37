"""Guess a table's separator: the first that splits all sampled arc rows."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...dialect import ARCS, BLANKS, SEPARATORS, TAB, Dialect
from ..sample import Sample
from ..scan import Row, is_measure


def is_integer(cell: bytes) -> bool:
    return cell.removeprefix(b"-").isdigit()


def dialect_for(sample: Sample, separator: bytes, comments: bytes) -> Dialect:
    dialect = Dialect(ARCS, separator, comments)
    dialect.brackets = separator == BLANKS and b"(" in sample.text
    return dialect


class Splits:
    """The sample's rows under each separator that occurs in it."""

    def __init__(self, sample: Sample, comments: bytes) -> None:
        self.text = sample.text
        self.rows = {
            separator: sample.rows(dialect_for(sample, separator, comments))
            for separator in SEPARATORS
            if separator == BLANKS or separator in sample.text
        }
        self._at = {key: {row.start: row for row in rows} for key, rows in self.rows.items()}

    def choose(self, candidates: Sequence[bytes], titles: Callable[[list[Row]], int]) -> bytes:
        """`titles` counts the rows above a header, which need not split."""
        counts = {}  # the rows that a separator splits, and the arc rows that it does not
        for separator in filter(self.rows.__contains__, candidates):
            rows = self.rows[separator]
            if not rows and self.rows[BLANKS]:  # nothing but empty cells
                return separator
            rows = rows[titles(rows) :]
            if not any(self._splits(separator, row) for row in rows):
                continue
            others = [row for row in rows if len(row.cells) < 2]
            counts[separator] = len(rows) - len(others), sum(map(self._is_arc, others))
            if not counts[separator][1] and separator != BLANKS:
                return BLANKS if separator == TAB and self._mixes_blanks(rows) else separator
        by_blanks, missed = counts.pop(BLANKS, (0, 1))
        best = max(counts, key=lambda separator: counts[separator][0], default=BLANKS)
        split, unsplit = counts.get(best, (0, 0))
        if not split:
            return BLANKS if BLANKS in candidates else candidates[0]
        if missed:
            return best if split >= by_blanks or best == TAB else BLANKS
        return best if split >= unsplit and self._blanks_cut_labels(best) else BLANKS

    def _is_arc(self, row: Row) -> bool:
        twins = (rows.get(row.start) for rows in self._at.values())
        return any(twin and not twin.fault and sum(map(bool, twin.cells)) > 1 for twin in twins)

    def _splits(self, separator: bytes, row: Row) -> bool:
        """Not if, read by another separator, it lies in quotes, brackets, a comment or a weight."""
        if len(row.cells) < 2:
            return False
        line = self.text[row.start : row.end]
        if separator == BLANKS or (separator == TAB and b'"' not in line):
            return True
        for other, rows in self._at.items():
            twin = rows.get(row.start)
            if other == separator or not twin or twin.fault or len(twin.cells) < 2:
                continue
            if other == BLANKS and separator == TAB:
                continue
            if not any(
                separator in cell
                and not twin.quoted[column]
                and not (cell.startswith(b"{") and cell.endswith(b"}"))
                and not (other == BLANKS and _only_in_brackets(separator, cell))
                and not (column > 1 and separator == b"," and _is_weight(cell))
                for column, cell in enumerate(twin.cells)
            ):
                return False
        return True

    def _mixes_blanks(self, rows: list[Row]) -> bool:
        """Whether tabs and spaces both stand between numbers. A header may come first."""
        twins = [self._at[BLANKS].get(row.start) for row in rows]
        pairs = [(row.cells, twin.cells) for row, twin in zip(rows, twins, strict=True) if twin]
        if len(pairs) > 1 and not any(map(is_integer, pairs[0][1])):
            del pairs[0]
        if all(by_tabs == by_blanks for by_tabs, by_blanks in pairs) or not all(
            all(map(is_integer, cells[:2])) and all(map(is_measure, cells[2:]))
            for _, cells in pairs
        ):
            return False
        if any(b" " in cell for cells, _ in pairs for cell in cells[:2]):
            return not any(any(row.quoted) for row in rows)
        return {len(cells) for _, cells in pairs} == {2}

    def _blanks_cut_labels(self, separator: bytes) -> bool:
        """Blanks split every row. Is that only because the labels hold spaces?"""
        rows = [row.cells for row in self.rows[BLANKS] if len(row.cells) > 1]
        if all(is_measure(cell) and b"," not in cell for cells in rows for cell in cells[:2]):
            return False
        if separator == TAB:
            split = (row.cells for row in self.rows[TAB] if len(row.cells) > 1)
            return any(b" " in cell for cells in split for cell in cells[:2])
        dangling = any(cell.endswith(separator) for cells in rows for cell in cells[:2])
        return dangling or (len(set(map(len, rows))) > 1 and b"{" not in self.text)


def _only_in_brackets(separator: bytes, cell: bytes) -> bool:
    depth = 0
    for byte in cell:
        depth += (byte == ord("(")) - (byte == ord(")") and depth > 0)
        if byte == separator[0] and not depth:
            return False
    return not depth


def _is_weight(cell: bytes) -> bool:
    """0,5 or 1,000.5, but not the `5,` or `5,6,7` that ends a label and starts others."""
    return cell[-1:].isdigit() and cell.count(b",") == 1 and cell[:1] != b"," and is_measure(cell)
