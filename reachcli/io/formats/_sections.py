"""The container of a .reach file: a header, a table of named arrays, and the arrays.

Two kinds of CRC-32 cover every byte: one for the header and table, and one for each section with
its padding. docs/reference/reach-file.md gives the layout, which is fixed for good.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import IO, TYPE_CHECKING, Any

import numpy as np

from ...support.errors import ArgumentError, InputError, spelled

if TYPE_CHECKING:
    from numpy.typing import NDArray

MAGIC = b"\x89REACH\r\n"
VERSION = 1

_OPENING = struct.Struct("<8sII")  # magic, version, checksum of the rest of the header and table
_SIZES = struct.Struct("<QI36x")  # bytes in the file, sections
_ENTRY = struct.Struct("<32s4sIQQI4x")  # name, type, flags, start, bytes, checksum
_HEADER_BYTES = _OPENING.size + _SIZES.size
_ALIGNMENT = 64
_NAME_BYTES = 32
_MAX_SECTIONS = 4096
_ESSENTIAL = 1  # a flag: a reader that does not know this section must refuse the file
_TYPES = {b"u1": np.uint8, b"i4": np.int32, b"i8": np.int64, b"u8": np.uint64}

# Bytes handled between two chances for Ctrl-C: about 10 ms of checksumming.
_STEP = 1 << 24

_UPGRADE = "upgrade reach, or convert the original graph again"


def damaged(problem: str, name: str | None) -> InputError:
    return InputError(
        f"the .reach file is damaged ({problem}); convert the original graph again", name
    )


def write_sections(
    file: IO[bytes], arrays: Mapping[str, NDArray[Any]], essential: Collection[str]
) -> None:
    """Write a whole file, front to back, so that it may be a pipe."""
    if len(arrays) > _MAX_SECTIONS:
        raise ArgumentError(f"{len(arrays)} arrays to store; pass at most {_MAX_SECTIONS}")
    start = _HEADER_BYTES + len(arrays) * _ENTRY.size
    table, pieces = b"", []
    for key, array in arrays.items():
        code, data = _encode(key, array)
        padding = memoryview(bytes(-len(data) % _ALIGNMENT))
        flags = _ESSENTIAL if key in essential else 0
        table += _ENTRY.pack(key.encode(), code, flags, start, len(data), _checksum(data, padding))
        pieces += [data, padding]
        start += len(data) + len(padding)
    rest = memoryview(_SIZES.pack(start, len(arrays)) + table)
    for step in _steps(memoryview(_OPENING.pack(MAGIC, VERSION, _checksum(rest))), rest, *pieces):
        while step:  # an unbuffered file may take only a part
            step = step[file.write(step) :]


def _encode(key: str, array: NDArray[Any]) -> tuple[bytes, memoryview]:
    """The type code and the little-endian bytes of a section."""
    if not (key.isascii() and key.isprintable() and 0 < len(key) <= _NAME_BYTES):
        raise ArgumentError(f"cannot name a section {key!r}; use 1 to {_NAME_BYTES} ASCII letters")
    code = array.dtype.str[1:].encode()
    if code not in _TYPES or array.ndim != 1:
        raise ArgumentError(f"cannot store {key}; pass a flat uint8, int32, int64 or uint64 array")
    return code, np.ascontiguousarray(array, array.dtype.newbyteorder("<")).view(np.uint8).data


def read_sections(
    data: memoryview, name: str | None, known: Collection[str]
) -> dict[str, NDArray[Any]]:
    """Check a whole file, and return its arrays as read-only views of `data`."""
    table = _table(data, name)
    end = _HEADER_BYTES + len(table)
    arrays = {}
    for raw_key, code, flags, start, size, checksum in _ENTRY.iter_unpack(table):
        key = raw_key.rstrip(b"\0").decode("latin-1")
        dtype = _TYPES.get(code.rstrip(b"\0"))
        if start != end or start + size > len(data) or key in arrays:
            raise damaged(f"the section {key!r} is out of place", name)
        end = start + size + -size % _ALIGNMENT
        if _checksum(data[start:end]) != checksum:
            raise damaged(f"the checksum of {key!r} is wrong", name)
        if flags & _ESSENTIAL and (key not in known or dtype is None):
            raise InputError(f"the section {key!r} is from a newer reach; {_UPGRADE}", name)
        if dtype is None:
            continue
        stored = np.dtype(dtype).newbyteorder("<")
        if size % stored.itemsize:
            raise damaged(f"the section {key!r} ends within a number", name)
        # This copies only on a big-endian machine, or from a buffer at an odd address.
        array = np.require(np.frombuffer(data[start : start + size], stored), dtype, ["A"])
        arrays[key] = array.view(dtype)
    if end != len(data):
        raise damaged("its sections do not fill it", name)
    return arrays


def _table(data: memoryview, name: str | None) -> memoryview:
    """Check the header, and return the table of sections."""
    if not MAGIC.startswith(bytes(data[: len(MAGIC)])):
        raise InputError(
            (f"not a .reach file; leave out {spelled('format')}, or make one with convert"), name
        )
    if len(data) < _HEADER_BYTES:
        raise _truncated(len(data), "within its header", name)
    _, version, checksum = _OPENING.unpack_from(data)
    if version > VERSION:
        raise InputError(
            f"the .reach file has version {version}, newer than the {VERSION} that this release "
            f"reads; {_UPGRADE}",
            name,
        )
    size, count = _SIZES.unpack_from(data, _OPENING.size)
    if version < 1 or count > _MAX_SECTIONS:
        raise damaged("its header makes no sense", name)
    end = _HEADER_BYTES + count * _ENTRY.size
    if len(data) < min(end, size):
        raise _truncated(len(data), f"of {size:,}", name)
    if len(data) < end or _checksum(data[_OPENING.size : end]) != checksum:
        raise damaged("the checksum of its header is wrong", name)
    if len(data) < size:
        raise _truncated(len(data), f"of {size:,}", name)
    if len(data) > size:
        raise damaged(f"{len(data) - size:,} bytes follow its end", name)
    return data[_HEADER_BYTES:end]


def _truncated(size: int, where: str, name: str | None) -> InputError:
    return InputError(
        f"the .reach file is truncated after {size:,} bytes {where}; "
        "copy it again, or convert the original graph again",
        name,
    )


def _steps(*pieces: memoryview) -> Iterator[memoryview]:
    for piece in pieces:
        for start in range(0, len(piece), _STEP):
            yield piece[start : start + _STEP]


def _checksum(*pieces: memoryview) -> int:
    crc32: Callable[[memoryview, int], int]
    try:  # four times as fast as zlib, but not built for every processor
        from isal.isal_zlib import crc32
    except ImportError:
        from zlib import crc32
    value = 0
    for step in _steps(*pieces):
        value = crc32(step, value)
    return value
