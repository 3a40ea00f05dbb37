"""What every driver offers, and the one place where its failures become ours."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, ClassVar

from ...support.errors import ArgumentError, InputError, OutputError
from .address import Address

# Rows that are Python objects at one time.
BATCH = 1 << 14
# How long to wait for another program to let go of a file.
PATIENCE_SECONDS = 60

Row = tuple[Any, ...]
Columns = Sequence[Any]  # NumPy arrays of one length, of 64-bit integers or of `str` objects


def quoted(name: str) -> str:
    """A name as all three databases take it, whatever it holds.

    >>> print(quoted('a"; drop'))
    "a""; drop"
    """
    return '"' + name.replace('"', '""') + '"'


def rows_of(columns: Columns) -> Iterator[Row]:
    for first in range(0, len(columns[0]), BATCH):
        yield from zip(*(column[first : first + BATCH].tolist() for column in columns), strict=True)


class Connection(ABC):
    """Values travel as parameters or in bulk, and never in the text of a statement."""

    failures: ClassVar[tuple[type[Exception], ...]]
    # A query for (name, "table", "view" or another kind) of all that a bare name can mean.
    objects_query: ClassVar[str]
    # A query for (schema, name) of the user's tables and views.
    tables_query: ClassVar[str]
    handle: Any

    @abstractmethod
    def __init__(self, location: str, writable: bool) -> None: ...

    @abstractmethod
    def begin(self, name: str) -> None:
        """Start a transaction, once no other one is at work on the tables of this name."""

    @abstractmethod
    def load(self, table: str, columns: Columns, is_new: bool = False) -> None:
        """Add rows. `is_new` says that this transaction made the table."""

    @classmethod
    def explain(cls, error: Exception, location: str) -> str:
        return " ".join(str(error).split("\n\n")[0].split())

    def execute(self, statement: str) -> None:
        self.handle.execute(statement)

    def rows(self, query: str) -> list[Row]:
        return list(self.handle.execute(query).fetchall())

    def stream(self, query: str) -> tuple[list[str], Iterator[list[Row]]]:
        """(the names of the columns, the rows in batches), which must be read to their end."""
        cursor = self._cursor(query)
        names = [column[0] for column in cursor.description or ()]
        return names, self._batches(cursor)

    def _cursor(self, query: str) -> Any:
        return self.handle.execute(query)

    def _batches(self, cursor: Any) -> Iterator[list[Row]]:
        while batch := cursor.fetchmany(BATCH):
            yield batch


def driver(address: Address) -> type[Connection]:
    try:
        found: type[Connection] = import_module(f".{address.kind}", __package__).Driver
    except ModuleNotFoundError as error:
        raise ArgumentError(
            f"{address} needs {error.name}; run `pip install 'reachcli[database]'`"
        ) from None
    return found


@contextmanager
def connected(address: Address, writable: bool) -> Iterator[Connection]:
    """What was not committed is undone on the way out."""
    kind = driver(address)
    try:
        connection = kind(address.location, writable)
        try:
            yield connection
        finally:
            with suppress(*kind.failures):  # the first failure is the one that tells the cause
                connection.handle.close()
    except kind.failures as error:
        problem = kind.explain(error, address.location).rstrip(".")
        if writable:
            raise OutputError(f"{address}: {problem}; mend that, and run again") from None
        raise InputError(f"{problem}; check the database and the query", str(address)) from None
