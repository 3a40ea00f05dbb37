from ..arrays import Flags, Ids
from ..run import Run
from .weighted import Weighted

MOST_HUBS: int

def through_hubs(
    run: Run, graph: Weighted, vertices: Ids, hubs: Ids, tails: Ids, heads: Ids
) -> Flags: ...
