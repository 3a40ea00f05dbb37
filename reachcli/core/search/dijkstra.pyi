from ..arrays import Flags, Ids, Reals
from ..csr import Csr
from ..run import Run

def lightest(
    run: Run,
    graph: Csr,
    sources: Ids,
    weights: Reals | None,
    durations: Reals | None,
    targets: Flags | None = None,
) -> tuple[Ids, Ids, int, float]: ...
