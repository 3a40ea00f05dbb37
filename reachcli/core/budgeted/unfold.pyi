from ..arrays import Bytes, Flags, Ids, Offsets
from ..csr import Csr
from ..run import Run

def mirrored(run: Run, graph: Csr) -> Csr: ...
def unfold(
    run: Run, forward: Csr, backward: Csr, starts: Offsets, least_passed: int
) -> tuple[Ids, Flags, list[Csr], list[Bytes]]: ...
