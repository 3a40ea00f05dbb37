from ..core.arrays import Bytes, Ids, Offsets
from ..core.run import Run

BLOCK: int
NO_PATH: int
ONLY_ARC: int
DETOUR: int
UNCHECKED: int

def join(
    run: Run,
    offsets: Offsets,
    heads: Ids,
    sources: Ids,
    asked: Offsets,
    targets: Ids,
    blocks: Offsets,
    limit: int,
) -> Bytes: ...
