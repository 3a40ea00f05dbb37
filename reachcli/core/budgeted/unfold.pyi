from typing import TypeAlias

from ..arrays import Bytes, Flags, Ids, Offsets
from ..csr import Csr
from ..run import Run

_Side: TypeAlias = tuple[Ids, Ids, Bytes]

def unfold(
    run: Run, forward: Csr, backward: Csr, starts: Offsets, least_passed: int
) -> tuple[Ids, Flags, list[_Side]]: ...
