from collections.abc import Sequence

from ...core.arrays import Bytes, Offsets
from ...core.run import Run
from .columns import Column

RAW: int
TSV: int
TSV_TAIL: int
CSV: int
VERBATIM: int
DOT: int
XML: int
MERMAID: int
JSON: int
JSON_NUMBER: int
MAX_JOINT: int

class Printer:
    @property
    def guarded(self) -> int: ...
    def __init__(
        self,
        columns: Sequence[Column],
        styles: Sequence[int],
        joints: Sequence[bytes],
        lines: Offsets | None = None,
        guard: bool = False,
    ) -> None: ...
    def team(self, run: Run, rows: int) -> int: ...
    def fill(self, buffer: Bytes, first: int, last: int) -> tuple[int, int, bool]: ...
