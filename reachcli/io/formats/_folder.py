"""Read a folder of Parquet files. Columns go by name, and `key=value` folders give more."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ...core.run import Run
from ...graph.graph import Graph, Origin
from ...support.errors import InputError, spelled
from ..arrow.reading import SAMPLE, ArrowTable
from ..files.lakes import data_files, partition_of
from ..files.source import opened
from ..options import Options
from ..tables.guess.roles import named_pair
from .parquet import WHOLE, Share, batches_of, open_file


def read_folder(run: Run, path: str, options: Options) -> Graph:
    options.refuse("Parquet", "delimiter", "skip")
    folder = Folder(path)
    table = ArrowTable(run, folder.schema, options, Origin(path, "parquet"), folder.start)
    folder.check_ends(table, options)
    table.add(folder.batches(run, table.needed, table.ends), folder.rows)
    return table.graph()


class Folder:
    def __init__(self, path: str, files: Sequence[str] = (), unopened: Sequence[str] = ()) -> None:
        """The `files`, by default all, give the schema. `unopened` ones add only partitions."""
        self._path, self.rows = path, 0
        self._files: list[str] = []
        fields: dict[str, Any] = {}
        for name in files or data_files(path):
            with self._opened(name) as file:
                self.rows += file.metadata.num_rows
                schema = file.schema_arrow
            if not self._files:
                metadata = schema.metadata
            fields |= {field.name: field for field in schema if field.name not in fields}
            self._files.append(name)
        if not self._files:
            raise InputError("this is a folder, with no Parquet files; name a file", path)
        import pyarrow as pa

        self._kinds = _partition_types([partition_of(name) for name in (*self._files, *unopened)])
        fields |= {
            key: pa.field(key, kind) for key, kind in self._kinds.items() if key not in fields
        }
        self.schema = _in_written_order(pa.schema(fields.values(), metadata))

    def check_ends(self, table: ArrowTable, options: Options) -> None:
        """A column that became folders has lost its place, and with it the arcs' direction."""
        names = self.schema.names
        has_roles = named_pair([name.encode() for name in names])
        if options.columns or has_roles or self.schema.pandas_metadata:
            return
        for candidate in table.candidates:
            other, key = (names[column] for column in sorted(candidate.dialect.columns))
            if key in self._kinds:
                raise InputError(
                    f"the folders are named by {key!r}, which may hold the tails or the heads; "
                    f"pass {spelled('columns', f'{key},{other}')}, or "
                    f"{spelled('columns', f'{other},{key}')}, or two other columns",
                    self._path,
                )

    def start(self) -> Any:
        """Some rows of each of several files, since a partition's column is constant in one."""
        import pyarrow as pa

        names, spread = self.schema.names, self._files[:: len(self._files) // 32 + 1]
        rows = SAMPLE // len(spread)
        batches = [b for name in spread for b in self.read(Run(1), name, names, (), rows)]
        batches = [b for b in batches if b.schema == batches[0].schema]
        tables = pa.Table.from_batches(batches, None if batches else self.schema).combine_chunks()
        return (tables.to_batches() or [pa.RecordBatch.from_pylist([], self.schema)])[0]

    def batches(self, run: Run, names: Sequence[str], required: Sequence[str]) -> Iterator[Any]:
        """A column that a file lacks is null there, unless it is `required`."""
        for name in self._files:
            yield from self.read(run, name, names, required)

    def read(
        self,
        run: Run,
        name: str,
        names: Sequence[str],
        required: Sequence[str],
        only: int = 0,
        share: Share = WHOLE,
    ) -> Iterator[Any]:
        import pyarrow as pa

        values = partition_of(name)
        with self._opened(name) as file:
            stored = [column for column in names if column in file.schema_arrow.names]
            for column in required if file.metadata.num_rows else ():
                if column not in stored and column not in values:
                    raise InputError(
                        f"this file lacks the column {column!r} that others in the folder have; "
                        f"move it away, or choose with {spelled('columns')}",
                        os.path.join(self._path, name),
                    )
            for batch in batches_of(run, file, stored or file.schema_arrow.names[:1], only, share):
                columns = [
                    batch.column(column)
                    if column in stored
                    else self._constant(column, values, len(batch))
                    for column in names
                ]
                yield pa.RecordBatch.from_arrays(columns, list(names))

    def _constant(self, column: str, values: dict[str, str | None], count: int) -> Any:
        import pyarrow as pa

        if values.get(column) is None:
            return pa.nulls(count)
        return pa.repeat(pa.scalar(values[column]).cast(self._kinds[column]), count)

    @contextmanager
    def _opened(self, name: str) -> Iterator[Any]:
        with opened(os.path.join(self._path, name)) as source:
            if not source.head(4)[0].startswith(b"PAR1"):
                raise InputError(
                    f"this is a folder, and {name} in it is no Parquet file; name a file, or "
                    "leave only Parquet in the folder",
                    self._path,
                )
            with open_file(source) as file:
                yield file


def _partition_types(partitions: list[dict[str, str | None]]) -> dict[str, Any]:
    """Integers where all values are written as such, and else text."""
    import pyarrow as pa

    kinds: dict[str, Any] = {}
    for key, value in (item for partition in partitions for item in partition.items()):
        digits = (value or "0").removeprefix("-")
        whole = digits.isascii() and digits.isdigit() and len(digits) < 19
        if value is not None and not (whole and str(int(value or "1")) == value):
            kinds[key] = pa.string()
        kinds.setdefault(key, pa.int64())
    return kinds


def _in_written_order(schema: Any) -> Any:
    """pandas says where the columns stood that became folders."""
    import pyarrow as pa

    order = [
        column.get("field_name") for column in (schema.pandas_metadata or {}).get("columns", ())
    ]
    fields = sorted(schema, key=lambda f: order.index(f.name) if f.name in order else len(order))
    return pa.schema(fields, schema.metadata)
