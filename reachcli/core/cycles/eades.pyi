from ..arrays import Ids
from ..run import Run
from .weighted import Weighted

def greedy_order(run: Run, graph: Weighted) -> Ids: ...
