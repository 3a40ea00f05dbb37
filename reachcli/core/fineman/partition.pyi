from ..arrays import Ids
from ..pair_bags import PairBags
from ..run import Run
from .tagged import TaggedSearch

class Partition:
    def __init__(
        self,
        run: Run,
        search: TaggedSearch,
        origin: Ids,
        shortcuts: PairBags | None = None,
        members: PairBags | None = None,
        nodes: PairBags | None = None,
        links: PairBags | None = None,
    ) -> None: ...
    @property
    def owners(self) -> Ids: ...
    def settle(self, core: int) -> None: ...
