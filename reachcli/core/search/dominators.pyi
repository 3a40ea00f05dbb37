from ..arrays import Ids
from ..csr import Csr
from ..run import Run
from .packed import Packed

class DominatorTree:
    def __init__(
        self, run: Run, graph: Csr, sources: Ids, packed: Packed | None = None
    ) -> None: ...
    def rows(self, sizes: bool) -> tuple[Ids, ...]: ...
