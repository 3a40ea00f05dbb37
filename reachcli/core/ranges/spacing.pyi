from ..arrays import Offsets

NEW: int

def respace(numbers: Offsets, gap: int) -> None: ...
