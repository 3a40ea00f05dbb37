"""Write a result as a folder of Parquet files, whole or not at all."""

from __future__ import annotations

import os
import shutil
import tempfile
from typing import TYPE_CHECKING
from urllib.parse import unquote

from ..support.errors import OutputError
from .addresses import is_url

if TYPE_CHECKING:
    from pyspark.sql import DataFrame


def check_folder(name: str) -> None:
    """A local folder is replaced only if it is empty, or holds nothing but an earlier result."""
    if is_url(name):
        return
    path = os.path.realpath(name)
    if not os.path.isdir(os.path.dirname(path)) or not os.access(os.path.dirname(path), os.W_OK):
        raise OutputError(f"{name}: the folder above it is missing or read-only; check the path")
    if os.path.isfile(path):
        raise OutputError(f"{name}: this is a file; name a folder, or leave out the last slash")
    for entry in os.listdir(path) if os.path.isdir(path) else ():
        data = entry.removeprefix(".").removesuffix(".crc")
        if data != "_SUCCESS" and not (data.startswith("part-") and data.endswith(".parquet")):
            raise OutputError(
                f"{name}: the folder holds {entry}, which would be lost; name a new or empty one"
            )


def write_folder(frame: DataFrame, name: str) -> None:
    """The files sort by name in the order of the rows. A URL must not exist yet."""
    if is_url(name):
        frame.write.parquet(unquote(name), mode="errorifexists")  # Hadoop knows no escapes
        return
    path = os.path.realpath(name)
    try:
        beside = tempfile.mkdtemp(prefix=".reach-", dir=os.path.dirname(path))
        try:
            shutil.copymode(os.path.dirname(path), beside)  # executors may run as another user
            new, old = os.path.join(beside, "new"), os.path.join(beside, "old")
            frame.write.parquet(f"file:{new}")
            if not any(entry.startswith("part-") for entry in os.listdir(new)):
                raise OutputError(
                    f"{name}: the executors do not share this folder; "
                    "name a URL that all can write to"
                )
            check_folder(name)
            if os.path.isdir(path):
                os.rename(path, old)
            os.rename(new, path)
        finally:
            shutil.rmtree(beside, ignore_errors=True)
    except OSError as error:
        raise OutputError(
            f"{name}: cannot be written ({error.strerror}); check the folder"
        ) from None
