from collections.abc import Sequence

from ..arrays import Ids, Offsets
from ..run import Run

def balanced(run: Run, columns: Sequence[Ids], numbers: Offsets) -> list[Ids]: ...
