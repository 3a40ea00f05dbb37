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
from ...support.errors import InputError, LimitError, spelled
from ...support.memory import in_units
from ..collect import ArcBuffer
from ..dialect import ARCS, Dialect
from ..options import Options
from ..tables.guess.body import Body, Pair
from ..tables.guess.candidates import column_choices
from ..tables.guess.decision import ambiguity
from ..tables.guess.roles import chosen_pair, named_pair, unknown_columns
from ..tables.guess.score import LINKED, contenders
from ..tables.plan import Candidate, Fact, Reason, column_names
from ..tables.review import are_linked
from ..tables.scan import MAX_LABEL
from .cells import as_labels, cells_of, label_type, serialized, text_of

# Rows taken at a time: enough to keep the threads busy, and a few megabytes of labels.
BATCH = 1 << 17
# Rows on which other pairs of columns are tried.
SAMPLE = 1 << 12

Start = Callable[[], Any]  # gives the first rows, with all columns


def choose_columns(schema: Any, options: Options, origin: Origin) -> tuple[str, str]:
    """The names of the tails' and the heads' columns, by an Arrow schema alone."""
    tail, head = _candidates(schema, options, origin, None)[0].dialect.columns
    return schema.names[tail], schema.names[head]


def _candidates(
    schema: Any, options: Options, origin: Origin, start: Start | None
) -> list[Candidate]:
    """The pair of columns to read, and then any that the first rows make as likely."""
    file, names = origin.file or "", [name.encode() for name in schema.names]
    pair = chosen_pair(options.columns, names) if options.columns else named_pair(names)
    choices = [(pair, False, list[Reason]())] if pair else []
    if not pair and not options.columns:
        choices = _unnamed_choices(schema, names, start)
    if not choices or max(choices[0][0]) >= len(names):
        raise unknown_columns(options.columns or (0, 1), names, file, None)
    candidates = [
        Candidate(
            dialect=Dialect(ARCS, columns=pair),
            reasons=(LINKED, *reasons),
            facts={Fact.LINKED: linked},
            header=names,
        )
        for pair, linked, reasons in choices
    ]
    close = contenders(candidates)
    candidates = candidates if len(close) > 1 else close
    tail, head = candidates[0].dialect.columns
    if names.count(names[tail]) + names.count(names[head]) > 2:
        raise InputError("two columns have the same name; rename one", file)
    origin.guesses["columns"] = f"{tail + 1},{head + 1}"
    return candidates


def _unnamed_choices(
    schema: Any, names: list[bytes], start: Start | None
) -> list[tuple[Pair, bool, list[Reason]]]:
    """The first two columns, and others that may do better. pandas stores its index last."""
    stored = [c for c in (schema.pandas_metadata or {}).get("index_columns", ()) if type(c) is str]
    data = [column for column, name in enumerate(names) if _is_named(name)]
    index = [column for column in data if names[column].decode() in stored]
    data = [column for column in data if column not in index]
    order = index + data if len(index) > 1 or len(data) < 2 else data
    if len(order) < 2:
        return []
    usual = order[0], order[1]
    if not start or len(names) == 2:
        return [(usual, False, [])]
    body = _FirstRows(start())
    others = [(column, usual[0]) for column in index if column not in usual]
    return column_choices(usual, names, body, body, others)


def _is_named(name: bytes) -> bool:
    return bool(name) and not name.startswith(b"__index_level")


class _FirstRows(Body):
    """The first rows of an Arrow table, as a sample for guessing its columns.

    Only the columns that are asked for become text. The index that pandas made up is left empty,
    since its numbers recur in any graph of integers.
    """

    def __init__(self, batch: Any) -> None:
        self._batch = batch.slice(0, SAMPLE)
        super().__init__([[b""] * batch.num_columns] * len(self._batch))

    def column(self, column: int) -> list[bytes]:
        cells = text_of(self._batch.column(column))
        is_data = _is_named(self._batch.schema.names[column].encode())
        return [cells.raw(row) * is_data for row in range(len(cells))]


class ArrowTable:
    """Gathers a graph from batches. Each has the `needed` columns, under those names."""

    def __init__(self, run: Run, schema: Any, options: Options, origin: Origin, start: Start):
        self._options, self._origin = options, origin
        self._schema, self._arcs = schema, ArcBuffer(run, origin.file or "")
        self.candidates = _candidates(schema, options, origin, start)
        self.places = self.candidates[0].dialect.columns
        self.ends = schema.names[self.places[0]], schema.names[self.places[1]]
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
        """Add the arcs of these batches. `total` is the final number of rows, if that is known."""
        null = self._options.null
        for whole in batches:
            for first in range(0, len(whole), BATCH):
                batch = whole.slice(first, BATCH)
                ends = [batch.column(name) for name in self.ends]
                self._kinds = list({*self._kinds, *(column.type for column in ends)})
                taken = add_columns(self._arcs, ends[0], ends[1], total, null)
                for name, parts in self._further.items():
                    parts.append(batch.column(name))
                if self._options.wanted:
                    self._taken.append(np.ones(len(batch), np.bool_) if taken is None else taken)

    def graph(self, as_text: bool = False) -> Graph:
        self.require_clear_ends()
        arcs, options = self._arcs, self._options
        labels = arcs.number(as_text)
        labels.arrow_type = serialized(label_type(self._kinds))
        if options.wanted:
            arcs.table = self._columns()
        return arcs.graph(labels, self._origin)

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

    def require_clear_ends(self) -> None:
        """Raise if other columns are as likely, by all the rows that have been added."""
        chosen, *rivals = self.candidates
        if rivals and self._arcs.count and are_linked(self._arcs.tails, self._arcs.heads):
            chosen = chosen.knowing({Fact.LINKED: True})
        if len(close := contenders([chosen, *rivals])) > 1:
            raise ambiguity(close, self._arcs.file)


def add_columns(
    arcs: ArcBuffer,
    tails: Any,
    heads: Any,
    total: int = 0,
    null: bytes | None = None,
) -> Flags | None:
    """Add the rows of two Arrow arrays. Returns which rows held anything, unless all did.

    As in text, a row with one null or empty end declares the other.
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
