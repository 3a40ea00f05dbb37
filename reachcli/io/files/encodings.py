"""Turn text in other encodings into UTF-8. Without a mark or a name, bytes pass unchanged."""

from __future__ import annotations

import codecs
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from ...support.errors import InputError, spelled

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # first, since it starts with UTF-16's mark
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def encoding_of(start: bytes, given: str | None) -> tuple[str, int]:
    """The encoding, and the length of its byte-order mark."""
    for mark, encoding in _MARKS:
        if start.startswith(mark) and (given is None or given.startswith(encoding[:6])):
            return encoding, len(mark)
    # Without a mark, Python's incremental decoder refuses to choose, and Windows writes this order.
    return f"{given}-le" if given in ("utf-16", "utf-32") else given or "utf-8", 0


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
                f"this is not valid {encoding} text; name the right one with {spelled('encoding')}",
                name,
                line,
            ) from None
        line += text.count(b"\n")
        if text:
            yield text
