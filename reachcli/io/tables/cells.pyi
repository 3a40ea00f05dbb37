from ...core.arrays import Bytes, Ids, Offsets
from ..dialect import Dialect

def cut(rows: bytes, dialect: Dialect, places: Ids, heads: Ids) -> tuple[Bytes, Offsets, int]: ...
