"""Add up numbers with kernels that work on integers, so that the order of adding never shows."""

from collections.abc import Callable
from math import frexp
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Offsets, Reals
from .weights import EXACT, decimal_scale


def totals(numbers: Reals, add_up: Callable[[Offsets], Offsets]) -> NDArray[Any]:
    """What `add_up` makes of the numbers, where that gives sums of some of its 64-bit integers.

    Whole numbers give integers. Decimals with few digits are scaled to integers, so 0.1 + 0.2 is
    0.3. Any other floats are cut into slices of bits, which are added up exactly one by one.

    >>> totals(np.array([0.1, 0.2]), np.cumsum).tolist(), totals(np.ones(2), np.cumsum).tolist()
    ([0.1, 0.3], [1, 2])
    >>> totals(np.array([1e-30, 1 / 3, -1 / 3]), np.cumsum)[[0, 2]].tolist()
    [1e-30, 1e-30]
    """
    scale = decimal_scale([numbers])
    if scale > 1:
        return np.asarray(add_up(np.rint(numbers * scale).astype(np.int64))) / scale
    whole = np.all(np.trunc(numbers) == numbers) and np.abs(numbers).max(initial=0) <= EXACT
    if whole and np.abs(numbers).sum() < 2**62:
        return np.asarray(add_up(numbers.astype(np.int64)))
    slices, rest = [], numbers
    while rest.any():
        shift = 62 - frexp(np.abs(rest).sum())[1]
        bits = np.trunc(np.ldexp(rest, shift))
        slices.append(np.ldexp(np.asarray(add_up(bits.astype(np.int64)), np.float64), -shift))
        rest = rest - np.ldexp(bits, -shift)
    return np.asarray(sum(reversed(slices)))
