"""A result in Parquet as a list of vertices or of pairs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...core.labels import texts
from ...core.run import Run
from ...graph.labels import TextLabels
from ...support.errors import InputError
from ..arrow.cells import as_labels, text_of
from ..files.source import Source
from ..tables.guess.roles import listed_columns
from ._folder import Folder
from .parquet import batches_of, open_file


def parquet_labels(source: Source | str, pairs: bool) -> Iterator[TextLabels]:
    """Batches of the labels in a file or a folder, row by row. A missing one is empty."""
    if isinstance(source, str):
        folder = Folder(source)
        names = _names(folder.schema, pairs, source)
        yield from (_labels(batch, names, source) for batch in folder.batches(Run(), names, names))
        return
    with open_file(source) as file:
        names = _names(file.schema_arrow, pairs, source.name)
        yield from (_labels(batch, names, source.name) for batch in batches_of(Run(), file, names))


def _names(schema: Any, pairs: bool, file: str) -> list[str]:
    names = [name for name in schema.names if not name.startswith("__index_level")]
    if len(names) <= pairs:
        raise InputError(f"it has too few columns; give {1 + pairs} of labels", file)
    return [names[place] for place in listed_columns([name.encode() for name in names], pairs)]


def _labels(batch: Any, names: list[str], file: str) -> TextLabels:
    first, *other = (text_of(as_labels(batch.column(name), file)) for name in names)
    for second in other:
        both = texts.interleaved(Run(), first.text, first.offsets, second.text, second.offsets)
        return TextLabels(*both)
    return first
