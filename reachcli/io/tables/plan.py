"""What the reader decides before it scans: the format, the rules for a row and where rows start."""

from __future__ import annotations

from collections.abc import Sequence

from ...graph.graph import Origin
from ..dialect import Dialect
from ..notes import Note
from .scan import Row


class Plan:
    """How to read one text file. It can be pickled."""

    def __init__(self, name: str, format: str, dialect: Dialect) -> None:
        self.name, self.format, self.dialect = name, format, dialect
        self.start, self.line = 0, 1  # the byte and the line of the first row of data
        self.guesses: dict[str, str] = {}
        self.notes: list[Note] = []
        self.whole = True  # or else the text to scan is only a range of the file
        self.indivisible = ""  # what to call the file, if a range of it cannot be read alone
        self.row = "one pair; give two labels a line"  # what a row of a list of pairs must be
        self.names: list[str] = []  # of all columns, if further ones are wanted
        self.wanted: list[int] = []  # their places
        self.wants_all = False
        # Matrices:
        self.declared = 0  # entries
        self.size_line = 0
        self.symmetry = "general"
        # Tables:
        self.first_row: list[bytes] = []  # if it is read as data only for want of a reason not to
        self.first_line = 1
        self.header: Header | None = None  # a guess, which the labels may still refute
        self.header_cells: list[bytes] = []  # of any header
        self.directions: int | None = None  # the column in which Gephi marks undirected rows
        self.forced = False  # the format was given, so looking like another is no error

    def note(self, code: str, text: str, line: int | None = None) -> None:
        self.notes.append(Note(code, line, text))

    def start_after(self, row: Row) -> None:
        self.start, self.line = row.end, row.next_line + 1

    def origin(self) -> Origin:
        origin = Origin(self.name, self.format)
        origin.guesses, origin.notes = self.guesses, [note.about(self.name) for note in self.notes]
        return origin


class Header:
    """A row that names the columns, and the title rows above it."""

    def __init__(self, cells: list[bytes], line: int, titles: list[list[bytes]]) -> None:
        self.cells, self.line, self.titles = cells, line, titles
        self.notes: list[Note] = []  # to be given if it stays a header

    def names(self, dialect: Dialect) -> list[bytes]:
        """The names of the tails' and the heads' columns."""
        return [self.cells[column] for column in dialect.columns if column < len(self.cells)]


def column_names(header: Sequence[bytes], width: int, ends: Sequence[int]) -> list[str]:
    """A name of its own for each column.

    >>> column_names([b"", b"id", b"id"], 4, (1, 2)), column_names([], 3, (0, 2))
    (['column1', 'id', 'id_2', 'column4'], ['source', 'column2', 'target'])
    """
    names: dict[str, None] = {}
    for place in range(max(width, len(header), max(ends) + 1)):
        name = b"".join(header[place : place + 1]).decode("utf-8", "surrogateescape")
        name = name or dict(zip(ends, ("source", "target"), strict=True)).get(place, "")
        stem, count = name or f"column{place + 1}", 1
        while (name := f"{stem}_{count}" if count > 1 else stem) in names:
            count += 1
        names[name] = None
    return list(names)
