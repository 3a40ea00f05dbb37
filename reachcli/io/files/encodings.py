"""Turn text in other encodings into UTF-8. Without a sign of one, bytes pass unchanged."""

from __future__ import annotations

import codecs
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from ...support.errors import InputError, spelled

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # before UTF-16's, with which it starts
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def encoding_of(start: bytes, given: str | None) -> tuple[str, int]:
    """The encoding, and the length of its byte-order mark."""
    for mark, encoding in _MARKS:
        if start.startswith(mark) and (given is None or given.startswith(encoding[:6])):
            return encoding, len(mark)
    if given in (None, "utf-16") and b"\0" in start:
        for encoding in "utf-16-le", "utf-16-be":
            if _is_unmarked_utf16(start[: len(start) // 2 * 2], encoding):
                return encoding, 0
    return given or "utf-8", 0


def _is_unmarked_utf16(units: bytes, encoding: str) -> bool:
    """ASCII letters, or at least the separators between other ones, each have a high byte of 0."""
    low, high = (units[::2], units[1::2])[:: 1 if encoding.endswith("le") else -1]
    if b'"' in units.partition(b"\0")[0] and any(high):  # a quoted label may hold NULs
        return False
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(units)
    except UnicodeError:
        return False
    return high.count(0) >= max(2, 3 * low.count(0)) and min(text) >= "\t"


def as_utf8(blocks: Iterator[bytes], encoding: str, name: str) -> Iterator[bytes]:
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    for block in chain(blocks, [b""]):
        state = decoder.getstate()
        try:
            text = decoder.decode(block, final=not block).encode()
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError):
                decoder.setstate((b"", state[1]))
                decoder.errors = "ignore"
                with suppress(UnicodeError):  # such as a missing byte-order mark, before the rest
                    line += decoder.decode(error.object[: error.start]).count("\n")
            raise InputError(
                f"this is not valid {encoding} text; name the right encoding with "
                f"{spelled('encoding')}",
                name,
                line,
            ) from None
        line += text.count(b"\n")
        if text:
            yield text
