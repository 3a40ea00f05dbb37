from ..arrays import Flags, Ids
from ..csr import Csr
from ..run import Run
from .sweep import Sweeps

def thinned(run: Run, dag: Csr, kept: Flags) -> Csr: ...
def new_arcs(run: Run, sweeps: Sweeps, dag: Csr, new_ids: Ids, starts: Csr) -> tuple[Ids, Ids]: ...
