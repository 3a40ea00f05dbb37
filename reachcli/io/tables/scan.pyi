from ...core.arrays import Bytes, Ids, Offsets
from ...core.run import Run
from ..dialect import Dialect

MAX_LABEL: int

class Scanner:
    chunks: int
    chunk_size: int
    count: int
    text_size: int
    lines: int
    headless: int
    end: int
    fault: int
    column: int
    remarks: dict[str, int]
    def __init__(
        self, run: Run, dialect: Dialect, as_text: bool, chunk_size: int, chunks: int
    ) -> None: ...
    def scan(
        self, source: int | bytearray, start: int, stop: int, size: int, last: bool, room: int
    ) -> None: ...
    def store_pairs(self, tails: Ids, heads: Ids) -> None: ...
    def integers(self) -> Ids: ...
    def store_text(self, text: Bytes, offsets: Offsets) -> None: ...

class Row:
    start: int
    end: int
    line: int
    next_line: int
    cells: list[bytes]
    quoted: list[bool]
    fault: int

def split(sample: bytes, dialect: Dialect, last: bool, most_rows: int) -> list[Row]: ...
def is_marker(cell: bytes) -> bool: ...
def is_measure(cell: bytes) -> bool: ...
