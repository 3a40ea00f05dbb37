from typing import final

from ..arrays import Ids
from ..csr import Csr
from .tagged import TaggedSearch

@final
class BatchSearch(TaggedSearch):
    def move_to(self, forward: Csr, backward: Csr) -> None: ...
    def explore(self, pivots: Ids, core_hops: int | None = None, fringe_hops: int = 0) -> int: ...
