"""The layout in SQLite, where plain B-trees find the rectangles that hold a position.

Each side of a rectangle has a *span*: the least power of four that exceeds high - low. A side that
holds position p ends between p and p + span, so one short index scan for each span finds them all.
"""

from typing import ClassVar

import numpy as np

from ..core.arrays import Offsets
from . import layout

SPANS = 4 ** np.arange(32, dtype=np.int64)
COLUMNS = "tail_span", "tail_high", "tail_low", "head_span", "head_high", "head_low"


class Layout(layout.Layout):
    parts: ClassVar = {
        "spans": "table",
        **layout.Layout.parts,
        **{part: "index" for part in layout.INDEXES if part != "rectangles_by_tail"},
    }
    derived: ClassVar = {"rectangles": COLUMNS, "spans": ("span",)}
    limits_keys = False

    def derived_rows(self, bounds: list[Offsets]) -> dict[str, list[Offsets]]:
        columns, used = [], np.zeros(len(SPANS), np.bool_)
        for low, high in bounds[:2], bounds[2:]:
            powers = np.searchsorted(SPANS, high - low, "right")
            columns += [SPANS[powers], high, low]
            used[powers] = True
        return {"rectangles": columns, "spans": [SPANS[used]]}

    def tables(self, labels: str) -> list[str]:
        return [
            self._format_table(),
            f"CREATE TABLE {self['vertices']} ({self.vertex_columns(labels)}, "
            "PRIMARY KEY (label)) WITHOUT ROWID",
            f"CREATE TABLE {self['rectangles']} ({self.integers(COLUMNS)}, "
            f"PRIMARY KEY ({', '.join(COLUMNS)})) WITHOUT ROWID",
            f"CREATE TABLE {self['spans']} (span INTEGER PRIMARY KEY)",
        ]

    def indexes(self, labels: str) -> list[str]:
        """An index of a table WITHOUT ROWID holds the primary key too, so each is covering."""
        return [
            f"CREATE INDEX {self['vertices_by_tail']} ON {self['vertices']} (tail_position)",
            f"CREATE INDEX {self['vertices_by_head']} ON {self['vertices']} (head_position)",
            f"CREATE INDEX {self['rectangles_by_head']} ON {self['rectangles']} "
            "(head_span, head_high)",
        ]

    def _joined(self) -> str:
        return f"{super()._joined()}, {self['spans']} ts, {self['spans']} hs"

    def _tests(self, vertex: str, side: str) -> list[str]:
        """Return the SQL conditions that match a vertex with one side of a rectangle.

        `likelihood` tells the planner that spans are few, with no need for an ANALYZE. The plus
        keeps it from believing the same of the rectangles, whose spans are equal to these.
        """
        span = f"{vertex}s.span"
        return [
            *super()._tests(vertex, side),
            f"likelihood(+{span} > 0, 0.00001)",
            f"r.{side}_span = {span}",
            f"r.{side}_high < {vertex}.{side}_position + {span}",
        ]
