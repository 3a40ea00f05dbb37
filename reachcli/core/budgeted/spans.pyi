from ..arrays import Flags, Ids, Offsets
from ..frontier import Bags

class Spans:
    def __init__(self, longest: int) -> None: ...
    def estimate(self, lengths: Offsets, hops: Offsets) -> float: ...
    def connect(
        self,
        stops: Ids,
        gaps: Flags,
        firsts: Offsets,
        lengths: Offsets,
        hops: Offsets,
        bags: Bags | None = None,
    ) -> int: ...
