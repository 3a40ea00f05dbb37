import numpy as np
from numpy.typing import NDArray

from ..arrays import Ids
from ..csr import Csr
from ..run import Run
from .sweep import Sweeps

PASSES: int

def estimate_ancestors(run: Run, sweeps: Sweeps, dag: Csr, weights: Ids) -> NDArray[np.float64]: ...
