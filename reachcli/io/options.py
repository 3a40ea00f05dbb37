"""The overrides that a caller may give the reader, checked and in one form."""

from __future__ import annotations

import codecs
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..graph.labels import encode
from ..support.errors import ArgumentError
from .dialect import BLANKS, COMMENTS, DELIMITER_NAMES, MAX_NULL, TAB

if TYPE_CHECKING:
    from .conditions import Condition

_DELIMITERS = {name: byte for byte, name in DELIMITER_NAMES.items()} | {"\\t": TAB, "space": BLANKS}

Columns = tuple[int | bytes, int | bytes]  # places from 0, or names


class Wanted:
    """The further columns to read: `all` of them, or those with these names or positions."""

    def __init__(self, names: Iterable[str] = (), all: bool = False) -> None:
        self.names, self.all = list(dict.fromkeys(names)), all

    @classmethod
    def of(cls, given: str | Sequence[str | int] | None) -> Wanted:
        parts = given.split(",") if isinstance(given, str) else given or ()
        names = [str(part).strip() for part in parts] if hasattr(parts, "__iter__") else [""]
        if "" in names:
            raise ArgumentError(f"--keep is {given!r}; give all, or columns as in kind,weight")
        return cls(all=True) if given == "all" else cls(names)

    def __bool__(self) -> bool:
        return self.all or bool(self.names)

    def __contains__(self, name: str) -> bool:
        return self.all or any(name.lower() == each.lower() for each in self.names)

    def plus(self, names: Iterable[str]) -> Wanted:
        return Wanted([*self.names, *names], self.all)

    def places(self, names: Sequence[str], ends: Sequence[int]) -> list[int]:
        """Among the columns of a table. `all` leaves out the tails and the heads."""
        named = Wanted(self.names)
        return [
            place
            for place, name in enumerate(names)
            if (self.all and place not in ends) or name in named or str(place + 1) in named
        ]


class Options:
    """`format` is a name, which the registry checks."""

    def __init__(
        self,
        format: str | None = None,
        delimiter: str | None = None,
        header: bool | None = None,
        columns: str | Sequence[str | int] | None = None,
        comments: str | None = None,
        encoding: str | None = None,
        drop_zeros: bool = False,
        *,
        null: str | None = None,
        skip: int | None = None,
        labels: str | None = None,
        where: str | Sequence[str] = (),
        keep: str | Sequence[str | int] | Wanted | None = None,
        undirected: bool = False,
        raw_cells: bool = False,
        nonzeros: bool = False,
    ) -> None:
        if header not in (None, True, False):
            raise ArgumentError(f"header is {header!r}; pass True, False or None")
        self.format, self.drop_zeros = format, bool(drop_zeros)
        self.nonzeros = nonzeros or self.drop_zeros  # alone, it gets no note where it is unused
        self.header = None if header is None else bool(header)
        self.delimiter = None if delimiter is None else _delimiter(delimiter)
        self.columns = None if columns is None else _columns(columns)
        self.comments = None if comments is None else _comments(comments)
        self.encoding = None if encoding is None else _encoding(encoding)
        self.null, self.skip = _null(null) if null else None, _skip(skip) if skip else None
        self.labels, self.undirected, self.raw_cells = labels, bool(undirected), bool(raw_cells)
        self.where = _conditions([where] if isinstance(where, str) else where) if where else []
        self.keep = keep if isinstance(keep, Wanted) else Wanted.of(keep)
        self.wanted = self.keep.plus(condition.column for condition in self.where)

    def but(self, **changes: object) -> Options:
        other = Options()
        vars(other).update(vars(self), **changes)
        return other

    @property
    def table_comments(self) -> bytes:
        """The characters that start a comment in a table."""
        return COMMENTS if self.comments is None else self.comments

    def refuse(self, format: str, *names: str) -> None:
        """Options that would change the answer are never ignored."""
        for name in names:
            if getattr(self, name) is not None:
                raise ArgumentError(f"--{name} does not apply to {format} input; leave it out")


def has_names(columns: Columns | None) -> bool:
    return columns is not None and any(isinstance(column, bytes) for column in columns)


def _delimiter(given: str) -> bytes:
    byte = _DELIMITERS.get(str(given).lower()) or encode(given)
    if len(byte) != 1 or not byte.isascii() or byte in b'"\r\n\0':
        raise ArgumentError(
            f"the delimiter is {given!r}; give tab, space or one ASCII character that is neither "
            "a quote nor a line end"
        )
    return byte


def _columns(given: str | Sequence[str | int]) -> Columns:
    parts = given.split(",") if isinstance(given, str) else given
    names = [encode(part).strip() for part in parts] if hasattr(parts, "__iter__") else []
    columns = [int(name) - 1 if name.isdigit() and len(name) < 10 else name for name in names]
    if len(columns) != 2 or columns[0] == columns[1] or -1 in columns or b"" in columns:
        raise ArgumentError(
            f"the columns are {given!r}; give two different names or positions from 1, "
            "as in source,target or 1,3"
        )
    return columns[0], columns[1]


def _comments(given: str) -> bytes:
    if not isinstance(given, str) or not all("!" <= mark <= "~" and mark != '"' for mark in given):
        raise ArgumentError(
            f"the comment characters are {given!r}; give ASCII characters such as '#%', or none"
        )
    return b"" if given.lower() == "none" else given.encode()


def _encoding(given: str) -> str:
    try:
        "".encode(given)  # refuses codecs that are not for text
        return codecs.lookup(given).name
    except (LookupError, TypeError, ValueError):
        raise ArgumentError(
            f"no encoding is called {given!r}; give one such as utf-8, utf-16, latin-1 or cp1252"
        ) from None


def _null(given: str) -> bytes:
    text = encode(given)
    if len(text) > MAX_NULL:
        raise ArgumentError(f"--null has {len(text)} bytes; give at most {MAX_NULL}")
    return text


def _skip(given: int) -> int:
    if not hasattr(given, "__index__") or given < 0:
        raise ArgumentError(f"skip is {given!r}; give a number of lines")
    return int(given)


def _conditions(given: Sequence[str]) -> list[Condition]:
    from .conditions import Condition  # it needs NumPy

    return [Condition(each) for each in (given if hasattr(given, "__iter__") else [str(given)])]
