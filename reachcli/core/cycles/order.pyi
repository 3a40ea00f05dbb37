from typing import final

from ..arrays import Ids, Words

@final
class Order:
    def __init__(self, vertices: Ids) -> None: ...
    @property
    def keys(self) -> Words: ...
