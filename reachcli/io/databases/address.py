"""Which database a path or a URL names."""

from __future__ import annotations

import os
import sqlite3
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...support.errors import ArgumentError, without_passwords

SCHEMES = "postgresql://", "postgres://"
SUFFIXES = {
    ".sqlite": "sqlite",
    ".sqlite3": "sqlite",
    ".duckdb": "duckdb",
    ".ddb": "duckdb",
}


@dataclass(frozen=True)
class Address:
    kind: str  # the name of its driver's module
    location: str = field(repr=False)  # it may hold a password

    def __str__(self) -> str:
        return without_passwords(self.location)

    @property
    def is_new(self) -> bool:
        """Whether opening it would make a file."""
        return self.kind != "postgresql" and not os.path.exists(self.location)


def address_of(given: Any) -> Address:
    location = os.fsdecode(given) if isinstance(given, str | os.PathLike) else ""
    kind = "postgresql" if location.startswith(SCHEMES) else _kind_of_file(location)
    if kind is None:
        raise ArgumentError(
            f"{without_passwords(str(given))!r:.200} is no database that reach knows; name an "
            "SQLite or DuckDB file, such as app.sqlite or app.duckdb, or a postgresql:// URL"
        )
    return Address(kind, location)


def _kind_of_file(path: str) -> str | None:
    """A plain suffix decides, and else the content. A new file.db is SQLite's."""
    suffix = os.path.splitext(path)[1].lower()
    if "://" in path or "\0" in path or (os.path.exists(path) and not os.path.isfile(path)):
        return None
    if suffix in SUFFIXES or not os.path.exists(path) or not os.path.getsize(path):
        return SUFFIXES.get(suffix, "sqlite" if suffix == ".db" else None)
    # Closing a file drops all of this process's locks on it. SQLite's own code guards against that.
    uri = f"{Path(path).absolute().as_uri()}?immutable=1"
    with suppress(sqlite3.Error), closing(sqlite3.connect(uri, uri=True)) as probe:
        probe.execute("PRAGMA schema_version")
        return "sqlite"
    with open(path, "rb") as file:
        start = file.read(16)
    return "duckdb" if start[8:12] == b"DUCK" else "sqlite" if start[:6] == b"SQLite" else None
