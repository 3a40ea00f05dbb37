from ..arrays import Ids, Offsets
from ..csr import Csr
from ..run import Run

def shortest_cycles(run: Run, graph: Csr, components: Csr) -> tuple[Ids, Offsets]: ...
