from .arrays import Ids
from .csr import Csr
from .frontier import Bags
from .run import Run

class PairBags(Bags):
    @property
    def size(self) -> int: ...
    def take(self, run: Run) -> tuple[Ids, Ids]: ...

def joined(run: Run, left: Csr, right: Csr) -> Csr: ...
