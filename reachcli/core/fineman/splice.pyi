from typing import final

from ..arrays import Ids
from ..run import Run

@final
class Forest:
    def __init__(
        self, run: Run, n: int, roots: Ids, vertices: Ids, trees: Ids, depths: Ids, parents: Ids
    ) -> None: ...
    @property
    def roots(self) -> Ids: ...
    @property
    def vertices(self) -> Ids: ...
    @property
    def trees(self) -> Ids: ...
    @property
    def depths(self) -> Ids: ...
    @property
    def parents(self) -> Ids: ...

def splice(
    run: Run, forest: Forest, source: int, parents: Ids, children: Ids
) -> tuple[Ids, Ids]: ...
