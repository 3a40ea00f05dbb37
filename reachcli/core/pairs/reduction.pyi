from ..arrays import Bytes, Flags, Ids
from ..csr import Csr
from ..run import Run
from .lookup import HubLabels

NEEDED: int
DOUBTFUL: int
IMPLIED: int

def judge_by_levels(run: Run, dag: Csr, levels: Ids) -> Bytes: ...
def doubtful_tails(dag: Csr, verdicts: Bytes) -> Ids: ...
def judge_by_labels(
    run: Run, dag: Csr, labels: HubLabels, hubs: Flags, verdicts: Bytes
) -> None: ...
def input_arcs(
    run: Run,
    graph: Csr,
    component: Ids,
    members: Csr,
    reduced: Csr,
    out_parents: Ids,
    in_parents: Ids,
) -> Flags: ...
