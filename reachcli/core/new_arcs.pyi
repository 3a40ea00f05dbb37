from .arrays import Ids
from .csr import Csr
from .run import Run

def new_arcs(run: Run, graph: Csr, tails: Ids, heads: Ids) -> tuple[Ids, Ids]: ...
