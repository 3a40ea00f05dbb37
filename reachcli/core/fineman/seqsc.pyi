from typing import final

from ..arrays import Ids
from ..csr import Csr
from ..pair_bags import PairBags
from ..run import Run

@final
class SeqSC:
    def __init__(self, run: Run, forward: Csr, backward: Csr, new_ids: Ids) -> None: ...
    def solve(self, levels: int, seed: int, shortcuts: PairBags) -> None: ...
