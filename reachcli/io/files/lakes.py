"""A folder of Parquet files, as Spark, Hive, DuckDB and pandas mean it: as one table."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from urllib.parse import unquote

from ...support.errors import InputError

_NO_VALUE = "__HIVE_DEFAULT_PARTITION__"
_LOGS = {"_delta_log": "a Delta", ".hoodie": "a Hudi"}
_STREAM_LOG = "_spark_metadata"
_LOAD_IT = "load it as a DataFrame, and pass that to reachcli.Graph.from_frame or reachcli.spark"


def is_hidden(name: str) -> bool:
    """Whether a file or folder is a writer's own, as _SUCCESS and .part-0.crc are."""
    return name.startswith(".") or (name.startswith("_") and "=" not in name) or "$folder$" in name


def may_be_part_of_table(folder: str) -> bool:
    """Whether this name may be that of a partition, or of Iceberg's folder for the rows."""
    return "=" in folder or folder == "data"


def refuse_versioned(names: Iterable[str], metadata: Iterable[str], folder: str) -> None:
    """Refuse a folder in which only a log says which files belong to the table.

    `names` lists the folder, and `metadata` lists its subfolder called "metadata".
    """
    names = list(names)
    if _STREAM_LOG in names:
        raise InputError(
            "a Spark stream writes this folder, and only its log says which files count; "
            + _LOAD_IT,
            folder,
        )
    kinds = [_LOGS[name] for name in names if name in _LOGS]
    kinds += ["an Iceberg" for name in metadata if ".metadata.json" in name]
    if kinds:
        raise InputError(
            f"this is {kinds[0]} table, whose files hold deleted and replaced rows too; {_LOAD_IT}",
            folder,
        )


def partition_of(path: str) -> dict[str, str | None]:
    """The columns that the folders above a file give it.

    >>> partition_of("year=2024/kind=a%2Fb/part-0.parquet")
    {'year': '2024', 'kind': 'a/b'}
    """
    parts = [part.partition("=") for part in path.split("/")[:-1]]
    return {
        unquote(key): None if value == _NO_VALUE else unquote(value)
        for key, mark, value in parts
        if key and mark
    }


def data_files(folder: str) -> Iterator[str]:
    """The paths of a local folder's files within it, in the order of their names."""
    above = os.path.abspath(folder)
    while may_be_part_of_table(os.path.basename(above)):
        _check(above := os.path.dirname(above), folder)
    seen, waiting = set(), [""]
    while waiting:
        inside = waiting.pop()
        path = os.path.join(folder, inside)
        if not os.path.isdir(path):
            yield inside
        elif os.path.realpath(path) not in seen:  # links may lead in a circle
            seen.add(os.path.realpath(path))
            try:
                names = sorted(os.listdir(path), reverse=True)
            except OSError as error:
                raise InputError(f"cannot be listed ({error.strerror}); check it", path) from None
            _check(path, folder)
            waiting += [os.path.join(inside, name) for name in names if not is_hidden(name)]


def _check(path: str, folder: str) -> None:
    marks = [name for name in (*_LOGS, _STREAM_LOG) if os.path.isdir(os.path.join(path, name))]
    metadata = os.path.join(path, "metadata")
    listed = os.path.isdir(metadata) and os.access(metadata, os.R_OK)
    refuse_versioned(marks, os.listdir(metadata) if listed else (), folder)
