"""Write a graph or a table, in any format."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import IO, TYPE_CHECKING, Any

from ..core import csr
from ..core.arrays import Ids
from ..core.run import Run, new_run
from ..graph.graph import Graph
from ..graph.labels import Labels, TextLabels
from ..support import lazy_numpy as np
from ..support.errors import ArgumentError
from .files.target import Target
from .printing.columns import Column, isolated, spelled_columns
from .printing.table_writer import TableWriter
from .registry import BY_NAME, format_and_compression

if TYPE_CHECKING:
    from ..graph.table import ArcTable
    from .registry import Module

# Rows are made this many cells at a time, since most cells of a wide table may be null.
BATCH_CELLS = 1 << 22


def write(
    graph: Graph,
    target: str | os.PathLike[str] | IO[bytes],
    *,
    format: str | None = None,
    raw_cells: bool = False,
    stored: Callable[[], Mapping[str, Any]] | None = None,
    threads: int | None = None,
) -> None:
    """As `reachcli.write`. `stored` makes further arrays for a .reach file."""
    if not isinstance(graph, Graph):
        raise ArgumentError(f"got a {type(graph).__name__} for the graph; pass a reachcli.Graph")
    run = new_run(threads)
    place: str | IO[bytes]
    if isinstance(target, str | bytes | os.PathLike):
        name = place = os.fsdecode(target)
        if not name or "\0" in name:
            raise ArgumentError(f"{name!r} is no file name; pass a path")
    elif hasattr(target, "write") and not hasattr(target, "encoding"):
        name, place = "", target
    else:
        raise ArgumentError(
            f"got a {type(target).__name__} to write to; pass a path or a file opened with 'wb'"
        )
    format, compression = format_and_compression(name, format)
    if stored and format != "reach":
        raise ArgumentError("only a .reach file can hold an index; end the name in .reach")
    with Target(place, compression) as file:
        file.raw_cells = raw_cells
        write_graph(run, graph, file.open(), format, stored() if stored else None)
        file.commit()


def write_graph(
    run: Run, graph: Graph, target: Target, format: str, extra: Mapping[str, Any] | None = None
) -> list[str]:
    """Returns the notes for the user. `extra` holds further arrays for a .reach file."""
    if BY_NAME[format].writes == "tables":
        with open_arc_table(run, target, format, graph.labels, graph.arc_table) as table:
            table.foresee(lambda: arc_rows(run, graph))
            for batch in arc_rows(run, graph):
                table.write(*batch)
        return []
    if graph.arc_table and graph.arc_table.columns:
        check_keeps(format)
    notes = _module(format).write(run, graph, target, extra or {})
    return [note.about(target.name) for note in notes]


def open_table(run: Run, target: Target, format: str, names: Sequence[str]) -> TableWriter:
    """A table in one of `TABLE_FORMATS`. Only those with a header show the columns' names."""
    return _module(format).open_table(run, target, names)


def open_arc_table(
    run: Run, target: Target, format: str, labels: Labels, kept: ArcTable | None = None
) -> TableWriter:
    """A table of arcs between these labels, which reads back as a graph."""
    return _module(format).open_arc_table(run, target, labels, kept)


def check_keeps(format: str) -> None:
    if not BY_NAME[format].keeps:
        able = ", ".join(name for name, each in BY_NAME.items() if each.keeps)
        raise ArgumentError(f"{format} output cannot keep columns; write one of {able}")


def _module(format: str) -> Module:
    BY_NAME[format].check_writable()
    return BY_NAME[format].module


def arc_rows(run: Run, graph: Graph) -> Iterator[Sequence[Column]]:
    """The graph as a table, in at least one batch. With columns, the rows come in the input's
    order, and then the new arcs and vertices."""
    table = graph.arc_table
    if not table:
        yield _edge_list(run, graph)
        return
    lone, lone_rows = table.lone
    alone = np.setdiff1d(isolated(graph), lone)
    tails = np.concatenate([csr.tails(run, graph.forward), lone, alone])
    heads = np.concatenate([graph.forward.heads, np.full(len(lone) + len(alone), -1, np.int32)])
    rows = np.concatenate([table.rows, lone_rows, np.full_like(alone, -1)])
    order = np.argsort(rows.view(np.uint32), kind="stable")
    for part in np.array_split(order, len(order) * len(table.names) // BATCH_CELLS + 1):
        ends = (Column(ids[part], graph.labels) for ids in (tails, heads))
        yield [*ends, *spelled_columns(table.but(rows=rows[part])).values()]


def _edge_list(run: Run, graph: Graph) -> tuple[Column, Column]:
    """The arcs, and a row with an empty head for each isolated vertex."""
    rows, labels, alone = graph.forward, graph.labels, isolated(graph)
    if len(alone):
        rows = csr.with_arcs(run, rows, alone, np.full_like(alone, -1))
    if not isinstance(labels, TextLabels):
        return Column(labels=labels, runs=rows.offsets), Column(rows.heads, labels)
    tails = csr.tails(run, rows)
    order = csr.group(run, _turns(tails, rows.heads), None, graph.n).heads
    return Column(tails[order], labels), Column(rows.heads[order], labels)


def _turns(tails: Ids, heads: Ids) -> Ids:
    """Sort keys that make the labels appear in vertex order, if any order of the arcs does.

    An arc waits for the highest vertex that it or an earlier arc of its tail names, so each tail
    keeps its order of heads. Only a first arc to the very next vertex may introduce both its ends.
    """
    opens = (heads == tails + 1) & (np.diff(tails, prepend=-1) != 0)
    waits = tails.astype(np.int64) << 32 | np.where(opens, tails, np.maximum(tails, heads))
    return np.maximum.accumulate(waits, out=waits).astype(np.int32)
