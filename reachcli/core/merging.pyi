from .arrays import Flags, Ids
from .csr import Csr
from .run import Run

def merged(run: Run, graph: Csr, classes: Ids, keeps_loops: Flags) -> tuple[Csr, Ids]: ...
