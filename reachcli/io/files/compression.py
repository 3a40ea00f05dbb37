"""Compress bytes, recognise compressed ones, and expand them a bounded block at a time.

The standard library's file classes pass over a damaged second stream, so that loop is our own.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from typing import Any

from ...support.errors import InputError

# What one step may expand to. It fits the cache, and Ctrl-C gets through between steps.
BLOCK = 1 << 20
MAGIC_SIZE = 10
# What the name of an output file asks for.
COMPRESSIONS = {".gz": "gzip", ".zst": "zstd", ".zstd": "zstd", ".bz2": "bzip2", ".xz": "xz"}
_BZIP2_BLOCKS = b"1AY&SY", b"\x17rE8P\x90"
# The flags of a gzip header that announce optional fields (RFC 1952).
_CHECKSUM, _EXTRA, _NAME, _COMMENT = 2, 4, 8, 16
# Its extra field has at most 64 KiB, and real names and comments are far shorter.
MAX_GZIP_HEADER = 1 << 20


def without_compression(name: str) -> str:
    """The name of an input file, without the suffixes that compressing it gave it."""
    while name.endswith((*COMPRESSIONS, ".gzip", ".bgz", ".bzip2", ".bz", ".zstandard", ".z")):
        name = name.rpartition(".")[0]
    return name


def compression_of(start: bytes) -> str | None:
    if start.startswith(b"\x1f\x8b"):
        return "gzip"
    skippable = start[1:4] == b"\x2a\x4d\x18" and start[0] >> 4 == 5
    if start.startswith(b"\x28\xb5\x2f\xfd") or skippable:
        return "zstd"
    if start.startswith(b"\xfd7zXZ"):
        return "xz"
    if start.startswith(b"BZh") and start[3:4].isdigit():  # text may start like this too
        return "bzip2" if any(mark.startswith(start[4:10]) for mark in _BZIP2_BLOCKS) else None
    return None


def expanded(blocks: Iterator[bytes], kind: str, name: str) -> Iterator[bytes]:
    """The content of one or more streams in a row. Only zeros may lie between and after them."""
    try:
        new, errors = _codec(kind)
    except ModuleNotFoundError as error:
        raise InputError(
            f"reading {kind} needs the module {error.name}; install it, or pipe the file "
            f"through `{kind} -dc`",
            name,
        ) from None
    stream = None
    try:
        for block in blocks:
            while stream is not None or (block := block.lstrip(b"\0")):
                stream = stream or new()
                content = stream.decompress(block, BLOCK)
                if content:
                    yield content
                block = b""
                if stream.eof:
                    block, stream = stream.unused_data, None
                elif stream.needs_input and not content:
                    break
    except errors as error:
        raise InputError(
            f"the {kind} data is damaged ({error}); get a fresh copy of the file", name
        ) from None
    if stream is not None:
        raise InputError(f"the {kind} data is truncated; get a complete copy of the file", name)


def _codec(kind: str) -> tuple[Callable[[], Any], Any]:
    """How to make a decompressor, and what it raises."""
    if kind == "bzip2":
        import bz2

        return bz2.BZ2Decompressor, OSError
    if kind == "xz":
        import lzma

        return lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ), lzma.LZMAError
    if kind == "zstd":
        zstd = _zstd()
        window = zstd.DecompressionParameter.window_log_max  # allow `zstd --long=31`
        return lambda: zstd.ZstdDecompressor(options={window: window.bounds()[1]}), zstd.ZstdError
    try:
        from isal import igzip_lib
    except ImportError:
        import zlib

        return lambda: _Inflater(zlib.decompressobj(16 + zlib.MAX_WBITS)), zlib.error
    errors = igzip_lib.IsalError, _EndlessHeaderError
    return lambda: _WholeHeader(igzip_lib.IgzipDecompressor(igzip_lib.DECOMP_GZIP)), errors


def new_compressor(kind: str) -> Any:
    """Make a compressor. None stores a time or a file name, so equal input gives equal bytes."""
    if kind == "gzip":
        try:
            from isal.isal_zlib import compressobj
        except ImportError:  # it has no wheel for every platform
            import zlib

            return zlib.compressobj(1, wbits=31)
        return compressobj(2, wbits=31)
    if kind == "zstd":
        zstd = _zstd()
        return zstd.ZstdCompressor(options={zstd.CompressionParameter.checksum_flag: 1})
    if kind == "bzip2":
        import bz2

        return bz2.BZ2Compressor()
    import lzma

    return lzma.LZMACompressor(preset=1)  # the default is many times slower on lists of arcs


def _zstd() -> Any:
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd
    return zstd


class _EndlessHeaderError(Exception):
    pass


class _WholeHeader:
    """Holds bytes back until the gzip header is whole: ISA-L forgets its flags between calls."""

    def __init__(self, stream: Any) -> None:
        self.stream = stream
        self.held: bytes | None = b""

    def decompress(self, block: bytes, most: int) -> bytes:
        if self.held is not None:
            block = self.held = self.held + block
            if _ends_within_header(block):
                if len(block) > MAX_GZIP_HEADER:
                    raise _EndlessHeaderError("its header does not end")
                return b""
            self.held = None
        content: bytes = self.stream.decompress(block, most)
        return content

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)


def _ends_within_header(start: bytes) -> bool:
    if len(start) < 10 or not start.startswith(b"\x1f\x8b"):
        return len(start) < 10
    flags, end = start[3], 10
    if flags & _EXTRA:
        end += 2 + int.from_bytes(start[10:12], "little")
    for text in _NAME, _COMMENT:
        if flags & text and not (end := start.find(b"\0", end) + 1):
            return True
    return len(start) < end + 2 * bool(flags & _CHECKSUM)


class _Inflater:
    """zlib with the interface of the other decompressors, for processors without ISA-L."""

    def __init__(self, stream: Any) -> None:
        self.stream, self.eof, self.needs_input, self.unused_data = stream, False, True, b""

    def decompress(self, block: bytes, most: int) -> bytes:
        content: bytes = self.stream.decompress(self.stream.unconsumed_tail + block, most)
        self.eof, self.unused_data = self.stream.eof, self.stream.unused_data
        self.needs_input = not self.stream.unconsumed_tail
        return content
