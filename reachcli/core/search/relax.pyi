from ..arrays import Ids, Offsets
from ..csr import Csr
from ..run import Run

def relax(
    run: Run, graph: Csr, values: Offsets, seeds: Ids, step: int, limit: int = ...
) -> tuple[Ids, Ids]: ...
