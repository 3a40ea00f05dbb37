from typing import final

from ..arrays import Ids
from ..csr import Csr
from ..run import Run

def has_diagonal(graph: Csr) -> bool: ...

@final
class Matching:
    def __init__(self, run: Run, graph: Csr, reverse: Csr) -> None: ...
    @property
    def rows(self) -> Ids: ...
    @property
    def size(self) -> int: ...
