from ..arrays import Bytes, Ids
from ..run import Run

def number_nodes(run: Run, nodes: Bytes, n: int) -> tuple[Ids, int]: ...
