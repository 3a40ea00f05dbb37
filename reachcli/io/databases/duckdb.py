"""DuckDB, through its own module. Rows go in as Arrow arrays."""

import os
import time

import duckdb
import pyarrow as pa

from .connection import PATIENCE_SECONDS, Columns, Connection, quoted

_HERE = "database_name = current_database() AND schema_name = current_schema()"


class Driver(Connection):
    failures = (duckdb.Error,)
    objects_query = (
        f"SELECT table_name, 'table' FROM duckdb_tables() WHERE {_HERE} "
        f"UNION ALL SELECT view_name, 'view' FROM duckdb_views() WHERE {_HERE} AND NOT internal"
    )
    tables_query = (
        "SELECT table_schema, table_name FROM information_schema.tables "
        "WHERE table_catalog = current_database()"
    )

    def __init__(self, location: str, writable: bool) -> None:
        """DuckDB lets one process write to a file, or several read it, and does not wait."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            try:
                # A relative path could pass for another kind of address, such as md:app.duckdb.
                self.handle = duckdb.connect(os.path.abspath(location), read_only=not writable)
                break
            except duckdb.IOException as error:
                if "lock" not in str(error).partition('"')[0] or time.monotonic() > deadline:
                    raise
                time.sleep(0.05)
        self.execute("SET enable_progress_bar = false")

    def begin(self, name: str) -> None:
        self.execute("BEGIN")

    def load(self, table: str, columns: Columns, is_new: bool = False) -> None:
        arrays = [pa.array(c, pa.large_string() if c.dtype == object else None) for c in columns]
        rows = pa.table(arrays, [f"c{index}" for index in range(len(arrays))])
        self.handle.register("reach rows", rows)
        self.execute(f'INSERT INTO {quoted(table)} SELECT * FROM "reach rows"')
        self.handle.unregister("reach rows")
