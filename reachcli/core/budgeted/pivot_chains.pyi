from ..arrays import Flags, Ids, Offsets
from .residue import Residue

def choose(
    residue: Residue, hops: int, seed: int, split_below: int
) -> tuple[Ids, Offsets, Flags, Ids, int]: ...
