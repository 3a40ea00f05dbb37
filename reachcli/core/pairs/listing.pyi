from typing import final

from ..arrays import Flags, Ids
from ..csr import Csr
from ..run import Run

@final
class Paths:
    def __init__(self, dag: Csr, component: Ids) -> None: ...

@final
class Listing:
    def __init__(
        self, run: Run, paths: Paths, members: Csr, tails: Ids, unless: Paths | None = None
    ) -> None: ...
    def count(self, most: int) -> int: ...
    def heads(self) -> Flags: ...
    def fill(self, tails: Ids, heads: Ids) -> int: ...
