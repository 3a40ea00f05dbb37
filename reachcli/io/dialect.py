"""The rules by which the scanner cuts a row into cells, and what a review changes afterwards."""

from typing import Any, NamedTuple

from ..support.errors import shown
from ..support.records import Record

# The layouts of csrc/scan.h.
ARCS, ROWS, LINES, ENTRIES, VALUES = range(5)
TAB, BLANKS = b"\t", b" "
COMMENTS = b"#%"
MAX_NULL = 64  # as in csrc/scan.h
UNLIMITED = 2**31 - 1
# Rows of a table end by here; adjacency rows may go on while memory lasts.
MAX_ROW = 16 << 20
DELIMITER_NAMES = {TAB: "tab", b";": "semicolon", b"|": "bar", b",": "comma", BLANKS: "blanks"}
SEPARATORS = tuple(DELIMITER_NAMES)  # those that are guessed, in the order of preference


class Dialect(Record):
    """The rules for a row. csrc/scan.h explains each."""

    layout: int
    delimiter: bytes
    comments: bytes
    columns: tuple[int, int] = 0, 1
    named: int = 0
    width: int = 2
    breaks: int = UNLIMITED
    raw: bool = False  # a quote is a byte like any other
    padded: bool = False
    guessed: bool = False
    spaced: bool = False
    needs_head: bool = False
    drop_zeros: bool = False
    brackets: bool = False
    framed: bool = False
    guarded: bool = False
    letter: bytes = b""
    null: bytes = b""
    n: int = 0

    def __init__(
        self, layout: int, delimiter: bytes = BLANKS, comments: bytes = b"", **rules: Any
    ) -> None:
        super().__init__(layout=layout, delimiter=delimiter, comments=comments, **rules)

    @property
    def quotes(self) -> bool:
        return self.layout in (ARCS, ROWS) and not self.raw

    @property
    def is_matrix(self) -> bool:
        """Whether the vertices are 1 to `n`, and the rows are entries that were counted before."""
        return self.layout in (ENTRIES, VALUES)

    @property
    def separator_name(self) -> str:
        return DELIMITER_NAMES.get(self.delimiter) or shown(self.delimiter)


class Amendments(NamedTuple):
    """What the review of a whole table found that its scanned rows mean."""

    rows: int = 0  # this many at the top are no data
    start: tuple[int, int] | None = None  # the byte and the line that follow them
    no_rows: frozenset[bytes] = frozenset()  # nor are the rows that have one of these as their tail
    empty: frozenset[bytes] = frozenset()  # these labels are no vertices
    whole_numbers: bool = False  # 2.0 is 2
    split: bytes = b""  # this mark parts the heads in a cell
    split_tails: bool = False  # and the tails, in a table that has its lists on that side
