from typing import NamedTuple

from ..arrays import Flags, Ids, Offsets
from .residue import Residue

class Chains(NamedTuple):
    stops: Ids
    borders: Offsets
    gaps: Flags
    longest: Offsets
    owners: Ids
    largest: int

def choose(
    residue: Residue, hops: int, seed: int, least_worth: float, split_below: int
) -> Chains: ...
