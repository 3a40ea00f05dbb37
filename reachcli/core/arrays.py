"""The array types of the package, and the check that guards the kernels from bad ids."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard

from ..support import lazy_numpy as np
from ..support.errors import ArgumentError, UnknownVertexError
from .buffers import Buffer, array_of
from .vectors import extremes
from .vectors import flags_of as flags_of
from .vectors import ids_where as ids_where

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    Ids: TypeAlias = NDArray[np.int32]
    Offsets: TypeAlias = NDArray[np.int64]
    Bytes: TypeAlias = NDArray[np.uint8]
    Words: TypeAlias = NDArray[np.uint64]
    Reals: TypeAlias = NDArray[np.float64]
    Flags: TypeAlias = NDArray[np.bool_]
else:
    Ids = Offsets = Bytes = Words = Reals = Flags = Any

MAX_VERTICES = 2**31 - 2


def is_bare_ids(values: object) -> TypeGuard[Ids]:
    """Whether these are ids from a kernel, which need no conversion and so no NumPy."""
    return isinstance(values, Buffer) and values.item_type == "int32"


def as_ids(values: ArrayLike, n: int, name: str) -> Ids:
    """Return one id or a list of ids as a contiguous int32 array, all within 0..n-1."""
    if type(values) is int and 0 <= values < n:
        return array_of([values], "int32")
    if is_bare_ids(values) and (bounds := extremes(values))[0] >= 0 and bounds[1] < n:
        return values
    try:
        array = np.atleast_1d(values)
    except ValueError:
        raise ArgumentError(f"{name} is ragged; pass a flat list of ids") from None
    if type(array) is not np.ndarray and np.ma.is_masked(array):  # anything may lie under a mask
        raise ArgumentError(f"{name} has masked values; leave those out, or fill them")
    if array.ndim != 1:
        raise ArgumentError(f"{name} has {array.ndim} dimensions; pass a flat list of ids")
    if array.size == 0:
        return np.empty(0, np.int32)
    if array.dtype.kind not in "iu":
        raise ArgumentError(
            f"{name} holds {array.dtype} values; pass integer ids, as graph.vertex(label) gives"
        )
    for extreme in int(array.min()), int(array.max()):
        if not 0 <= extreme < n:
            raise UnknownVertexError(f"{name} holds the id {extreme}; ids run from 0 to {n - 1}")
    return np.require(array, np.int32, ["C", "A", "E"])
