"""The layout in DuckDB, which scans whole columns quickly and so needs no index."""

from ..io.databases.connection import Connection
from . import layout


class Layout(layout.Layout):
    def claim(self, connection: Connection) -> None:
        """Threads of one process share the lock on the file. This makes the later one conflict."""
        connection.execute(f"UPDATE {self['format']} SET version = version")
