from ..arrays import Flags, Ids, Offsets
from ..frontier import Bags
from ..run import Run
from .residue import Residue

def grow(residue: Residue, owners: Ids, chains: int, hops: int) -> tuple[Ids, Ids, Offsets]: ...
def thin(
    run: Run,
    parents: Ids,
    borders: Offsets,
    resting: Flags | None,
    stride: int,
    bags: Bags | None = None,
) -> int: ...
