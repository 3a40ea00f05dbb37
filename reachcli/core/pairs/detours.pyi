from ..arrays import Bytes, Ids
from ..csr import Csr
from ..run import Run
from .sweep import Sweeps

def judge(
    run: Run,
    sweeps: Sweeps,
    dag: Csr,
    onward: Csr,
    backward: Csr | None,
    level_ends: Ids | None,
    tails: Ids,
    verdicts: Bytes,
    starts: Ids,
) -> int: ...
