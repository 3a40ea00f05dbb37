"""PostgreSQL, through psycopg. Rows go in by COPY."""

import re
import zlib
from collections.abc import Iterator
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict

from ...support.errors import ArgumentError
from .connection import Columns, Connection, Row, quoted, rows_of

# The first half of the key of our advisory locks. The second comes from the name.
LOCK_CLASS = int.from_bytes(b"rech")


class Driver(Connection):
    failures = (psycopg.Error,)
    objects_query = (
        "SELECT relname, CASE relkind WHEN 'r' THEN 'table' WHEN 'v' THEN 'view' "
        "WHEN 'i' THEN 'index' ELSE 'other' END FROM pg_class WHERE pg_table_is_visible(oid)"
    )
    tables_query = (
        "SELECT nspname, relname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace "
        "WHERE relkind IN ('r', 'v', 'm', 'p', 'f') AND nspname !~ '^(pg_|information_schema$)' "
        "ORDER BY pg_table_is_visible(c.oid) DESC, 1, 2"
    )

    def __init__(self, location: str, writable: bool) -> None:
        _check(location)
        self.handle = psycopg.connect(
            location,
            autocommit=writable,
            client_encoding="UTF8",
            fallback_application_name="reach",
            prepare_threshold=None,
        )
        if not writable:
            self.handle.read_only = True

    def begin(self, name: str) -> None:
        # At a stricter level, a run that had waited would not see what the one before it wrote.
        self.execute("BEGIN ISOLATION LEVEL READ COMMITTED")
        self.execute(
            f"SELECT pg_advisory_xact_lock({LOCK_CLASS}, {zlib.crc32(name.encode()) >> 1})"
        )

    def load(self, table: str, columns: Columns, is_new: bool = False) -> None:
        """Frozen rows can be read from an index alone, without waiting for a VACUUM."""
        statement = f"COPY {quoted(table)} FROM STDIN (FORMAT binary, FREEZE {is_new})"
        with self.handle.cursor().copy(statement) as copy:
            copy.set_types(["text" if column.dtype == object else "int8" for column in columns])
            for row in rows_of(columns):
                copy.write_row(row)

    @classmethod
    def explain(cls, error: Exception, location: str) -> str:
        """The server's own line and its detail, without the excerpt of the statement."""
        assert isinstance(error, psycopg.Error)
        parts = [part for part in (error.diag.message_primary, error.diag.message_detail) if part]
        return " ".join((": ".join(parts) or str(error)).split())

    def _cursor(self, query: str) -> Any:
        """A cursor on the server holds one batch here at a time, and takes only one query."""
        return self.handle.cursor("reach").execute(query)

    def _batches(self, cursor: Any) -> Iterator[list[Row]]:
        with cursor:
            yield from super()._batches(cursor)


def _check(url: str) -> None:
    """libpq's own messages quote the URL, or take a piece of its password for the host."""
    authority, _, rest = url.partition("://")[2].partition("/")
    has_bad_port = re.search(r":(?!\d*(,|\?|$))", re.sub(r"\[.*?\]", "", authority).split("@")[-1])
    try:
        conninfo_to_dict(url)
        is_sound = authority.count("@") < 2 and "@" not in rest.split("?")[0] and not has_bad_port
    except (psycopg.Error, UnicodeError):
        is_sound = False
    if not is_sound:
        raise ArgumentError(
            "the URL is malformed; write postgresql://USER@HOST:PORT/DATABASE, and put the "
            "password in PGPASSWORD or percent-encode it"
        )
