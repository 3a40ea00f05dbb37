from ..arrays import Offsets
from ..run import Run
from .tagged import TaggedSearch

def add_searches(run: Run, search: TaggedSearch, seed: int, signatures: Offsets) -> None: ...
