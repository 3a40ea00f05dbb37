"""The names that the public signatures give to arrays and labels, for your own annotations."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .graph.labels import Label

__all__ = ["Flags", "Ids", "Label", "Offsets", "Reals"]

# The package itself takes these from core/arrays.py, which must load without NumPy.
Ids: TypeAlias = NDArray[np.int32]
Offsets: TypeAlias = NDArray[np.int64]
Reals: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
