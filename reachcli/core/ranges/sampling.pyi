from ..arrays import Ids, Offsets
from ..csr import Csr
from ..run import Run

def fewest_ranges(run: Run, dag: Csr, positions: Ids, samples: Ids, inherit: bool) -> Offsets: ...
