"""Parquet, through pyarrow. Labels go out in the type that they came in, or as int64 or strings.

pyarrow is optional, and its absence has one message for reading and another for writing, so each
function imports it.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from ...core.run import Run
from ...graph.graph import Graph, Origin
from ...graph.labels import Labels
from ...graph.table import ArcTable
from ...support.errors import InputError, OutputError, spelled
from ..arrow.cells import ArrowLabels, number_array
from ..arrow.reading import BATCH, SAMPLE, ArrowTable
from ..files.source import Source
from ..files.target import Target
from ..options import Options
from ..printing.columns import Column
from ..printing.table_writer import ARC_COLUMNS, TableWriter
from ..tables.sample import Sample

# Arrow's own default for a row group. Long labels get fewer rows, to bound the memory.
GROUP_ROWS = 1 << 20
GROUP_BYTES = 1 << 26

# (start, stop, size): the row groups from start / size of them up to stop / size.
Share = tuple[int, int, int]
WHOLE = 0, 1, 1


def read(run: Run, sample: Sample, options: Options) -> Graph:
    options.refuse("Parquet", "delimiter")
    with open_file(sample.source) as file:
        rows = FileRows(file)
        origin = Origin(sample.name, "parquet")
        stored = (file.schema.column(index) for index in range(len(file.schema)))
        origin.unkept = [f"{c.name} as INT96" for c in stored if c.physical_type == "INT96"]
        table = ArrowTable(run, rows.schema, options, origin, rows.start)
        table.add(rows.batches(run, table.needed), file.metadata.num_rows)
        return table.graph()


class FileRows:
    """The rows of one open file, with any index that pandas only described."""

    def __init__(self, file: Any) -> None:
        self._file = file
        self.schema, self._counted = _with_counted_index(file.schema_arrow)

    def start(self) -> Any:
        return _first(self.batches(Run(1), self.schema.names, SAMPLE), self.schema)

    def batches(
        self, run: Run, names: Sequence[str], only: int = 0, share: Share = WHOLE
    ) -> Iterator[Any]:
        file, stored = self._file, [name for name in names if name not in self._counted]
        before = sum(file.metadata.row_group(g).num_rows for g in range(_groups(file, share).start))
        return _counting(batches_of(run, file, stored, only, share), self._counted, before)


def _groups(file: Any, share: Share) -> range:
    return range(*(file.num_row_groups * place // share[2] for place in share[:2]))


def batches_of(
    run: Run, file: Any, names: Sequence[str], only: int = 0, share: Share = WHOLE
) -> Iterator[Any]:
    """Yield these columns of a share of the rows in batches, or one batch of `only` rows."""
    groups = list(_groups(file, share))
    for batch in file.iter_batches(only or BATCH, groups, names, run.threads > 1) if groups else ():
        batch.validate()
        yield batch
        if only:
            return


def _first(batches: Iterator[Any], schema: Any) -> Any:
    import pyarrow as pa

    return next(batches, None) or pa.RecordBatch.from_pylist([], schema)


def _with_counted_index(schema: Any) -> tuple[Any, dict[str, tuple[int, int]]]:
    """pandas stores no index that just counts, but its (start, step). One with a name is data."""
    import pyarrow as pa

    about = schema.pandas_metadata or {}
    for place, index in enumerate(about.get("index_columns", ())):
        if isinstance(index, dict) and index.get("name") not in (None, *schema.names):
            name = about["index_columns"][place] = str(index["name"])
            schema = schema.append(pa.field(name, pa.int64()))
            steps = int(index["start"]), int(index["step"])
            return schema.with_metadata({"pandas": json.dumps(about)}), {name: steps}
    return schema, {}


def _counting(
    batches: Iterator[Any], counted: dict[str, tuple[int, int]], done: int
) -> Iterator[Any]:
    for batch in batches:
        whole = batch
        for name, (start, step) in counted.items():
            values = start + step * np.arange(done, done := done + len(batch))
            whole = batch.append_column(name, number_array(values, np.ones(len(batch), np.bool_)))
        yield whole


@contextmanager
def open_file(source: Source, seekable: Any = None) -> Iterator[Any]:
    """The `ParquetFile`. Damage is an error in the block too.

    `seekable` is the file behind the source, if the caller has it open.
    """
    try:
        import pyarrow as pa
        import pyarrow.parquet as pq
    except ModuleNotFoundError:
        raise InputError(
            "reading Parquet needs pyarrow; run `pip install 'reachcli[parquet]'`", source.name
        ) from None
    if seekable is not None:
        content = seekable
    elif source.descriptor is None or source.offset:
        content = pa.BufferReader(pa.py_buffer(source.whole()))
    else:
        content = os.fdopen(source.descriptor, "rb", buffering=0, closefd=False)
    try:
        # Spark's INT96 times reach the year 9999, and Arrow's default of nanoseconds only 2262.
        yield pq.ParquetFile(
            content, page_checksum_verification=True, coerce_int96_timestamp_unit="us"
        )
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeError, json.JSONDecodeError) as error:
        reason = str(error).strip().partition("\n")[0].rstrip(".")
        raise InputError(
            f"this is not a sound Parquet file ({reason}); get a complete copy", source.name
        ) from None


def open_table(run: Run, target: Target, names: Sequence[str]) -> TableWriter:
    return _ParquetWriter(run, target, names)


def open_arc_table(run: Run, target: Target, labels: Labels, kept: ArcTable | None) -> TableWriter:
    return _ParquetWriter(run, target, kept.names if kept else ARC_COLUMNS)


class _ParquetWriter(TableWriter):
    def __init__(self, run: Run, target: Target, names: Sequence[str]) -> None:
        super().__init__(run, target)
        self.names = names
        self._writer: Any = None
        self._labels: dict[int, ArrowLabels] = {}  # by column: its last labels

    def write(self, *columns: Column) -> None:
        import pyarrow as pa

        rows = len(columns[0])
        step = max(min(GROUP_ROWS, GROUP_BYTES // sum(c.cell_size for c in columns)), 1)
        for first in range(0, max(rows, 1), step):
            last = min(first + step, rows)
            arrays = [self._array(k, column, first, last) for k, column in enumerate(columns)]
            self._append(pa.Table.from_arrays(arrays, list(self.names)))

    def close(self, *, complete: bool) -> None:
        import pyarrow as pa

        if not complete:
            self.target.close()  # a footer would make the rows so far look like all of them
            if self._writer is not None:
                with suppress(Exception):
                    self._writer.close()
                self._writer.is_open = False
            return
        if self._writer is None:
            self._append(pa.schema([(name, pa.string()) for name in self.names]).empty_table())
        self._writer.close()

    def _append(self, batch: Any) -> None:
        import pyarrow as pa
        import pyarrow.parquet as pq

        if self._writer is None:
            self._writer = pq.ParquetWriter(self.target, batch.schema, use_dictionary=False)
        try:
            batch = batch.cast(self._writer.schema)
        except pa.ArrowInvalid:
            raise OutputError(
                f"a label does not fit the type of its Parquet column; use {spelled('to', 'csv')}"
            ) from None
        if len(batch):
            self._writer.write_table(batch)

    def _array(self, place: int, column: Column, first: int, last: int) -> Any:
        if place not in self._labels or self._labels[place].labels is not column.labels:
            self._labels[place] = ArrowLabels(column.labels)
        return self._labels[place].take(np.asarray(column.part(first, last)))
