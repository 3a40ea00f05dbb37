from typing import final

from ..arrays import Bytes
from ..csr import Csr
from ..run import Run
from .pieces import Pieces

@final
class Skeleton:
    graph: Csr
    def __init__(self, run: Run, pieces: Pieces) -> None: ...
    @property
    def nodes(self) -> Bytes: ...
    def settle(self) -> None: ...
