"""The tables, indexes and view of one published graph, as far as all databases have them alike.

This is stored data. A change to it needs a new VERSION, a way up from the old one, and a fixture.
"""

from __future__ import annotations

from typing import Any, ClassVar

from numpy.typing import NDArray

from ..core.arrays import Offsets
from ..io.databases.connection import Connection, quoted
from ..support.errors import ArgumentError, spelled

MADE_BY = "reach"
VERSION = 1
# PostgreSQL cuts a name at 63 bytes, and the longest of our suffixes has 19.
LONGEST_NAME = 44
# A key of PostgreSQL's B-trees has at most 2,704 bytes, and a character up to four.
LONGEST_KEY = 600

BOUNDS = "tail_low", "tail_high", "head_low", "head_high"
INDEXES = "vertices_by_tail", "vertices_by_head", "rectangles_by_tail", "rectangles_by_head"


def checked_name(name: str) -> str:
    if not isinstance(name, str) or not name.isprintable() or not name:
        raise ArgumentError(f"{spelled('name')} is {name!r}; give a word, such as commits")
    if len(name.encode()) > LONGEST_NAME:
        raise ArgumentError(f"{spelled('name')} is too long; give at most {LONGEST_NAME} bytes")
    return name


class Layout:
    """The tables, indexes and view that make up one published graph.

    Each object is called `NAME_part`, and `layout[part]` is that name in quotes.
    """

    # Each part and its kind. Whatever depends on another comes after it.
    parts: ClassVar[dict[str, str]] = {
        "format": "table",
        "vertices": "table",
        "rectangles": "table",
        "closure": "view",
    }
    # The tables that follow from the rectangles, with their columns, which are all integers.
    derived: ClassVar[dict[str, tuple[str, ...]]] = {"rectangles": BOUNDS}
    folds_case: ClassVar[bool] = True
    limits_keys: ClassVar[bool] = True

    def __init__(self, name: str) -> None:
        self.name = name

    def named(self, part: str) -> str:
        return f"{self.name}_{part}"

    def __getitem__(self, part: str) -> str:
        return quoted(self.named(part))

    def label_kind(self, labels: NDArray[Any]) -> str:
        """Tables that were made for one kind do not take another."""
        if labels.dtype != object:
            return "integer"
        is_long = self.limits_keys and max(map(len, labels), default=0) > LONGEST_KEY
        return "long text" if is_long else "text"

    def derived_rows(self, bounds: list[Offsets]) -> dict[str, list[Offsets]]:
        return {"rectangles": bounds}

    def tables(self, labels: str) -> list[str]:
        return [
            self._format_table(),
            f"CREATE TABLE {self['vertices']} ({self.vertex_columns(labels)}{self._key(labels)})",
            f"CREATE TABLE {self['rectangles']} ({self.integers(self.derived['rectangles'])})",
        ]

    def indexes(self, labels: str) -> list[str]:
        return []

    def view(self) -> str:
        return (
            f"CREATE VIEW {self['closure']} AS SELECT t.label AS tail, h.label AS head "
            f"FROM {self._joined()} WHERE {' AND '.join(self._tests('t', 'tail'))} "
            f"AND {' AND '.join(self._tests('h', 'head'))}"
        )

    def claim(self, connection: Connection) -> None:
        """Keep other runs from these tables, if starting the transaction has not done so."""

    def tune(self, connection: Connection) -> None:
        """Tell the planner about rows that have changed."""

    def vertex_columns(self, labels: str) -> str:
        positions = self.integers(("tail_position", "head_position"))
        return f"label {'BIGINT' if labels == 'integer' else 'TEXT'} NOT NULL, {positions}"

    def integers(self, names: tuple[str, ...]) -> str:
        return ", ".join(f"{name} BIGINT NOT NULL" for name in names)

    def _key(self, labels: str) -> str:
        return ""

    def _format_table(self) -> str:
        return (
            f"CREATE TABLE {self['format']} (made_by TEXT NOT NULL, version BIGINT NOT NULL, "
            "labels TEXT NOT NULL, direction TEXT NOT NULL)"
        )

    def _joined(self) -> str:
        return f"{self['vertices']} t, {self['rectangles']} r, {self['vertices']} h"

    def _tests(self, vertex: str, side: str) -> list[str]:
        """That a vertex lies within one side of the rectangle `r`."""
        return [f"{vertex}.{side}_position BETWEEN r.{side}_low AND r.{side}_high"]
