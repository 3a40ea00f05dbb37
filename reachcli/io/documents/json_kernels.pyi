from collections.abc import Container, Iterable
from typing import Any

from .store import Attributes

def next_cut(data: bytearray, start: int, least: int, depth: int) -> tuple[int, bool]: ...
def labels_of(values: list[Any]) -> list[bytes]: ...
def assign_all(
    table: Attributes, rows: Iterable[int], items: list[dict[str, Any]], but: Container[str]
) -> None: ...
