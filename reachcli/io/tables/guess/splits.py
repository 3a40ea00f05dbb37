"""The rows of a sample under each separator that it may have."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from ...dialect import BLANKS, SEPARATORS, TAB, Dialect
from ...options import Options
from ..plan import Reason
from ..sample import SAMPLE_ROWS, Sample
from ..scan import Row, is_measure
from . import score
from .body import MOST_COLUMNS, Body, filled, is_text
from .literal import CSV_HEADERS

MOST_TITLES = 10


class Split:
    def __init__(self, sample: Sample, dialect: Dialect, start: int = 0) -> None:
        self.dialect = dialect.but(brackets=dialect.delimiter == BLANKS and b"(" in sample.text)
        self.rows = [row for row in sample.rows(self.dialect) if row.start >= start]
        self.whole = sample.whole and len(self.rows) < SAMPLE_ROWS - 1
        self.ruled: int | None = None  # the line of a header that a frame sets off, or -1
        self.later: list[Row] = []  # arcs from further down, if these rows only declare vertices

    @cached_property
    def arcs(self) -> set[int]:
        """The lines that it cuts in two or more, without breaking anything."""
        return {row.line for row in self.rows if len(row.cells) > 1} - self.broken

    @cached_property
    def broken(self) -> set[int]:
        return {row.line for row in self.rows if _is_broken(row, self.dialect.delimiter)}

    def reasons(self, rows: list[Row], body: Body, others: list[Split]) -> Iterator[Reason]:
        """What speaks for this separator among the others, on these rows of data."""
        lines, own = {row.line for row in rows}, self.dialect.delimiter
        rivals = {other.dialect.delimiter: other.arcs & lines for other in others}
        elsewhere = set().union(*(arcs for mark, arcs in rivals.items() if mark != own))
        pair = body.first_used()
        lone = [row for row in rows if len(row.cells) == 1 and row.line in elsewhere]
        labels = body.ends(pair) if body.width > 1 else set()
        unsplit: float = sum(row.cells[0] not in labels for row in lone)
        if any(b" " in label for label in labels):  # then `new york` may well be a vertex
            unsplit /= 2
        integers = body.width > 1 and all(map(body.are_integers, pair))
        usual = (m for m in SEPARATORS[: SEPARATORS.index(own)] if rivals.get(m))
        beaten_by = next((mark for mark in usual if 2 * len(rivals[mark]) >= len(lines)), None)
        if (
            own == BLANKS
            and beaten_by == TAB
            and integers
            and _tabs_only_pad(body, others[0], lines)
        ):
            beaten_by = None
        count = max(len(lines), 1)
        broken = len(self.broken & lines) / count
        return score.of_separator(unsplit / count, broken, beaten_by, integers)


def splits_of(
    sample: Sample, options: Options, layout: int, separators: Sequence[bytes]
) -> list[Split]:
    """Split the sample by each possible separator, in the order of preference.

    There is just one if an option or the file names it.
    """
    sample.reach_table(options.table_comments)
    known, start = options.delimiter, 0
    first = b"".join(sample.text[:8].splitlines(keepends=True)[:1])
    if first.lower().rstrip(b"\r\n") in (b"sep=,", b"sep=;", b"sep=|"):  # Excel's way to name it
        known, start = known or first[4:5], len(first)
    ruled = _framed_header(sample) if known in (None, b"|") else None
    dialect = Dialect(layout, BLANKS, options.table_comments, null=options.null or b"")
    dialect = dialect.but(guessed=not known and ruled is None, framed=ruled is not None)
    if ruled is not None:
        known = b"|"
    elif sample.text.startswith(CSV_HEADERS):
        known = known or b","
    marks = [known] if known else _occurring(sample.text, separators)
    splits = [Split(sample, dialect.but(delimiter=mark), start) for mark in marks]
    splits[0].ruled = ruled
    rows = [row for split in splits for row in split.rows]
    if rows and not splits[0].whole and all(len(row.cells) == 1 for row in rows):
        beyond = sample.beyond(rows[-1].end, [known] if known else SEPARATORS)
        marks = [known] if known else _occurring(beyond.text, separators)
        later = [Split(beyond, dialect.but(delimiter=mark)) for mark in marks]
        best = max(later, key=lambda split: len(split.arcs))
        best.later, best.rows, best.whole = best.rows, splits[0].rows, False
        return [best]
    # A separator that only occurs in comments or within quotes is none.
    splitting = [s for s in splits if not s.rows or any(len(row.cells) > 1 for row in s.rows)]
    if len(splitting) > 1 and _only_cuts_labels(splitting[-1], splitting[0]):
        splitting.pop()
    return splitting or splits[-1:]


def _only_cuts_labels(last: Split, first: Split) -> bool:
    """Whether blanks have no chance, which saves scoring them wherever labels hold spaces."""
    has_text = all(any(map(is_text, row.cells[2:])) for row in last.rows[-3:])
    return last.dialect.delimiter == BLANKS and has_text and len(first.arcs) == len(first.rows)


def _occurring(text: bytes, separators: Sequence[bytes]) -> list[bytes]:
    marks = [mark for mark in SEPARATORS if mark in separators and mark in text]
    if BLANKS in separators and BLANKS not in marks and (not marks or b"\t\t" in text):
        marks.append(BLANKS)
    return marks or [separators[-1]]


def _is_broken(row: Row, separator: bytes) -> bool:
    """Whether the separator seems to lie within quotes, brackets, a comment or a number."""
    if row.fault or len(row.cells) < 2:
        return bool(row.fault)
    for cell, quoted in zip(row.cells[:MOST_COLUMNS], row.quoted, strict=False):
        if not quoted and cell.translate(None, b'"({#') != cell:
            line = b"".join(row.cells)
            unclosed = any(
                cell.count(opens) > cell.count(closes) and line.count(opens) == line.count(closes)
                for opens, closes in (b"()", b"{}")
            )
            if unclosed or (b' "' in cell or b',"' in cell or b';"' in cell) * cell.count(b'"') % 2:
                return True
            if separator != TAB and cell.count(b" ", 0, cell.find(b" # ") + 1) > 1:
                return True
    if separator != b",":
        return False
    words, rest = row.cells[0].split(), row.cells[1].split()
    return (
        len(words) > 2 and bool(rest) and words[-1].lstrip(b"-").isdigit() and is_measure(rest[0])
    )


def _tabs_only_pad(by_blanks: Body, by_tabs: Split, lines: set[int]) -> bool:
    """Whether tabs and spaces alike stand between numbers, as in `1 2<TAB>0.5`."""
    body = Body([row.cells for row in by_tabs.rows if row.line in lines])
    if any(map(by_blanks.has_text, by_blanks.further((0, 1)))):
        return False
    is_uneven = len({*map(len, body.rows)}) > 1 and {*map(filled, by_blanks.rows)} == {2}
    return is_uneven or any(b" " in label for label in body.ends((0, 1)))


def _is_ruled(line: bytes) -> bool:
    dashes = b"--" in line or b"==" in line or (b"-" in line and line.count(b"|") > 2)
    return dashes and not line.strip(b"-+|:= \t")


def _framed_header(sample: Sample) -> int | None:
    """Find the header of a table in a frame, as psql, MySQL and Markdown draw it.

    Return its line, counted from 0. Return -1 for a frame with no header, and None for no frame.
    """
    lines = sample.first_lines() if b"|" in sample.text[:8192] else []
    for index, line in enumerate(lines[: MOST_TITLES + 2]):
        if b"|" in line and not line.startswith((b"#", b"%")):
            above, below = (
                any(map(_is_ruled, lines[max(at, 0) : at + 1])) for at in (index - 1, index + 1)
            )
            if below and (not above or any(b"|" in later for later in lines[index + 2 :])):
                return index
            if above and line.lstrip().startswith(b"|"):  # a box: of no rows, or with no header
                return index if below and any(map(_is_ruled, lines[index + 2 :])) else -1
            return None
    return None
