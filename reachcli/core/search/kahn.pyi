from ..arrays import Ids
from ..csr import Csr
from ..run import Run

def least_first_order(run: Run, dag: Csr, keys: Ids, bound: int) -> Ids: ...
