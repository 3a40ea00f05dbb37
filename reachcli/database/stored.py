"""One published graph, within a transaction: what is there, and the writes that change it."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Offsets
from ..io.databases.connection import Columns, Connection, quoted
from ..support.errors import OutputError, spelled
from .layout import MADE_BY, VERSION, Layout

VERTEX_COLUMNS = "label", "tail_position", "head_position"
# A temporary table. Ours all have an underscore in their names, so it hides none of them.
STAGE = "reach stage"


class Format(NamedTuple):
    labels: str
    direction: str


class Stored:
    """What the database holds under one name, and the statements that change it.

    `format` is None if nothing is published under the name. A row that is changed in place counts
    as one that is `deleted` and one that is `inserted`.
    """

    def __init__(self, connection: Connection, layout: Layout, where: str) -> None:
        self._db, self._layout, self._where = connection, layout, where
        self.inserted = self.deleted = 0
        self._made = False
        connection.begin(layout.name)
        self._present = self._find_parts()
        self.format = self._read_format() if self._present else None

    def takes(self, labels: str) -> bool:
        """Whether all parts are there, and made for this kind of label."""
        is_whole = len(self._present) == len(self._layout.parts)
        return is_whole and self.format is not None and self.format.labels == labels

    def drop(self) -> None:
        """Drop every part.

        There is no CASCADE, so PostgreSQL refuses if a user's view depends on ours.
        """
        for part in reversed(self._present):
            kind, name = self._layout.parts[part], self._layout[part]
            if kind == "table":
                self.deleted += self._db.rows(f"SELECT count(*) FROM {name}")[0][0]
            if kind != "index":
                self._db.execute(f"DROP {kind.upper()} {name}")
        self._present, self.format = [], None

    def create(self, labels: str) -> None:
        for statement in self._layout.tables(labels):
            self._db.execute(statement)
        self._made = True

    def read(self, part: str, names: tuple[str, ...], first: Any = np.int64) -> list[NDArray[Any]]:
        """The columns of a table. All hold integers, but for the type of the `first`."""
        types = [first, *[np.int64] * (len(names) - 1)]
        record = np.dtype(list(zip(names, types, strict=True)))
        _, batches = self._db.stream(f"SELECT {', '.join(names)} FROM {self._layout[part]}")
        rows = np.concatenate([np.empty(0, record), *(np.array(each, record) for each in batches)])
        return [rows[name] for name in names]

    def change_vertices(self, labels: str, gone: Columns, moved: Columns, new: Columns) -> None:
        """Delete, update and insert rows of the table of vertices.

        A vertex that moves is updated in place, so that the user's foreign keys to it stay valid.
        """
        table, definition = self._layout["vertices"], self._layout.vertex_columns(labels)
        self._staged(
            definition, gone, f"DELETE FROM {table} WHERE label IN (SELECT label FROM {{}})"
        )
        self._staged(
            definition,
            moved,
            f"UPDATE {table} AS v SET tail_position = s.tail_position, "
            "head_position = s.head_position FROM {} AS s WHERE v.label = s.label",
        )
        self.inserted += len(moved[0])
        self._insert("vertices", new)

    def change_rows(self, part: str, wanted: list[Offsets]) -> None:
        """Make a table of integers hold just these rows."""
        names = self._layout.derived[part]
        gone, new = _difference(self.read(part, names), wanted)
        listed = ", ".join(names)
        delete = f"DELETE FROM {self._layout[part]} WHERE ({listed}) IN (SELECT {listed} FROM {{}})"
        self._staged(self._layout.integers(names), gone, delete)
        self._insert(part, new)

    def finish(self, format: Format) -> None:
        if format != self.format:
            self._db.execute(f"DELETE FROM {self._layout['format']}")
            self.deleted += self.format is not None
            row = MADE_BY, VERSION, *format
            self._insert(
                "format", [np.array([x], np.int64 if x == VERSION else object) for x in row]
            )
        if self._made:  # it is quicker to index the rows once they are all there
            for statement in *self._layout.indexes(format.labels), self._layout.view():
                self._db.execute(statement)
        if self.inserted or self.deleted:
            self._layout.tune(self._db)

    def commit(self) -> None:
        self._db.execute("COMMIT")

    def _insert(self, part: str, rows: Columns) -> None:
        if len(rows[0]):
            self._db.load(self._layout.named(part), rows, is_new=self._made)
            self.inserted += len(rows[0])

    def _staged(self, definition: str, rows: Columns, statement: str) -> None:
        """Run a statement that removes these rows. Its last {} stands for a table of them."""
        if len(rows[0]):
            self._db.execute(f"CREATE TEMPORARY TABLE {quoted(STAGE)} ({definition})")
            self._db.load(STAGE, rows)
            self._db.execute(quoted(STAGE).join(statement.rsplit("{}", 1)))
            self._db.execute(f"DROP TABLE {quoted(STAGE)}")
            self.deleted += len(rows[0])

    def _find_parts(self) -> list[str]:
        layout = self._layout

        def folded(name: str) -> bytes:  # only ASCII letters have a case in SQL
            return name.encode(errors="replace").lower() if layout.folds_case else name.encode()

        objects = {folded(row[0]): row for row in self._db.rows(self._db.objects_query)}
        present = []
        for part, kind in layout.parts.items():
            if found := objects.get(folded(layout.named(part))):
                if tuple(found) != (layout.named(part), kind):
                    raise self._taken(found[0])
                present.append(part)
        return present

    def _read_format(self) -> Format:
        table = self._layout["format"]
        if "format" not in self._present:
            raise self._taken(self._layout.named(self._present[0]))
        names, batches = self._db.stream(f"SELECT * FROM {table} LIMIT 2")
        rows = [dict(zip(names, row, strict=True)) for batch in batches for row in batch]
        if len(rows) != 1 or rows[0].get("made_by") != MADE_BY:
            raise self._taken(self._layout.named("format"))
        if (version := rows[0].get("version")) != VERSION:
            raise OutputError(
                f"{self._where}: the tables of {self._layout.name!r} have version {version}, and "
                f"this reach knows version {VERSION}; upgrade reach"
            )
        self._layout.claim(self._db)
        return Format(rows[0]["labels"], rows[0]["direction"])

    def _taken(self, name: str) -> OutputError:
        return OutputError(
            f"{self._where}: the name {name!r} is taken by something that was not published as "
            f"{self._layout.name!r}; choose another {spelled('name')}"
        )


def _difference(old: list[Offsets], new: list[Offsets]) -> tuple[list[Offsets], list[Offsets]]:
    """(the rows to delete, the rows to insert), sorted, which is how indexes take them best."""
    both = [np.concatenate(pair) for pair in zip(old, new, strict=True)]
    order = np.lexsort(both[::-1])
    is_old, both = order < len(old[0]), [column[order] for column in both]
    # The sort is stable, so a row that stays is an old one just before its new twin.
    twins = np.logical_and.reduce([column[1:] == column[:-1] for column in both])
    twins[1:] &= ~twins[:-1]  # somebody has repeated a row, and one DELETE takes all copies
    twins &= is_old[:-1] & ~is_old[1:]
    changes = np.ones(len(order), np.bool_)
    changes[:-1] &= ~twins
    changes[1:] &= ~twins
    return [x[changes & is_old] for x in both], [x[changes & ~is_old] for x in both]
