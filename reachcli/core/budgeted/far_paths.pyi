from ..arrays import Ids, Words
from ..csr import Csr
from ..run import Run

def propose(
    run: Run, forward: Csr, backward: Csr, weights: Ids, walkers: int, work: int, seed: int
) -> tuple[Ids, Ids, Words, int]: ...
