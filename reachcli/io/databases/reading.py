"""A graph from a table of a database, or from the rows of a query."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.arrays import MAX_VERTICES, Flags
from ...core.labels import texts
from ...core.run import Run
from ...graph.graph import Graph, Origin
from ...graph.labels import IntegerLabels, TextLabels, as_text, encode, listed
from ...graph.table import ArcTable, Cells
from ...graph.values import Values
from ...support.errors import ArgumentError, InputError, spelled
from ..collect import ArcBuffer
from ..options import Options
from ..tables.guess import roles
from .address import address_of
from .connection import Connection, Row, connected, quoted

MOST_LISTED = 20


def read_database(run: Run, source: Any, options: Options) -> Graph:
    """Read a graph from a table or a query. The database is opened read-only."""
    if options.table is not None and options.sql is not None:
        raise ArgumentError(f"{spelled('table')} and {spelled('sql')} do not go together; give one")
    address = address_of(source)
    where = str(address)
    options.refuse("database", "format", "delimiter", "header", "comments", "encoding", "skip")
    if address.is_new:
        raise InputError("no such file; check the name", where)
    origin, arcs = Origin(where, address.kind), ArcBuffer(run, where)
    origin.unkept.append("tables")
    with connected(address, writable=False) as connection:
        query = options.sql or f"SELECT * FROM {_table(connection, options.table, where)}"
        names, batches = connection.stream(query)
        ends = _ends(names, options, where)
        origin.guesses["columns"] = f"{ends[0] + 1},{ends[1] + 1}"
        further: dict[int, list[Any]] = {i: [] for i in options.wanted.places(names, ends)}
        if len({names[i] for i in (*ends, *further)}) < len({*ends, *further}) and further:
            raise InputError("two columns have the same name; rename one with AS", where)
        for batch in batches:
            taken = _add(arcs, batch, names, ends, options.null)
            for index, cells in further.items():
                cells += [_cell(batch[row][index]) for row in np.flatnonzero(taken).tolist()]
    labels = arcs.number()
    if options.wanted:
        columns = {names[index]: Cells(Values.of(cells)) for index, cells in further.items()}
        tail, head = (names[index] for index in ends)
        arcs.attach(ArcTable(columns, np.empty(0, np.int32), names, True, (tail, head), True))
    return arcs.graph(labels, origin)


def _table(connection: Connection, given: str | None, where: str) -> str:
    """The table or view that is meant, as SQL. The case of a name counts only if it must."""
    tables = connection.rows(connection.tables_query)
    for fold in (str, str.lower) if given else ():
        for schema, name in tables:
            if fold(str(given)) in (fold(name), fold(f"{schema}.{name}")):
                return f"{quoted(schema)}.{quoted(name)}"
    problem = "this is a database" if given is None else f"there is no table {given!r}"
    there = ", ".join(repr(name) for _, name in tables[:MOST_LISTED]) or "it has none"
    raise InputError(
        f"{problem}; name a table with {spelled('table')} ({there}), or give {spelled('sql')}",
        where,
    )


def _ends(names: Sequence[str], options: Options, where: str) -> tuple[int, int]:
    """The columns of the tails and of the heads. A table's first is often just its key."""
    header = [encode(name) for name in names]
    if options.columns or len(names) < 2:
        ends = options.columns and roles.chosen_pair(options.columns, header)
        if not ends or max(ends) >= len(names):
            raise roles.unknown_columns(options.columns or (0, 1), header, where, None)
        return ends
    named = roles.named_pair(header)
    is_in_order = options.sql is not None and "*" not in options.sql
    if named == (1, 0) and is_in_order:
        raise InputError(
            f"the query has {names[0]!r} before {names[1]!r}, which by their names is backward; "
            f"pass {spelled('columns', '1,2')} or {spelled('columns', '2,1')}",
            where,
        )
    others = [i for i, name in enumerate(names) if options.wanted.all or name not in options.wanted]
    if named:
        return named
    if is_in_order or len(names) == 2:
        return 0, 1
    if len(others) == 2:
        return others[0], others[1]
    raise InputError(
        f"any two of {', '.join(map(repr, names[:MOST_LISTED]))} may hold the arcs; name the tail "
        f"and the head, as in {spelled('columns', ','.join(names[-2:]))}",
        where,
    )


def _add(
    arcs: ArcBuffer, batch: list[Row], names: list[str], ends: Sequence[int], null: bytes | None
) -> Flags:
    """Add the rows that hold a label, and flag those. A row with only one declares that vertex."""
    try:
        columns = [listed([row[i] for row in batch], f"the column {names[i]!r}") for i in ends]
    except ArgumentError as error:
        problem = str(error).rpartition("; ")[0]
        raise InputError(f"{problem}; choose columns of text or integers", arcs.file) from None
    small = [
        c for c in columns if isinstance(c, np.ndarray) and 0 <= c.min() <= c.max() <= MAX_VERTICES
    ]
    if len(small) == 2 and arcs.names is None and not null:
        arcs.extend(small[0], small[1])
        return np.ones(len(batch), np.bool_)
    first, second = (c if isinstance(c, TextLabels) else as_text(IntegerLabels(c)) for c in columns)
    first, second = (Values(c.text, c.offsets).without(null) for c in (first, second))
    cells = texts.interleaved(arcs.run, first.text, first.offsets, second.text, second.offsets)
    tails, heads = np.asarray(arcs.named().add(*cells)).reshape(-1, 2).T
    tails, heads = np.where(tails < 0, heads, tails), np.where(tails < 0, -1, heads)
    taken: Flags = tails >= 0
    arcs.extend(tails[taken], heads[taken])
    return taken


def _cell(value: Any) -> str | bytes:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else value if isinstance(value, bytes) else str(value)
