from .arrays import Ids, Words
from .csr import Csr
from .run import Run

def missing_arcs(run: Run, ours: Csr, theirs: Csr, counterparts: Ids) -> Words: ...
