"""Feed XML to expat piece by piece, within the limits that all documents have."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Protocol
from xml.parsers import expat

from ...support.errors import InputError, spelled
from ..files.source import READ, Source
from ..tables.sample import Opening
from .reading import Reading
from .store import MAX_NESTING, MAX_TEXT

# A stream has no size to check, so this many bytes may pass without a vertex or an arc.
MAX_IDLE = 256 << 20
MAX_NAMES = 1 << 16  # of elements and their attributes, which expat keeps to the end

_CUT_OFF = (
    expat.errors.XML_ERROR_NO_ELEMENTS,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN,
    expat.errors.XML_ERROR_PARTIAL_CHAR,
    expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
)


class Handler(Protocol):
    """What a format provides to receive the events of the XML parser.

    It sets `unbroken` to 0 at each tag, and `finished` once it needs no more of the text.
    """

    unbroken: int
    finished: bool

    def listen(self, reader: expat.XMLParserType) -> None: ...


class Elements:
    """A handler that calls two functions with the local names of the open elements. `start` also
    gets an element's attributes, and `end` its text."""

    def __init__(
        self,
        start: Callable[[list[str], dict[str, str]], None],
        end: Callable[[list[str], str], None],
    ) -> None:
        self.start, self.end, self.unbroken, self.finished = start, end, 0, False
        self._path: list[str] = []
        self._text: list[str] = []

    def listen(self, reader: expat.XMLParserType) -> None:
        reader.buffer_text = True
        reader.StartElementHandler, reader.EndElementHandler = self._open, self._close
        reader.CharacterDataHandler = self._text.append

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._path) == MAX_NESTING:
            raise InputError(
                f"elements nest more than {MAX_NESTING} deep, which is the limit; flatten them"
            )
        self._path.append(tag.rpartition(":")[2])
        self._text.clear()
        self.unbroken = 0
        self.start(self._path, attributes)

    def _close(self, tag: str) -> None:
        self.end(self._path, "".join(self._text).strip())
        self._path.pop()
        self._text.clear()
        self.unbroken = 0


def has_root(opening: Opening, name: bytes) -> bool:
    """Whether the text is XML whose outermost element has this local name."""
    root = rb"(?s)(?:<!--.*?-->\s*|<[?!][^>]*>\s*)*+<(?:[\w.-]+:)?%s[\s>/]" % name
    below_a_dtd = rb"(?s)(?=.{0,2000}<!DOCTYPE)<[?!].*<%s[\s>]" % name
    return bool(re.match(root, opening.data) or re.match(below_a_dtd, opening.data))


def parse(reading: Reading, handler: Handler) -> None:
    source, document = reading.source, reading.document
    # XML allows nothing before its declaration, but people paste it below an empty line.
    blanks = source.data[: len(source.data) - len(source.data.lstrip())]
    del source.data[: len(blanks)]
    above = len((blanks + b"<").splitlines()) - 1
    reading.line_of = lambda line: above + line
    reader = expat.ParserCreate("utf-8" if reading.is_decoded else None)
    reader.StartDoctypeDeclHandler = _refuse_definitions
    handler.listen(reader)
    with reading.located():
        try:
            _feed(reading, reader, handler)
        except (InputError, expat.ExpatError, LookupError, ValueError) as error:
            document.position = reader.CurrentLineNumber
            raise _explained(error) from None


def _feed(reading: Reading, reader: expat.XMLParserType, handler: Handler) -> None:
    """Small pieces keep the limits close."""
    document, idle = reading.document, 0
    for block in _blocks(reading.source):
        found = document.n, document.m
        handler.unbroken += len(block)
        reader.Parse(block, False)
        if handler.finished:
            return
        idle = idle + len(block) if found == (document.n, document.m) else 0
        if handler.unbroken > MAX_TEXT:
            raise InputError(
                f"this tag, text or comment is longer than {MAX_TEXT >> 20} MiB, which is the "
                "limit; look for a missing quote or bracket here"
            )
        if idle > MAX_IDLE:
            raise InputError(
                f"{MAX_IDLE >> 20} MiB have passed without a vertex or an arc, which is the limit; "
                "check the file"
            )
        if len(reader.intern) > MAX_NAMES:
            raise InputError(
                f"elements and attributes have more than {MAX_NAMES:,} names, which is the limit; "
                "check the file"
            )
    reader.Parse(b"", True)


def _blocks(source: Source) -> Iterator[bytes]:
    while source.data or not source.ended:
        source.fill(1)
        block = bytes(source.data[:READ])
        del source.data[:READ]
        yield block


def _refuse_definitions(name: str, system: str | None, public: str | None, subset: bool) -> None:
    if system or public or subset:
        raise InputError("reach reads no DTD and expands no entities; remove this <!DOCTYPE>")


def _explained(error: Exception) -> InputError:
    if isinstance(error, InputError):
        return error
    reason = expat.ErrorString(error.code) if isinstance(error, expat.ExpatError) else "encoding"
    if reason in _CUT_OFF:
        return InputError("the XML text ends early; get a complete copy")
    if "encoding" in reason:
        return InputError(
            f"the declared encoding cannot be used; name the right one with {spelled('encoding')}"
        )
    return InputError(
        f"this is not valid XML: {reason}; correct it, or pass {spelled('encoding')} if a letter "
        "is at fault"
    )
