"""Parquet on the executors. The driver settles the columns of a folder, which then go by name."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import pyarrow as pa

from ...core.run import Run
from ...graph.graph import Graph, Origin
from ...io.arrow.reading import ArrowTable
from ...io.formats._folder import Folder
from ...io.formats.parquet import FileRows, Share, open_file
from ...io.options import Options
from .listing import File

# The driver opens at most so many files, from the first to the last, to learn the columns.
MOST_OPENED = 64


class SharedFolder(Folder):
    """The Parquet files of a folder as one table. `options` name its tails and heads."""

    def __init__(self, sample: list[File], files: list[File], options: Options) -> None:
        self._by_path = {file.path: file for file in files}
        name = sample[0].name.removesuffix(sample[0].path).rstrip("/")
        super().__init__(name, [file.path for file in sample], list(self._by_path))
        table = ArrowTable(Run(1), self.schema, options, origin := Origin(name), self.start)
        self.check_ends(table, options)
        table.require_clear_ends()
        self.places, self.notes = table.places, origin.notes

    @contextmanager
    def _opened(self, name: str) -> Iterator[Any]:
        with self._by_path[name].opened() as (file, source), open_file(source, file) as table:
            yield table


def shared_folder(files: list[File], options: Options) -> SharedFolder | None:
    """Return the files as a folder of Parquet, or None for a single file or a folder of text."""

    def is_parquet(file: File) -> bool:
        with file.opened() as (content, _):
            return bool(content.read_at(4, 0) == b"PAR1")

    if not files[0].path or options.format not in (None, "parquet"):
        return None
    indices = {(len(files) - 1) * step // (MOST_OPENED - 1) for step in range(MOST_OPENED)}
    sample = [files[index] for index in sorted(indices) if is_parquet(files[index])]
    return SharedFolder(sample, files, options) if sample else None


class ParquetRange:
    """The row groups that fall to one range of an open file."""

    def __init__(
        self,
        run: Run,
        file: File,
        table: Any,
        share: Share,
        folder: SharedFolder | None,
        options: Options,
    ) -> None:
        options.refuse("Parquet", "delimiter")
        rows, origin = folder or FileRows(table), Origin(file.name)
        options = options.but(columns=folder.places) if folder else options
        first = ArrowTable(run, rows.schema, options, origin, rows.start)
        first.require_clear_ends()
        self.notes = origin.notes
        self._new = partial(
            ArrowTable, run, rows.schema, options.but(columns=first.places), origin, rows.start
        )
        self._batches: Iterator[pa.RecordBatch] = (
            rows.batches(run, first.needed, share=share)
            if isinstance(rows, FileRows)
            else rows.read(run, file.path, first.needed, first.ends, share=share)
        )

    def blocks(self, rows: int, as_text: bool) -> Iterator[Graph]:
        """Yield the table as graphs of at most `rows` rows each."""
        table, count = self._new(), 0
        for batch in self._batches:
            for start in range(0, len(batch), rows):
                part = batch.slice(start, rows)
                if count + len(part) > rows:
                    yield table.graph(as_text)
                    table, count = self._new(), 0
                table.add([part])
                count += len(part)
        yield table.graph(as_text)
