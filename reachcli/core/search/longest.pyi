from ..arrays import Ids, Offsets, Reals
from ..csr import Csr
from ..run import Run

def longest(
    run: Run,
    graph: Csr,
    vertices: Ids,
    offsets: Offsets | None,
    source: int,
    target: int,
    weights: Reals | None,
    durations: Reals | None,
    ignore_loops: bool,
) -> tuple[float, Ids]: ...
