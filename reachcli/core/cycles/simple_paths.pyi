from typing import final

from ..arrays import Ids, Offsets
from ..csr import Csr
from ..run import Run

@final
class SimplePaths:
    def __init__(
        self,
        run: Run,
        graph: Csr,
        reverse: Csr,
        most_arcs: int,
        ends: tuple[int, int] | None = None,
    ) -> None: ...
    def fill(
        self, vertices: Ids | None, offsets: Offsets | None, most: int, patience: int
    ) -> int: ...
    @property
    def finished(self) -> bool: ...
    @property
    def between_sources(self) -> bool: ...
    @property
    def source(self) -> int: ...
    @property
    def work(self) -> int: ...
