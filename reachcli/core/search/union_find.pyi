from ..arrays import Ids
from ..csr import Csr
from ..run import Run

def weak_components(run: Run, graph: Csr) -> Ids: ...
