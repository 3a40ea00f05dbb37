"""An adjacency matrix as a table: a cell that is not zero is an arc from its row to its column.

Its rows are too wide for the scanner of edge lists, so the standard library splits them. Text
travels as Latin-1, which keeps every byte.
"""

from __future__ import annotations

import csv
import io
from array import array
from collections.abc import Iterator
from itertools import chain, islice

from ...core.run import Run
from ...graph.graph import Graph
from ...support.errors import InputError, shown, spelled
from ...support.memory import in_units
from ..dialect import COMMENTS, DELIMITER_NAMES, MAX_ROW, SEPARATORS
from ..documents.reading import Reading, whole_text
from ..options import Options
from ..tables.sample import Opening, Sample
from ..tables.scan import MAX_LABEL

Row = tuple[int, list[str]]  # a line's number and its cells

FIRST_ROWS = 14  # enough for titles, a header and some rows
# dependency-cruiser writes a severity in the place of `true` where a dependency breaks a rule.
_WORDS = dict.fromkeys(["", "-", "na", "nan", "false", "no"], 0.0)
_WORDS |= dict.fromkeys(["true", "yes", "x", "error", "warn", "info", "ignore"], 1.0)
_USUAL_ZEROS = frozenset(["0", "0.0", ""])


def recognise(opening: Opening) -> bool:
    if opening.table_options - {"delimiter"} or opening.name.endswith((".adj", ".adjlist")):
        return False
    rows = _first_rows(opening.sample, _separator(opening.sample, COMMENTS), COMMENTS)
    if not (found := _labelled_header(rows)):
        return False
    # pandas numbers the rows and the unnamed columns of an edge list in the same way.
    index, labels = found
    is_short = len(rows) - index - 1 <= len(labels)
    return labels[:2] != ["0", "1"] or (len(labels) > 2 and is_short)


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading = Reading(
        run, sample, options.but(delimiter=None, header=None, comments=None), "matrix"
    )
    comments, origin = options.table_comments, reading.origin
    separator = options.delimiter or _separator(sample, comments)
    origin.guesses["separator"] = DELIMITER_NAMES.get(separator) or shown(separator)
    table = _Table(sample.name, options)
    above = table.lay_out(_first_rows(sample, separator, comments))
    if above:
        origin.guesses["header"] = f"line {table.line}"
    if above > 1:
        origin.guesses["skipped"] = f"rows above line {table.line}"
    if list(table.places) == ["0", "1", "2"] and not options.format:
        raise table.fault(
            f"this table can be read in more than one way; pass {spelled('format', 'matrix')} if "
            f"it is an adjacency matrix, or {spelled('format', 'csv')} if its rows are arcs"
        )
    text = whole_text(sample.source)
    try:
        for table.line, cells in islice(_rows(text, separator, comments), above, None):
            table.add_row(cells)
    except InputError as error:
        raise InputError(error.problem, sample.name, error.line) from None
    table.finish(reading)
    return reading.graph()


class _Table:
    def __init__(self, file: str, options: Options) -> None:
        self.file, self.options, self.line = file, options, 1
        self.null = (options.null or b"").decode("latin-1")
        self.n, self.named_rows = 0, False
        self.places: dict[str, int] = {}  # of the labels; without a header, rows add theirs
        self.has_header = False
        self.done: set[int] = set()
        self.tails, self.heads = array("i"), array("i")
        self.values: list[float] = []

    def lay_out(self, rows: list[Row]) -> int:
        """Tell where the labels are. Returns how many rows come before the first of the matrix."""
        if not rows:
            return 0
        found = None if self.options.header is False else _labelled_header(rows)
        index, labels = found or (0, rows[0][1])
        self.line, first = rows[index]
        is_data = _are_values(first[1:], self.null) and (len(first) > 1 or _are_values(first))
        if not found and not (not is_data if self.options.header is None else self.options.header):
            self.named_rows = not _are_values(first[:1], self.null)
            self.n = len(first) - self.named_rows
            return 0
        below = rows[1][1] if len(rows) > 1 else first
        self.named_rows = bool(found) or not first[0] or not _are_values(below[:1], self.null)
        if not found and self.named_rows and len(below) == len(first):
            labels = first[1:]
        for label in _trimmed(labels):
            self._add_label(label)
        self.n, self.has_header = len(self.places), True
        return index + 1

    def add_row(self, cells: list[str]) -> None:
        tail, values = len(self.done), cells[self.named_rows :]
        if len(values) < self.n or any(values[self.n :]):
            raise self.fault(
                f"this row has {len(values):,} values, and the matrix {self.n:,} columns; "
                "give it one for each"
            )
        if self.named_rows and self.has_header:
            tail = self.places.get(cells[0], -1)
            if tail < 0 or tail in self.done:
                why = "is no column's" if tail < 0 else "is an earlier row's too"
                hint = "give rows and columns the same labels, once each"
                raise self.fault(f"the label {_shown(cells[0])} {why}; {hint}")
        elif tail == self.n:
            hint = (
                f"remove the rest, or pass {spelled('header', True)} if the first row names "
                "the columns"
            )
            raise self.fault(f"the matrix has {self.n:,} columns, but more rows; {hint}")
        elif not self.has_header:
            self._add_label(cells[0] if self.named_rows else str(tail + 1))
        self.done.add(tail)
        for head in [place for place, cell in enumerate(values) if cell not in _USUAL_ZEROS]:
            cell = values[head]
            value = _value(cell, self.null)
            if value is None:
                raise self.fault(
                    f"{_shown(cell)} is no number; if it means no arc, pass it to {spelled('null')}"
                )
            if value:
                self.tails.append(tail)
                self.heads.append(head)
                if self.options.wanted:
                    is_whole = cell.lower() in _WORDS or cell.lstrip("-").isdigit()
                    self.values.append(int(value) if is_whole else value)

    def finish(self, reading: Reading) -> None:
        if len(self.done) < self.n:
            raise self.fault(
                f"the matrix ends after {len(self.done):,} rows, but has {self.n:,} columns; "
                "make it square, or get a complete copy"
            )
        document, labels = reading.document, [label.encode("latin-1") for label in self.places]
        document.add_vertices(labels)
        rows = document.add_arcs([labels[v] for v in self.tails], [labels[v] for v in self.heads])
        for row, value in zip(rows, self.values, strict=False):
            document.of_arcs.assign(row, {"value": value})
        document.passed_over.add("layout as a matrix")

    def _add_label(self, label: str) -> None:
        if not 0 < len(label) <= MAX_LABEL or label in self.places:
            raise self.fault(
                f"the label {_shown(label)} is empty, too long or repeated; correct it"
            )
        self.places[label] = len(self.places)

    def fault(self, problem: str) -> InputError:
        return InputError(problem, self.file, self.line)


