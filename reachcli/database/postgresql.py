"""The layout in PostgreSQL, where GiST finds the rectangles that hold a position.

Each side of a rectangle is indexed as the point (low, high), so those that hold position p lie in
a quarter of the plane. An index of points is built by sorting, far faster than one of ranges.
"""

from typing import Any, ClassVar

from numpy.typing import NDArray

from ..io.databases.connection import Connection
from ..support.errors import OutputError
from . import layout

# The planner expects a ninth of all rows to pass a BETWEEN. From 300,000 vertices on, it would
# spend 50 ms to compile each query. A repeat lowers its guess, and costs an index scan nothing.
# With more, it would test a pair by scanning a whole range.
REPEATS = 2


class Layout(layout.Layout):
    parts: ClassVar = {
        **layout.Layout.parts,
        **dict.fromkeys(["vertices_by_label", *layout.INDEXES], "index"),
    }
    folds_case = False

    def label_kind(self, labels: NDArray[Any]) -> str:
        for label in labels if labels.dtype == object else ():
            if "\0" in label:
                raise OutputError(
                    f"PostgreSQL's text cannot hold the NUL in {label[:60]!r}; rename that vertex"
                )
        return super().label_kind(labels)

    def indexes(self, labels: str) -> list[str]:
        vertices, rectangles = self["vertices"], self["rectangles"]
        by_label = f"UNIQUE INDEX {self['vertices_by_label']} ON {vertices} (label)"
        covering = "INCLUDE (label)"
        if labels == "long text":
            by_label = f"INDEX {self['vertices_by_label']} ON {vertices} USING hash (label)"
            covering = ""
        statements = [f"CREATE {by_label}"]
        for side in "tail", "head":
            statements += [
                f"CREATE INDEX {self[f'vertices_by_{side}']} ON {vertices} ({side}_position) "
                + covering,
                f"CREATE INDEX {self[f'rectangles_by_{side}']} ON {rectangles} "
                f"USING gist (point({side}_low, {side}_high))",
            ]
        return statements

    def tune(self, connection: Connection) -> None:
        connection.execute(f"ANALYZE {self['vertices']}, {self['rectangles']}")

    def _tests(self, vertex: str, side: str) -> list[str]:
        """The same test twice: for the index of the vertices, and for that of the rectangles."""
        position = f"{vertex}.{side}_position"
        quarter = f"box(point(-1e19, {position}), point({position}, 1e19))"
        holds = f"point(r.{side}_low, r.{side}_high) <@ {quarter}"
        return [*super()._tests(vertex, side) * REPEATS, holds]
