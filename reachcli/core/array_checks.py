"""Checks for arrays that come from a file. Kernels trust what has passed them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .arrays import Ids, Offsets

if TYPE_CHECKING:
    from numpy.typing import NDArray


def is_list_of(array: NDArray[Any], dtype: type, length: int | None = None) -> bool:
    return array.dtype == dtype and array.ndim == 1 and length in (None, len(array))


def are_ids(ids: Ids, n: int) -> bool:
    """Whether these are int32 values within 0..n-1."""
    # Read without a sign, a negative id is too big, so one pass finds both faults.
    return is_list_of(ids, np.int32) and (not ids.size or int(ids.view(np.uint32).max()) < n)


def are_offsets(offsets: Offsets, rows: int, total: int) -> bool:
    """Whether these cut `total` items into `rows` runs, in order and with none left over."""
    return (
        rows >= 0
        and is_list_of(offsets, np.int64, rows + 1)
        and (offsets[0], offsets[-1]) == (0, total)
        and not (offsets[1:] < offsets[:-1]).any()
    )
