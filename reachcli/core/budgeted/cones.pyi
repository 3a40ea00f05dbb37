from collections.abc import Sequence

from ..arrays import Bytes, Ids, Offsets
from ..csr import Csr
from ..frontier import Bags
from ..run import Run

def grow(
    run: Run,
    sides: Sequence[tuple[Csr, Bytes, Ids]],
    gates: Ids,
    depth: int,
    hops: int,
    most_work: int,
) -> tuple[tuple[Ids, Ids, Offsets], int]: ...
def thin(
    run: Run, vertices: Ids, parents: Ids, borders: Offsets, hops: int, bags: Bags | None = None
) -> int: ...
