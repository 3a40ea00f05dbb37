from collections.abc import Sequence

from ..arrays import Bytes, Flags, Ids
from ..csr import Csr
from ..run import Run

class Residue:
    def __init__(
        self,
        run: Run,
        graphs: Sequence[Csr],
        terminals: Sequence[Bytes],
        passing: Flags,
        junction: int,
    ) -> None: ...
    @property
    def passing(self) -> Flags: ...
    @property
    def longest(self) -> int: ...
    @property
    def size(self) -> int: ...
    def side(self, s: int) -> tuple[Csr, Bytes, Ids]: ...
    def cut(self, depth: int, hops: int) -> Ids: ...
    def shrink(self, stops: Ids, hops: int) -> Ids: ...
