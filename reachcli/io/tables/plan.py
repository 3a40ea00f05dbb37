"""What the reader decides before it scans: the format, the rules for a row and where rows start."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ...graph.graph import Origin
from ...support.records import Record
from ..dialect import Dialect
from .scan import Row

if TYPE_CHECKING:
    from ..options import Options


class Fact:
    """What a reason may depend on. Its value for a candidate multiplies the reason's points."""

    ALWAYS = "always"
    LINKED = "heads recur as tails"
    UNIQUE = "no skipped word is a label anywhere in the file"
    EARLY = "how many skipped words are labels in the sample"
    LATE = "how many are labels only further down"
    COUNTED = "how well the skipped numbers count the rest, from 0 to 1"


class Reason:
    def __init__(self, points: float, text: str, fact: str = Fact.ALWAYS) -> None:
        self.points, self.text, self.fact = points, text, fact


class Candidate(Record):
    """One way to read a table."""

    dialect: Dialect
    reasons: tuple[Reason, ...] = ()
    facts: Mapping[str, float]
    header: Sequence[bytes] = ()
    top: int = 1  # the line of the header, or else of the first row of data
    titles: int = 0  # the rows above that line
    start: int = 0  # the byte at which the data starts
    line: int = 1  # and its line
    words: frozenset[bytes] = frozenset()  # what it skips, and another reading takes for labels
    counts: tuple[int, ...] = ()  # the numbers of vertices and arcs that it skips
    fits: bool = True  # the scanner takes the sampled rows
    literal: bool = False  # quotes in the first row switch all further guessing off

    @property
    def skipped(self) -> int:
        return self.titles + bool(self.header)

    def weight(self, reason: Reason) -> float:
        return reason.points * self.facts.get(reason.fact, reason.fact == Fact.ALWAYS)

    def knowing(self, facts: Mapping[str, float]) -> Candidate:
        return self.but(facts={**self.facts, **facts})


class ScanPlan:
    """How to read one text file. It can be pickled."""

    def __init__(self, name: str, format: str, dialect: Dialect) -> None:
        self.name, self.format, self.dialect = name, format, dialect
        self.start, self.line = 0, 1  # the byte and the line of the first row of data
        self.guesses: dict[str, str] = {}
        self.whole = True  # or else the text to scan is only a range of the file
        self.indivisible = ""  # what to call the file, if a range of it cannot be read alone
        self.names: list[str] = []  # of all columns, if further ones are wanted
        self.wanted: list[int] = []  # their places
        self.wants_all = False
        self.symmetry = "general"
        # Matrices:
        self.declared = 0  # entries
        self.size_line = 0
        # Tables:
        self.options: Options | None = None  # there only if the table is to be reviewed
        self.candidates: list[Candidate] = []  # the reading in use, and then its rivals
        self.findings: Counter[Any] = Counter()  # about the rows that were scanned
        self.header: list[bytes] = []
        self.first_row: list[bytes] = []
        self.skipped = 0  # the lines that an option took off the file
        self.quotes_text = False  # all text labels in the sample have quotes, as R writes them
        self.ascends = False  # the sampled tails do, from the second row on
        self.list_marks = b""  # those that may part several heads in a cell
        self.directions: int | None = None  # the column in which Gephi marks undirected rows
        self.prefixes: tuple[bytes, bytes] | None = None  # for the tails and the heads

    def start_after(self, row: Row) -> None:
        self.start, self.line = row.end, row.next_line + 1

    def origin(self) -> Origin:
        origin = Origin(self.name, self.format)
        origin.guesses = self.guesses
        return origin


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
