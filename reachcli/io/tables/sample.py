"""The start of a text, from which everything about it is guessed."""

from __future__ import annotations

from collections.abc import Sequence

from ..dialect import ARCS, BLANKS, ENTRIES, MAX_ROW, TAB, Dialect
from ..files.compression import without_compression
from ..files.source import Source
from .scan import MAX_LABEL, Row, split

# Enough rows to tell separators apart, and few enough to look at in about a millisecond.
SAMPLE_BYTES, SAMPLE_ROWS = 64 << 10, 200


class Sample:
    def __init__(self, source: Source) -> None:
        self.source, self.name = source, source.name
        self.text, self.whole = source.head(SAMPLE_BYTES)

    def rows(self, dialect: Dialect, most: int = SAMPLE_ROWS) -> list[Row]:
        """The first rows that hold data. One that the sample cuts is left out, unless it is all."""
        rows = split(self.text, dialect, self.whole, most)
        return rows or split(self.text, dialect, len(self.text) > MAX_ROW, most)

    def first_lines(self) -> list[bytes]:
        """Enough to see how the text is laid out."""
        return self.text[:8192].splitlines()[:50]

    def beyond(self, start: int, separators: Sequence[bytes]) -> Sample:
        """A sample from the next line with a separator, for files that list vertices first."""
        text, whole = self.source.head(MAX_ROW)
        found = min(
            (place for mark in separators if (place := text.find(mark, start)) >= 0), default=0
        )
        first = max(text.rfind(b"\n", 0, found), text.rfind(b"\r", 0, found)) + 1
        later = Sample(self.source)
        later.text = text[first : first + len(self.text)]
        later.whole = whole and first + len(self.text) >= len(text)
        return later

    def reach_table(self, comments: bytes) -> None:
        """`reach_rows` for a table whose separator is not known yet."""
        self.reach_rows(Dialect(ARCS, TAB, comments))

    def reach_rows(self, dialect: Dialect) -> None:
        """Grow past long comments and labels, until there are two rows to look at."""
        while not self.whole and len(self.text) <= MAX_ROW:
            rows = split(self.text, dialect, False, 2)
            if len(rows) == 2 and not (rows[0].fault and len(self.text) < 8 * MAX_LABEL):
                return
            self.text, self.whole = self.source.head(min(8 * len(self.text), MAX_ROW + 1))


class Opening:
    """A sample as formats are recognised by it: the comments at its top, and what follows them."""

    def __init__(self, sample: Sample, comments: bytes) -> None:
        self.sample = sample
        self.table_options: set[str] = set()  # those given, which say that it is a table
        self.name = without_compression(sample.name.lower())
        rows = sample.rows(Dialect(ENTRIES, BLANKS, comments), 1)
        self.words = rows[0].cells if rows else []  # of the first line of data
        self.preamble = sample.text[: rows[0].start] if rows else sample.text
        self.data = sample.text[len(self.preamble) :].lstrip()
