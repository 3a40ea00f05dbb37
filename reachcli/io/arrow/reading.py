"""Take a graph from Arrow data, such as a Parquet file or a data frame gives."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ...core.arrays import Flags, Ids
from ...core.labels import texts
from ...core.run import Run
from ...graph.graph import Graph, Origin
from ...graph.labels import TextLabels
from ...graph.table import ArcTable
from ...support.errors import InputError, LimitError, shown, spelled
from ...support.memory import in_units
from ..collect import ArcBuffer
from ..notes import Note
from ..options import Options
from ..tables.guess import headers, recurrence, roles
from ..tables.plan import column_names
from ..tables.scan import MAX_LABEL
from .cells import as_labels, cells_of, label_type, serialized, text_of

# Rows taken at a time: enough to keep the threads busy, and a few megabytes of labels.
BATCH = 1 << 17
# Rows on which other pairs of columns are tried.
SAMPLE = 1 << 12

Start = Callable[[], Any]  # gives the first rows, with all columns


def choose_columns(
    schema: Any, options: Options, origin: Origin, start: Start | None = None
) -> tuple[str, str]:
    """The names of the tails' and the heads' columns in an Arrow schema. Notes go to `origin`."""
    file, names = origin.file or "", [name.encode() for name in schema.names]
    if options.columns:
        places = headers.place_columns(options.columns, names)
    else:
        places = roles.named_pair(names) or _by_place(schema, names, start)
    if not places or max(places) >= len(names):
        raise headers.unknown_columns(options.columns or (0, 1), names, file, None)
    tail, head = names[places[0]], names[places[1]]
    if names.count(tail) + names.count(head) > 2:
        raise InputError("two columns have the same name; rename one", file)
    origin.guesses["columns"] = f"{places[0] + 1},{places[1] + 1}"
    if not options.columns and (places != (0, 1) or len(names) > 2):
        chosen = f"arcs run from {shown(tail)} to {shown(head)}; override with {spelled('columns')}"
        origin.notes.append(Note("columns", None, chosen).about(file))
    return tail.decode(), head.decode()


def _by_place(schema: Any, names: list[bytes], start: Start | None) -> tuple[int, int] | None:
    """The first two columns, unless others do better. pandas stores its index last."""
    stored = [c for c in (schema.pandas_metadata or {}).get("index_columns", ()) if type(c) is str]
    data = [place for place, name in enumerate(names) if _is_named(name)]
    index = [place for place in data if names[place].decode() in stored]
    data = [place for place in data if place not in index]
    order = index + data if len(index) > 1 or len(data) < 2 else data
    if len(order) < 2:
        return None
    usual = order[0], order[1]
    others = [*roles.twins(names), *((place, usual[0]) for place in index if place not in usual)]
    others = [pair for pair in others if set(pair) != set(usual)]
    if not others or not start:
        return usual
    table = _table(start())
    return (table.fails(usual) and table.best(others)) or usual


def _is_named(name: bytes) -> bool:
    return bool(name) and not name.startswith(b"__index_level")


def _table(batch: Any) -> recurrence.Table:
    """Without the index that pandas made up, whose numbers recur in any graph of integers."""
    columns = []
    for name, column in zip(
        batch.schema.names[: recurrence.MOST_COLUMNS], batch.columns, strict=False
    ):
        cells = text_of(column[:SAMPLE])
        columns.append([cells.raw(row) * _is_named(name.encode()) for row in range(len(cells))])
    return recurrence.Table(list(zip(*columns, strict=True)))


class ArrowTable:
    """Gathers a graph from batches. Each has the `needed` columns, under those names."""

    def __init__(self, run: Run, schema: Any, options: Options, origin: Origin, start: Start):
        self._options, self._origin, self._start = options, origin, start
        self._schema, self._arcs = schema, ArcBuffer(run, origin.file or "")
        self.ends = choose_columns(schema, options, origin, start)
        self.places = schema.names.index(self.ends[0]), schema.names.index(self.ends[1])
        self._taken: list[Flags] = []  # the rows that held anything
        self._further: dict[str, list[Any]] = {}
        for place in options.wanted.places(schema.names, self.places):
            name = schema.names[place]
            if schema.names.count(name) > 1:
                raise InputError("two columns have the same name; rename one", origin.file)
            if not name.startswith("__index_level") or name in options.wanted.names:
                self._further[name] = []
        self.needed = list(dict.fromkeys([*self.ends, *self._further]))
        self._kinds: list[Any] = [schema.field(place).type for place in self.places]

    def add(self, batches: Iterable[Any], total: int = 0) -> None:
        """`total` is how many rows there will be in the end, if that is known."""
        swapped, null = self.places[1] == 0, self._options.null
        for whole in batches:
            for first in range(0, len(whole), BATCH):
                batch = whole.slice(first, BATCH)
                ends = [batch.column(name) for name in self.ends]
                self._kinds = list({*self._kinds, *(column.type for column in ends)})
                taken = add_columns(self._arcs, ends[0], ends[1], total, swapped, null)
                for name, parts in self._further.items():
                    parts.append(batch.column(name))
                if self._options.wanted:
                    self._taken.append(np.ones(len(batch), np.bool_) if taken is None else taken)

    def graph(self, as_text: bool = False) -> Graph:
        arcs, options = self._arcs, self._options
        labels = arcs.number(as_text)
        labels.arrow_type = serialized(label_type(self._kinds))
        if options.wanted:
            arcs.table = self._columns()
        graph = arcs.graph(labels, self._origin)
        if len(self._schema) > 2 and not options.columns and not recurrence.heads_recur(graph):
            self._note_other_columns(graph)
        return graph

    def _columns(self) -> ArcTable:
        import pyarrow as pa

        names = column_names([name.encode() for name in self._schema.names], 0, self.places)
        cells = {}
        for name, parts in self._further.items():
            place = self._schema.names.index(name)
            cells[names[place]] = cells_of(parts or [pa.nulls(0, self._schema.field(place).type)])
        rows = np.flatnonzero(np.concatenate([np.empty(0, np.bool_), *self._taken]))
        tail, head = (names[place] for place in self.places)
        return ArcTable(cells, rows.astype(np.int32), names, True, (tail, head), has_header=True)

    def _note_other_columns(self, graph: Graph) -> None:
        places = _table(self._start()).best() if recurrence.graph_fails(graph) else None
        if places and set(places) != set(self.places):
            names = [name.encode() for name in self._schema.names]
            note = recurrence.doubt(recurrence.other_columns(names, places))
            self._origin.notes.append(note.about(self._arcs.file))


def add_columns(
    arcs: ArcBuffer,
    tails: Any,
    heads: Any,
    total: int = 0,
    swapped: bool = False,
    null: bytes | None = None,
) -> Flags | None:
    """Add the rows of two Arrow arrays. Returns which rows held anything, unless all did.

    As in text, a row with a null or empty head declares its tail. If the columns are `swapped`,
    so that the heads come first, a row without a tail declares its head.
    """
    columns = [as_labels(column, arcs.file) for column in (tails, heads)]
    if arcs.names is None and not null and all(map(_is_small, columns)):
        tail_ids, head_ids = (_integers(column) for column in columns)
    else:
        first, second = (text_of(column).without(null) for column in columns)
        ids = ids_of_text(arcs, first, second, total)
        if ids.min(initial=0) >= 0:
            arcs.extend_by_cells(ids, total)
            return None
        tail_ids, head_ids = ids[::2], ids[1::2]
    taken = None
    if tail_ids.min(initial=0) < 0:
        lone = (tail_ids < 0) & (head_ids >= 0)
        for row in np.flatnonzero(lone)[: not swapped]:
            raise InputError(
                f"a row has the head {heads[row].as_py()!r} but no tail; fill it in, or pick other "
                f"columns with {spelled('columns')}",
                arcs.file,
            )
        tail_ids, head_ids = np.where(lone, head_ids, tail_ids), np.where(lone, -1, head_ids)
        taken = tail_ids >= 0
        tail_ids, head_ids = tail_ids[taken], head_ids[taken]
    arcs.extend(tail_ids, head_ids, total)
    return taken


def ids_of_text(arcs: ArcBuffer, tails: TextLabels, heads: TextLabels, total: int) -> Ids:
    """The ids of a tail, its head, the next tail and so on. An empty one has -1."""
    text, offsets = texts.interleaved(
        arcs.run, tails.text, tails.offsets, heads.text, heads.offsets
    )
    if len(text) > MAX_LABEL and np.diff(offsets).max() > MAX_LABEL:
        raise LimitError(
            f"{arcs.file}: a label is longer than {in_units(MAX_LABEL)}; check {spelled('columns')}"
        )
    return arcs.named().add(text, offsets, total / max(arcs.count + len(tails), 1))


def _is_small(column: Any) -> bool:
    import pyarrow as pa

    if not pa.types.is_integer(column.type):
        return False
    values = (column.drop_null() if column.null_count else column).to_numpy()
    return bool(values.min(initial=0) >= 0 and int(values.max(initial=0)) < 2**31)


def _integers(column: Any) -> Ids:
    values: Ids = (column.cast("int32").fill_null(-1) if column.null_count else column).to_numpy()
    return values
