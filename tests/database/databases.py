"""The user's side of a database, through its own driver, and what NetworkX expects to find."""

import sqlite3
from contextlib import closing
from typing import NamedTuple

import networkx as nx
import pytest

from reachcli import Graph

# The server's disk is full for a table of this size.
MOST_FILE_BYTES = 2 << 20

on_postgresql = pytest.mark.parametrize(
    "db", [pytest.param("postgresql", marks=pytest.mark.postgresql)], indirect=True
)
on_sqlite = pytest.mark.parametrize("db", ["sqlite"], indirect=True)


class Database(NamedTuple):
    kind: str
    location: str

    def connect(self):
        if self.kind == "sqlite":
            return sqlite3.connect(self.location, isolation_level=None)
        if self.kind == "duckdb":
            import duckdb

            return duckdb.connect(self.location)
        import psycopg

        return psycopg.connect(self.location, autocommit=True)

    def run(self, *statements):
        """The rows of the last."""
        with closing(self.connect()) as connection:
            for statement in statements:
                cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else []

    def closure(self, name="reach"):
        view = f"{name}_closure".replace('"', '""')
        return sorted(self.run(f'SELECT tail, head FROM "{view}"'))

    def names(self):
        """Of the tables and views."""
        query = (
            "SELECT table_name FROM information_schema.tables WHERE table_schema = current_schema()"
        )
        if self.kind == "sqlite":
            query = "SELECT name FROM sqlite_master WHERE type <> 'index'"
        return sorted(name for (name,) in self.run(query))


def closure_of(graph):
    return sorted((u, v) for u in graph for v in {u, *nx.descendants(graph, u)})


def ours(graph):
    return Graph.from_networkx(graph)
