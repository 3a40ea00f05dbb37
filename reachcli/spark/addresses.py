"""Paths and URLs. A path is taken as it is. In a URL `%20` is a blank, and so is a blank."""

from __future__ import annotations

import os
from urllib.parse import quote, unquote

import pyarrow as pa
import pyarrow.fs

from ..support.errors import InputError


def is_url(address: str) -> bool:
    return "://" in address


def _split(url: str) -> tuple[str, str]:
    """(the URL proper, any settings for the file system after it). Local ones have none."""
    base, mark, settings = (url, "", "") if url.startswith("file:") else url.partition("?")
    return base, mark + settings


def inside(address: str, path: str) -> str:
    """The address of a file within a folder.

    >>> inside("s3://lake/arcs/?region=x", "kind=a%2Fb/part 0")
    's3://lake/arcs/kind%3Da%252Fb/part%200?region=x'
    """
    if not is_url(address):
        return os.path.join(address, path)
    base, settings = _split(address)
    return f"{base.removesuffix('/')}/{quote(path)}{settings}"


def locate(address: str) -> tuple[pa.fs.FileSystem, str]:
    """The file system of a path or a URL, and the path within it."""
    if not is_url(address):
        return pa.fs.LocalFileSystem(), os.path.abspath(address)
    base, settings = _split(address)
    scheme, _, rest = base.partition("://")
    host, slash, path = rest.partition("/")
    try:
        system, path = pa.fs.FileSystem.from_uri(
            f"{scheme}://{host}{slash}{quote(unquote(path))}{settings}"
        )
    except (pa.ArrowException, OSError) as error:
        raise InputError(
            f"cannot be opened ({error}); give a path, or a URL that pyarrow knows", address
        ) from None
    return system, path
