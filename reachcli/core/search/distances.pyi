from ..arrays import Bytes
from ..csr import Csr
from ..run import Run

HORIZON: int

def sampled_hops(run: Run, graph: Csr, ends: Bytes, batches: int) -> int: ...
