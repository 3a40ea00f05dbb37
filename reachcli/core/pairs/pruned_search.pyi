from ..arrays import Bytes, Ids
from ..csr import Csr
from ..run import Run
from .lookup import HubLabels

class PrunedSearch:
    def __init__(self, labels: HubLabels, rest: Csr, transposed: Csr, levels: Ids) -> None: ...
    @property
    def parts(self) -> tuple[HubLabels, Csr, Csr, Ids]: ...
    def settle(self, run: Run, component: Ids, tails: Ids, heads: Ids, answers: Bytes) -> int: ...
