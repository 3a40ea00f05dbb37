"""The rules by which the scanner cuts a row into cells."""

from ..support.errors import shown

# The layouts of csrc/scan.h.
ARCS, ROWS, LINES, ENTRIES, VALUES = range(5)
TAB, BLANKS = b"\t", b" "
COMMENTS = b"#%"
MAX_NULL = 64  # as in csrc/scan.h
ALL_COLUMNS = 2**31 - 1
# Rows of a table end by here; adjacency rows may go on while memory lasts.
MAX_ROW = 16 << 20
DELIMITER_NAMES = {TAB: "tab", b";": "semicolon", b"|": "bar", b",": "comma", BLANKS: "blanks"}
SEPARATORS = tuple(DELIMITER_NAMES)  # those that are guessed, in the order of preference


class Dialect:
    """The rules for a row. csrc/scan.h explains each."""

    def __init__(self, layout: int, delimiter: bytes = BLANKS, comments: bytes = b"") -> None:
        self.layout, self.delimiter, self.comments = layout, delimiter, comments
        self.quotes = layout in (ARCS, ROWS)
        self.columns = 0, 1
        self.named, self.width = 0, 2
        self.padded = self.guessed = self.needs_head = self.drop_zeros = False
        self.brackets = self.framed = self.guarded = False
        self.letter = self.null = b""
        self.n = 0

    @property
    def is_matrix(self) -> bool:
        """Whether the vertices are 1 to `n`, and the rows are entries that were counted before."""
        return self.layout in (ENTRIES, VALUES)

    @property
    def separator_name(self) -> str:
        return DELIMITER_NAMES.get(self.delimiter) or shown(self.delimiter)
