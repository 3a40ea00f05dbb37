"""SQLite, through the module that comes with Python."""

import sqlite3
from itertools import chain
from pathlib import Path

from .connection import PATIENCE_SECONDS, Columns, Connection, quoted, rows_of

# Pages that stay in memory, in KiB. Until they spill, readers go on with the old rows.
CACHE = 256 * 1024
# One statement for many rows saves most of Python's cost for each. Old versions take 999 values.
ROWS_PER_INSERT = 128


class Driver(Connection):
    failures = (sqlite3.Error,)
    objects_query = "SELECT name, type FROM sqlite_master WHERE type <> 'trigger'"
    tables_query = (
        "SELECT 'main', name FROM sqlite_master "
        "WHERE type IN ('table', 'view') AND substr(name, 1, 7) <> 'sqlite_'"
    )

    def __init__(self, location: str, writable: bool) -> None:
        uri = f"{Path(location).absolute().as_uri()}?mode={'rwc' if writable else 'ro'}"
        self.handle = sqlite3.connect(uri, PATIENCE_SECONDS, isolation_level=None, uri=True)
        self.handle.text_factory = lambda text: text.decode("utf-8", "surrogateescape")

    def begin(self, name: str) -> None:
        self.execute(f"PRAGMA cache_size = -{CACHE}")
        self.execute("BEGIN IMMEDIATE")

    def load(self, table: str, columns: Columns, is_new: bool = False) -> None:
        insert, row = f"INSERT INTO {quoted(table)} VALUES ", f"({', '.join('?' * len(columns))})"
        whole = len(columns[0]) // ROWS_PER_INSERT * ROWS_PER_INSERT
        values = chain.from_iterable(rows_of([column[:whole] for column in columns]))
        groups = zip(*[values] * (ROWS_PER_INSERT * len(columns)), strict=True)
        self.handle.executemany(insert + ", ".join([row] * ROWS_PER_INSERT), groups)
        self.handle.executemany(insert + row, rows_of([column[whole:] for column in columns]))