def _lines(text: bytes | bytearray, trimmed: str) -> Iterator[str]:
    file = io.TextIOWrapper(io.BytesIO(text), "latin-1", newline="")
    for number, line in enumerate(iter(lambda: file.readline(MAX_ROW + 1), ""), 1):
        if len(line) > MAX_ROW:
            problem = f"this row is longer than {in_units(MAX_ROW)}, which is the limit"
            raise InputError(f"{problem}; write the matrix as Matrix Market", line=number)
        yield line.strip(trimmed)


def _rows(text: bytes | bytearray, separator: bytes, comments: bytes) -> Iterator[Row]:
    """Yield the line number and the cells of each row that is neither empty nor a comment.

    A label may start with a comment mark. Such a line is a row if values follow the label.
    """
    marks, delimiter = tuple(comments.decode()), separator.decode()
    lines = _lines(text, " \r\n" if delimiter == " " else "")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if " " in (joined := "".join(cells)):
                cells = [cell.strip(" ") for cell in cells]
            is_row = len(cells) > 2 and cells[0] not in marks and _are_values(cells[1:3])
            if joined.strip(" ") and (is_row or not cells[0].startswith(marks)):
                yield reader.line_num, cells
    except csv.Error:
        problem = "a cell here is too long; look for a missing quote"
        raise InputError(problem, line=reader.line_num) from None


def _first_rows(sample: Sample, separator: bytes, comments: bytes) -> list[Row]:
    """A row that the sample may cut is left out."""
    try:
        rows = list(islice(_rows(sample.text, separator, comments), FIRST_ROWS + 1))
    except InputError:
        return []
    return rows if sample.whole or len(rows) == 1 else rows[:-1]


def _separator(sample: Sample, comments: bytes) -> bytes:
    """The one that sets most numbers apart."""

    def numbers(separator: bytes) -> int:
        rows = (cells[:100] for _, cells in _first_rows(sample, separator, comments))
        cells = chain.from_iterable(cells for cells in rows if len(cells) > 1)
        return sum(_value(cell) is not None for cell in cells)

    return max(SEPARATORS, key=numbers)


def _labelled_header(rows: list[Row]) -> tuple[int, list[str]] | None:
    """The place and the labels of a row that repeats the first column below it. R gives that row
    no corner. Most rows must agree with it, or under an empty corner one word, so that a damaged
    matrix is still one."""
    for index, (_, header) in enumerate(rows[:-1]):
        below = [cells for _, cells in rows[index + 1 :]]
        has_corner = len(header) >= len(below[0])
        labels = _trimmed(header[has_corner:])
        if len(labels) < 2 or len(header) < len(below[0]) - 1:
            continue
        full = [cells for cells in below if len(cells) > 2 and _are_values(cells[1:3])]
        if header[0][:1].isdigit() and _are_values(header[:1]):
            # It may as well be a weighted arc, a line of counts or an adjacency list.
            column = [cells[0] for cells in full if len(cells) == len(header) + 1]
            if len(column) == len(below) > 2 and column == labels[: len(column)]:
                return index, labels
        elif not header[0] or any(any(cells[1:]) for cells in full):
            named = {cells[0].lower() for cells in full} & {label.lower() for label in labels}
            if (len(named) > 1 or len(labels) > 3) and 2 * len(named) > len(below):
                return index, labels
            if not header[0] and not _are_values(list(named)):
                return index, labels
    return None


def _trimmed(cells: list[str]) -> list[str]:
    """Drop the empty cells that a spreadsheet may add at the end of a row."""
    return cells[: max((place + 1 for place, cell in enumerate(cells) if cell), default=0)]


def _value(cell: str, null: str = "") -> float | None:
    if cell == null:
        return 0.0
    try:
        return _WORDS[cell.lower()] if cell.lower() in _WORDS else float(cell.replace(",", "."))
    except ValueError:
        return None


def _are_values(cells: list[str], null: str = "") -> bool:
    return all(_value(cell, null) is not None for cell in cells)


def _shown(cell: str) -> str:
    return shown(cell.encode("latin-1"))
