"""List the files of an input, on any file system, by the rules for folders in `io/lakes.py`."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from posixpath import basename, dirname
from types import SimpleNamespace
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.fs

from ...io.files.lakes import is_hidden, may_be_part_of_table, refuse_versioned
from ...io.files.source import Source, opened
from ...support.errors import ArgumentError, InputError
from ..addresses import inside, is_url, locate


class File(NamedTuple):
    name: str  # for messages
    address: str  # for `locate`
    path: str  # within the folder; empty if the input is this file
    size: int

    @contextmanager
    def opened(self) -> Iterator[tuple[pa.NativeFile, Source]]:
        """The seekable file, and its content from the start."""
        system, path = locate(self.address)
        try:
            file = system.open_input_file(path)
        except (pa.ArrowException, OSError) as error:
            raise InputError(
                f"cannot be opened ({error}); put it where every executor can read it", self.name
            ) from None
        named: Any = SimpleNamespace(read=file.read, name=self.name)
        with file, opened(named) as source:
            yield file, source


def listed(name: str) -> list[File]:
    """The files, by name."""
    hint = "name a file or a folder that every executor can read"
    if name in ("", "-"):
        raise ArgumentError(f"Spark cannot read standard input; {hint}")
    system, path = locate(name)
    try:
        info = system.get_file_info(path)
        if info.type == pa.fs.FileType.NotFound:
            raise InputError("no such file or folder; check the path", name)
        if info.type == pa.fs.FileType.Unknown:
            raise InputError(f"Spark cannot read a pipe or a device; {hint}", name)
        address = name if is_url(name) else os.path.realpath(path)
        if info.is_file:
            return [File(name, address, "", info.size)]
        path = path.rstrip("/")
        _check_above(system, path, name)
        found = system.get_file_info(pa.fs.FileSelector(path, recursive=True))
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"cannot be listed ({error}); check the access rights", name) from None
    _check([info.path for info in found], name)
    files = []
    for info in sorted(found, key=lambda info: info.path.split("/")):
        rest = info.path[len(path) + 1 :]
        if info.is_file and not any(map(is_hidden, rest.split("/"))):
            files.append(File(f"{name.rstrip('/')}/{rest}", inside(address, rest), rest, info.size))
    if not files:
        raise InputError("the folder has no files of data; check the path", name)
    return files


def _check(paths: list[str], folder: str) -> None:
    metadata = (basename(path) for path in paths if basename(dirname(path)) == "metadata")
    refuse_versioned(map(basename, paths), metadata, folder)


def _check_above(system: pa.fs.FileSystem, path: str, folder: str) -> None:
    while may_be_part_of_table(basename(path)) and (path := dirname(path)):
        for above in path, f"{path}/metadata":
            with suppress(OSError):  # it is missing, or not ours to list
                _check([i.path for i in system.get_file_info(pa.fs.FileSelector(above))], folder)
