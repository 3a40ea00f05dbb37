from collections.abc import Callable
from typing import final

from ..arrays import Flags, Ids, Words
from ..csr import Csr
from ..run import Run
from .packed import Packed

@final
class Bfs:
    packed: Packed | None
    def __init__(
        self,
        run: Run,
        graph: Csr,
        sources: Ids,
        parents: bool = False,
        transpose: Callable[[], Csr | None] | None = None,
        avoid: Flags | None = None,
    ) -> None: ...
    def path_to(self, place: int) -> Ids: ...
    def advance(self, levels: int | None = None, target: int = -1) -> Bfs: ...
    @property
    def work(self) -> int: ...
    @property
    def depth(self) -> int: ...
    @property
    def finished(self) -> bool: ...
    @property
    def order(self) -> Ids: ...
    @property
    def parents(self) -> Ids: ...
    @property
    def distances(self) -> Ids: ...
    @property
    def reached(self) -> Flags: ...
    @property
    def seen(self) -> Words: ...
