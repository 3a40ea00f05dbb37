"""The overrides that a caller may give the reader, checked and in one form."""

from __future__ import annotations

import codecs
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..graph.labels import encode
from ..support.errors import ArgumentError, spelled
from ..support.records import Record, flag, option, whole
from .dialect import BLANKS, COMMENTS, DELIMITER_NAMES, MAX_NULL, TAB, Amendments

if TYPE_CHECKING:
    from ..graph.conditions import Condition

_DELIMITERS = {name: byte for byte, name in DELIMITER_NAMES.items()} | {"\\t": TAB, "space": BLANKS}

Columns = tuple[int | bytes, int | bytes]  # positions from 0, or names


class Wanted:
    """The further columns to read: `all` of them, or those with these names or positions."""

    def __init__(self, names: Iterable[str] = (), all: bool = False) -> None:
        self.names, self.all = list(dict.fromkeys(names)), all

    @classmethod
    def of(cls, given: str | Sequence[str | int] | Wanted) -> Wanted:
        if isinstance(given, Wanted):
            return given
        parts = given.split(",") if isinstance(given, str) else given or ()
        names = [str(part).strip() for part in parts] if hasattr(parts, "__iter__") else [""]
        if "" in names:
            raise ArgumentError(
                f"{spelled('keep')} is {given!r}; give all, or columns as in kind,weight"
            )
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


def has_names(columns: Columns | None) -> bool:
    return columns is not None and any(isinstance(column, bytes) for column in columns)


def _delimiter(given: str) -> bytes:
    byte = _DELIMITERS.get(str(given).lower()) or encode(given)
    if len(byte) != 1 or not byte.isascii() or byte in b'"\r\n\0':
        raise ArgumentError(
            f"{spelled('delimiter')} is {given!r}; give tab, space or one ASCII character that is "
            "neither a quote nor a line end"
        )
    return byte


def _columns(given: str | Sequence[str | int]) -> Columns:
    parts = given.split(",") if isinstance(given, str) else given
    names = [encode(part).strip() for part in parts] if hasattr(parts, "__iter__") else []
    columns = [int(name) - 1 if name.isdigit() and len(name) < 10 else name for name in names]
    if len(columns) != 2 or columns[0] == columns[1] or -1 in columns or b"" in columns:
        raise ArgumentError(
            f"{spelled('columns')} is {given!r}; give two different names or positions from 1, "
            "as in source,target or 1,3"
        )
    return columns[0], columns[1]


def _comments(given: str) -> bytes:
    if not isinstance(given, str) or not all("!" <= mark <= "~" and mark != '"' for mark in given):
        raise ArgumentError(
            f"{spelled('comments')} is {given!r}; give ASCII characters such as '#%', or none"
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
        raise ArgumentError(f"{spelled('null')} has {len(text)} bytes; give at most {MAX_NULL}")
    return text


def _split(given: str) -> bytes:
    return _delimiter(given) if given != "" else b""


def conditions_of(given: str | Sequence[str]) -> Sequence[Condition]:
    if not given:
        return ()
    from ..graph.conditions import Condition  # it needs NumPy

    several = hasattr(given, "__iter__") and not isinstance(given, str)
    return [Condition(each) for each in (given if several else [str(given)])]


def _header(given: bool) -> bool:
    if given not in (True, False):
        raise ArgumentError(f"header is {given!r}; pass True, False or None")
    return bool(given)


def _graph(given: int | str) -> int | str:
    text = str(given).lower()
    if text != "all" and not (text.isdecimal() and len(text) < 10 and int(text)):
        raise ArgumentError(f"{spelled('graph')} is {given!r}; give a number from 1, or all")
    return text if text == "all" else int(text)


class Options(Record):
    """The keywords of `reachcli.read`, which are also the input flags of every command."""

    heading = "Input"

    format: str | None = option("FORMAT")  # the registry knows the choices, and checks it
    delimiter: bytes | None = option("C", "The character between fields.", check=_delimiter)
    header: bool | None = option(None, "Whether the first row names columns.", check=_header)
    columns: Columns | None = option(
        "A,B",
        "The columns of the tails and the heads, by name or by position from 1.",
        check=_columns,
    )
    comments: bytes | None = option(
        "CHARS|none", "The characters that start a comment. Default: #%.", check=_comments
    )
    encoding: str | None = option(
        "NAME", "The encoding of the text, such as cp1252.", check=_encoding
    )
    drop_zeros: bool = flag("Do not count the zeros that a matrix stores as arcs.")
    null: bytes | None = option(
        "TEXT", "What stands for an empty cell, such as NA, or '' if nothing does.", check=_null
    )
    split: bytes | None = option(
        "C", "The character between several heads in one cell, or '' for none.", check=_split
    )
    skip: int | None = whole("N", "Ignore the first N lines.", check=lambda lines: lines or None)
    raw_cells: bool = flag("Do not protect CSV cells that a spreadsheet would run as formulas.")
    labels: str | None = option(
        "ATTRIBUTE", "Name the vertices by this attribute instead of their ids."
    )
    graph: int | str | None = option(
        "N|all", "Which graph to read, if the file has several. all joins them.", check=_graph
    )
    sheet: str | None = option("NAME|N", "Which sheet of a workbook to read.", check=str)
    table: str | None = option("NAME", "Read this table or view of a database.", check=str)
    sql: str | None = option("QUERY", "Read the rows of this query on a database.", check=str)
    where: Sequence[Condition] = option(
        "TEST",
        "Keep only the arcs that pass this test, such as 'kind=build,run' or 'size>=10'. "
        "Repeatable.",
        check=conditions_of,
        repeats=True,
        heading="Choosing",
    )
    undirected: bool = flag("Let every arc go both ways.", heading="Choosing")
    keep: Wanted = option(
        "COLUMNS|all",
        "Also print these columns of the input's arcs.",
        default=Wanted(),
        check=Wanted.of,
        repeats=True,
        heading="Options",
    )
    attributes: Wanted = Wanted()  # those of the vertices to read; to keep all implies all of them
    joins_attributes: bool = False  # more will be added, and `labels` may name one of those
    amendments: Amendments | None = None  # for the second scan of a table in ranges
    may_map: bool = True  # the file will not change while the graph is in use
    only_entries: bool = False  # as `drop_zeros`, for a command that takes any graph as a matrix
    marks_zeros: bool = False  # a matrix that leaves its values behind says which ones were zero
    skips_unknown: bool = False  # a value in `where` that no cell has is no error

    @property
    def nonzeros(self) -> bool:
        return self.drop_zeros or self.only_entries

    @property
    def wanted(self) -> Wanted:
        """The further columns that the reader must deliver."""
        return self.keep.plus(condition.column for condition in self.where)

    @property
    def table_comments(self) -> bytes:
        """The characters that start a comment in a table."""
        return COMMENTS if self.comments is None else self.comments

    def check_drop_zeros(self, format: str) -> None:
        if self.drop_zeros and format not in ("mtx", "matrix", "reach"):
            raise ArgumentError(
                f"{spelled('drop_zeros')} is for matrices, and this is {format} input; leave it "
                f"out, or test a column, as with {spelled('where', 'weight!=0')}"
            )

    def refuse(self, format: str, *names: str) -> None:
        """Options that would change the answer are never ignored."""
        for name in names:
            if getattr(self, name) is not None:
                raise ArgumentError(
                    f"{spelled(name)} does not apply to {format} input; leave it out"
                )
