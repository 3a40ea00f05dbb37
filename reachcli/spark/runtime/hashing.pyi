from typing import Any

from numpy.typing import NDArray

from ...core.arrays import Bytes, Offsets

def of_numbers(numbers: NDArray[Any], seed: int) -> Offsets: ...
def of_texts(text: Bytes, offsets: Offsets, seed: int) -> Offsets: ...
