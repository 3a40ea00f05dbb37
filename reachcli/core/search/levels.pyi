from ..arrays import Ids, Offsets, Reals
from ..csr import Csr
from ..run import Run

def peel(run: Run, graph: Csr, stride: int, least: int) -> tuple[Ids, Ids] | None: ...
def hops_before(
    run: Run, graph: Csr, vertices: Ids, offsets: Offsets | None, reverse: bool
) -> Ids: ...
def earliest_starts(
    run: Run,
    graph: Csr,
    vertices: Ids,
    offsets: Offsets | None,
    reverse: bool,
    weights: Reals | None,
    durations: Reals | None,
) -> Reals: ...
