"""The layout in DuckDB, which joins by hashing far faster than by ranges.

So positions are cut into *cells* of a few sizes. Each side of a rectangle names the smallest cell
that holds it whole, and the view joins that to the few cells that hold a vertex.
"""

from typing import ClassVar

import numpy as np

from ..core.arrays import Offsets
from ..io.databases.connection import Connection
from . import layout

# A cell has the positions that agree but for so many low bits: at first 256, 8,192 or 262,144 of
# them. Cell 0 holds all. Each further size costs every query one more pass over the vertices.
SHIFTS = 24, 29, 34
COLUMNS = *layout.BOUNDS, "tail_cell", "head_cell"


class Layout(layout.Layout):
    derived: ClassVar = {"rectangles": COLUMNS}

    def derived_rows(self, bounds: list[Offsets]) -> dict[str, list[Offsets]]:
        cells = [
            np.select(
                [low >> shift == high >> shift for shift in SHIFTS],
                [(low >> shift) * 64 + shift for shift in SHIFTS],
            )
            for low, high in (bounds[:2], bounds[2:])
        ]
        return {"rectangles": [*bounds, *cells]}

    def claim(self, connection: Connection) -> None:
        """Threads of one process share the lock on the file. This makes the later one conflict."""
        connection.execute(f"UPDATE {self['format']} SET version = version")

    def _key(self, labels: str) -> str:
        """Return the SQL for a primary key, whose index halves the time to test a pair."""
        return "" if labels == "long text" else ", PRIMARY KEY (label)"

    def _joined(self) -> str:
        return f"({self._cells('tail')}) t, {self['rectangles']} r, ({self._cells('head')}) h"

    def _cells(self, side: str) -> str:
        cells = ", ".join(f"({side}_position >> {shift}) * 64 + {shift}" for shift in SHIFTS)
        return (
            f"SELECT label, {side}_position, unnest([{cells}, 0]) AS cell FROM {self['vertices']}"
        )

    def _tests(self, vertex: str, side: str) -> list[str]:
        return [f"{vertex}.cell = r.{side}_cell", *super()._tests(vertex, side)]
