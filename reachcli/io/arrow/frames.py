"""Graphs from data frames and from lists of labels, and ids back to a table of labels."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Sized
from itertools import chain
from typing import Any

import numpy as np

from ...core.arrays import as_ids
from ...core.run import Run
from ...graph.graph import Graph, Origin
from ...graph.labels import TextLabels
from ...graph.numbers import Numbers
from ...support.errors import ArgumentError
from ..choosing import chosen
from ..collect import ArcBuffer
from ..options import Options
from ..writer import arc_rows
from .cells import ArrowLabels
from .reading import ArrowTable, ids_of_text


def from_frame(run: Run, frame: Any, ends: Sequence[str] | None, **choices: Any) -> Graph:
    pa, options = _pyarrow("Graph.from_frame"), Options(**choices)
    if ends:  # a name that is a number is a name all the same
        options = options.but(columns=(str(ends[0]).encode(), str(ends[1]).encode()))
    try:
        stream = pa.RecordBatchReader.from_stream(_narrowed(frame, ends, options))
        first = next(iter(stream), None) or pa.RecordBatch.from_pylist([], stream.schema)
        table = ArrowTable(run, stream.schema, options, Origin("the frame", "frame"), lambda: first)
        # Asking a query for its length would run it twice.
        table.add(chain([first], stream), 0 if hasattr(type(frame), "sql_query") else _rows(frame))
    except (pa.ArrowInvalid, pa.ArrowTypeError, pa.ArrowNotImplementedError) as error:
        raise ArgumentError(
            f"Arrow cannot take this frame ({str(error)[:200]}); give each column one type"
        ) from None
    return chosen(run, table.graph(), options)


def _rows(frame: Any) -> int:
    return len(frame) if isinstance(frame, Sized) else 0


def _narrowed(frame: Any, ends: Sequence[str] | None, options: Options) -> Any:
    """pandas converts all of its columns for a stream, and fails at any that holds objects."""
    if not hasattr(frame, "__arrow_c_stream__"):
        raise ArgumentError(
            f"got a {type(frame).__name__}; pass a data frame of pandas, polars, Arrow or DuckDB, "
            "or use Graph.from_arrays"
        )
    if not hasattr(type(frame), "iloc"):
        return frame
    if ends and {*ends} <= {*frame.columns, *frame.index.names}:
        frame = frame[[name for name in frame if name in ends or str(name) in options.wanted]]
        if not options.wanted and {*ends} <= {*frame.columns}:
            return frame.reset_index(drop=True)
    # By itself, pandas leaves out an index that only counts, though one with a name is data.
    named = any(name not in (None, *frame.columns) for name in frame.index.names)
    return _pyarrow("Graph.from_frame").Table.from_pandas(frame, preserve_index=named or None)


def from_labels(run: Run, tails: TextLabels, heads: TextLabels) -> Graph:
    if len(tails) != len(heads):
        raise ArgumentError(f"{len(tails)} tails but {len(heads)} heads; pass one of each")
    arcs = ArcBuffer(run, "the labels")
    ids = ids_of_text(arcs, tails, heads, len(tails))
    for place in np.flatnonzero(ids[::2] < 0)[:1].tolist():
        raise ArgumentError(f"the tail at place {place} is missing or empty; give it a label")
    arcs.extend_by_cells(ids)
    return arcs.graph(arcs.number(), Origin())


def to_arrow(graph: Graph, columns: Mapping[str, Any]) -> Any:
    pa, labels = _pyarrow("to_arrow"), ArrowLabels(graph.labels)
    if not columns:
        names = graph.arc_table.names if graph.arc_table else ["source", "target"]
        return pa.concat_tables(
            pa.table([ArrowLabels(c.labels).take(c.part(0, len(c))) for c in batch], names)
            for batch in arc_rows(Run(), graph)
        )
    arrays = {}
    for name, given in columns.items():
        values = np.array(given, ndmin=1)
        if isinstance(given, Numbers) or (values.size and values.dtype.kind in "bf"):
            arrays[name] = pa.array(values)
            continue
        missing = values == -1 if values.dtype.kind == "i" else np.zeros(values.shape, np.bool_)
        as_ids(values[~missing] if missing.any() else given, graph.n, name)
        arrays[name] = labels.take(values.astype(np.int32))
    if len(set(map(len, arrays.values()))) > 1:
        raise ArgumentError(f"{' and '.join(arrays)} differ in length; pass as many for each")
    return pa.table(arrays)


def _pyarrow(user: str) -> Any:
    try:
        import pyarrow
    except ModuleNotFoundError:
        raise ArgumentError(f"{user} needs pyarrow; run `pip install pyarrow`") from None
    return pyarrow
