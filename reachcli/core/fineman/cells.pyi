from ..arrays import Ids
from ..csr import Csr
from ..run import Run

def grow_cells(run: Run, forward: Csr, backward: Csr, centres: Ids, hops: int) -> Ids: ...
