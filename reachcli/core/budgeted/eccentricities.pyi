from ..arrays import Bytes, Flags, Ids
from ..csr import Csr
from ..run import Run

UNKNOWN: int
BATCH: int

def unproven(dag: Csr, ends: Bytes, known: Ids, hops: int, guess: int) -> Ids: ...
def measure(run: Run, graph: Csr, sources: Ids, hops: int) -> tuple[Ids, int]: ...
def link(
    run: Run,
    graph: Csr,
    sources: Ids,
    followed: Flags,
    hops: int,
    price: float,
    most_arcs: int,
    most_work: int,
) -> tuple[Ids, Ids] | None: ...
