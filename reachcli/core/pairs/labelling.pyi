from typing import Any

from numpy.typing import NDArray

from ..arrays import Flags, Ids, Words
from ..csr import Csr
from ..run import Run

class Labelling:
    def __init__(
        self,
        run: Run,
        dag: Csr,
        transposed: Csr,
        weights: NDArray[Any],
        supports: Ids,
        masks: Words,
        room: int,
    ) -> None: ...
    def cover(self, pivots: Ids, max_entries: int, max_work: int) -> None: ...
    def labels(self) -> tuple[Words, Words]: ...
    def hub_flags(self) -> Flags: ...
