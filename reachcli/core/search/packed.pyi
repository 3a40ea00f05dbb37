from ..arrays import Ids
from ..csr import Csr
from ..run import Run

CACHED_VERTICES: int

def worth_packing(graph: Csr) -> bool: ...

class Packed:
    def __init__(self, run: Run, graph: Csr) -> None: ...
    @property
    def cells(self) -> Ids: ...
    @property
    def places(self) -> Ids: ...
