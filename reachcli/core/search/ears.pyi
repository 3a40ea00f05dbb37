from ..arrays import Ids, Offsets
from ..run import Run

def tree_ears(
    run: Run, root: int, parents: Ids, children: Ids, successors: Ids
) -> tuple[Ids, Offsets]: ...
