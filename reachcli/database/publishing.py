"""Publish a graph's closure to a database, bring it up to date, or remove it."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algorithms.ranges import DEFAULT_BUDGET
from ..algorithms.rectangles import Rectangles, over_budget, rectangles
from ..core.arrays import Ids
from ..core.ranges.spacing import NEW
from ..graph.calls import running
from ..graph.graph import Graph
from ..graph.labels import NumberLabels, encode
from ..io.databases.address import Address, address_of
from ..io.databases.connection import connected, driver
from ..support.arguments import budget_count
from ..support.errors import OutputError, shown, spelled
from ..support.stats import Stats
from .layout import Layout, checked_name
from .numbering import numbered
from .stored import VERTEX_COLUMNS, Format, Stored

# How many times fewer rectangles the other direction must have. Forward changes least as a history
# grows, and turning round later rewrites every row.
GAIN_AT_FIRST, GAIN_LATER = 1.25, 2.0


class Published(NamedTuple):
    """The `rows` of all tables together, and how many were `inserted` and `deleted` to get them."""

    rows: int
    inserted: int
    deleted: int


def publish(
    graph: Graph,
    database: str | os.PathLike[str],
    *,
    name: str = "reach",
    budget: int | str = DEFAULT_BUDGET,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Published:
    """Give a database the view `NAME_closure(tail, head)`, which has each pair with a path.

    `database` is an SQLite or DuckDB file, or a postgresql:// URL. What was published under this
    name before is brought up to date, in one transaction. Past `budget` rows, a count or a multiple
    of the vertices, it raises `LimitError`.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     graph = Graph.from_arrays([0, 1], [1, 2])
    ...     print(*(publish(graph, f"{folder}/app.sqlite").inserted for _ in range(2)))
    9 0
    """
    with running(graph, threads, seed, stats) as run:
        address, layout = destination(database, name)
        most = budget_count(budget, max(graph.n, 1))  # even an empty graph has its format
        labels, by_label = _sorted_labels(graph)
        kind = layout.label_kind(labels)

        @cache
        def rectangles_after(old: Format | None) -> Rectangles:
            reverse = old is not None and old.direction == "reverse"
            gain = GAIN_LATER if old else GAIN_AT_FIRST
            return rectangles(run, graph, by_label, most, reverse, gain)

        if address.is_new:
            rectangles_after(None)  # a refusal must not leave an empty file
        with _transaction(address, layout) as stored:
            if not stored.takes(kind):
                stored.drop()
                stored.create(kind)
            found = rectangles_after(stored.format)
            rows = _write(stored, layout, found, labels, by_label, kind)
            if rows > most:  # by the few rows that only describe the others
                raise over_budget(f"{rows:,} rows", most)
        run.method = "rectangles"
    result = Published(rows, stored.inserted, stored.deleted)
    if stats is not None:
        stats.details |= {**result._asdict(), "direction": _direction(found)}
    return result


def unpublish(database: str | os.PathLike[str], *, name: str = "reach") -> Published:
    """Remove what `publish` made under this name, and nothing else.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     made = publish(Graph.from_arrays([0], [1]), f"{folder}/app.sqlite")
    ...     unpublish(f"{folder}/app.sqlite").deleted == made.rows
    True
    """
    address, layout = destination(database, name)
    if address.is_new:
        raise OutputError(f"{address}: no such file; check the name")
    with _transaction(address, layout) as stored:
        if stored.format is None:
            raise OutputError(
                f"{address}: nothing is published as {name!r}; check {spelled('name')}"
            )
        stored.drop()
    return Published(0, 0, stored.deleted)


def destination(database: str | os.PathLike[str], name: str) -> tuple[Address, Layout]:
    """Raises what can be told without connecting."""
    address = address_of(database)
    driver(address)
    return address, import_module(f".{address.kind}", __package__).Layout(checked_name(name))


@contextmanager
def _transaction(address: Address, layout: Layout) -> Iterator[Stored]:
    with connected(address, writable=True) as connection:
        stored = Stored(connection, layout, str(address))
        yield stored
        stored.commit()


def _write(
    stored: Stored,
    layout: Layout,
    found: Rectangles,
    labels: NDArray[Any],
    by_label: Ids,
    kind: str,
) -> int:
    """Write what differs, and return how many rows there are then."""
    old = stored.read("vertices", VERTEX_COLUMNS, labels.dtype)
    old_ids = _ids_among(old[0], labels)
    stays = old_ids >= 0
    before = [np.full(len(labels), NEW, np.int64) for _ in old[1:]]
    for positions, column in zip(before, old[1:], strict=True):
        positions[old_ids[stays]] = column[stays]
    after, bounds = numbered(found, before)

    is_new = before[0] == NEW
    has_moved = ~is_new & ((before[0] != after[0]) | (before[1] != after[1]))
    moved, new = (
        [column[by_label[flags[by_label]]] for column in (labels, *after)]
        for flags in (has_moved, is_new)
    )
    stored.change_vertices(kind, [column[~stays] for column in old], moved, new)
    derived = layout.derived_rows(bounds)
    for part, columns in derived.items():
        stored.change_rows(part, columns)
    stored.finish(Format(kind, _direction(found)))
    return 1 + len(labels) + sum(len(columns[0]) for columns in derived.values())


def _direction(found: Rectangles) -> str:
    return "reverse" if found.reverse else "forward"


def _sorted_labels(graph: Graph) -> tuple[NDArray[Any], Ids]:
    """(the label of each vertex, the vertices by label)."""
    labels = np.asarray(graph.labels[:])
    if isinstance(graph.labels, NumberLabels):
        return labels, np.arange(graph.n, dtype=np.int32)
    texts = labels.tolist()
    try:
        "".join(texts).encode()
    except UnicodeEncodeError as error:
        ends = np.cumsum([len(text) for text in texts])
        label = encode(texts[np.searchsorted(ends, error.start, "right")])
        raise OutputError(
            f"the label {shown(label)} is not UTF-8, as text in a database must be; "
            f"read the graph with {spelled('encoding', 'latin-1')} or the like"
        ) from None
    return labels, np.array(sorted(range(graph.n), key=texts.__getitem__), np.int32)


def _ids_among(wanted: NDArray[Any], labels: NDArray[Any]) -> Ids:
    """The id of each wanted label, or -1."""
    if not len(wanted) or not len(labels):
        return np.full(len(wanted), -1, np.int32)
    if labels.dtype == object:
        ids = dict(zip(labels.tolist(), range(len(labels)), strict=True))
        return np.array([ids.get(label, -1) for label in wanted.tolist()], np.int32)
    found = np.minimum(np.searchsorted(labels, wanted), len(labels) - 1)
    return np.where(labels[found] == wanted, found, -1).astype(np.int32)
