from ..arrays import Flags, Ids, Offsets
from ..csr import Csr
from ..run import Run

def halve(
    run: Run, graph: Csr, marks: Ids | None, bands: Ids, birth: int, work: int, slack: float
) -> tuple[Ids, Csr, Ids]: ...
def grades(
    run: Run, graph: Csr, marks: Ids, vertices: Ids, wanted: Flags, after: int
) -> Offsets: ...
def best(
    run: Run, graph: Csr, marks: Ids, vertices: Ids, wanted: Flags, after: int, count: int
) -> tuple[Ids, Ids]: ...
