"""Read one JSON object in pieces, so that few of its values are Python objects at a time.

A compiled pass finds where its members lie. The standard library then parses a long array a batch
at a time, and in the end all that nobody asked for, so that damage anywhere is an error.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Container, Iterator, Sequence
from itertools import chain
from typing import Any

from ...core.run import Run
from ...graph.graph import Graph
from ...support import memory
from ...support.errors import InputError
from ..options import Options
from ..tables.sample import Sample
from ..tables.scan import MAX_LABEL
from ..unsupported import AS_EDGE_LIST
from .json_kernels import MAX_NESTING, next_cut, spellings
from .reading import Reading, whole_text
from .store import Attributes

# Larger batches are no quicker, since their objects leave the cache.
BATCH = 64 << 10
MAX_ITEM = 64 << 20
MAX_MEMBERS = 10_000
# The most bytes of Python objects that a byte of JSON makes, as in [{},{},{}].
GROWTH = 30

_BLANKS = re.compile(rb"[ \t\r\n]*")
_NAME = re.compile(rb'[ \t\r\n]*("(?:[^"\\]|\\.){0,65536}+")[ \t\r\n]*:[ \t\r\n]*')


def read_json(
    run: Run, sample: Sample, options: Options, format: str, gather: Callable[[Outline], None]
) -> Graph:
    """`gather` fills the document of the outline's reading."""
    reading = Reading(run, sample, options, format)
    with reading.located():
        outline = Outline(reading)
        gather(outline)
        outline.check_the_rest()
    return reading.graph()


class Outline:
    """`spans` has the bytes of each member's value."""

    def __init__(self, reading: Reading) -> None:
        self.reading, self.data = reading, whole_text(reading.source)
        self.spans: dict[str, tuple[int, int]] = {}
        self._unread: dict[str, None] = {}
        try:
            self._find_members()
        except InputError:
            position = reading.document.position
            self.check_the_rest()  # the cause may lie before the place where it shows
            reading.document.position = position
            raise
        reading.document.position = -1

    def value(self, name: str) -> Any:
        """A member that is small, or None."""
        self._unread.pop(name, None)
        return self._parsed(*self.spans[name]) if name in self.spans else None

    def is_empty(self, name: str) -> bool:
        start, end = self.spans[name]
        return self.data.startswith((b"{}", b"[]", b"null"), start, end)

    def objects(self, name: str) -> Iterator[Objects]:
        """A member that is an array of objects, or null, or missing."""
        self._unread.pop(name, None)
        start, end = self.spans.get(name, (0, 0))
        if self.data[start : start + 1] == b"[":
            for first, items in self._batches(start, end):
                yield Objects(self, first, items, range(len(items)), name)
        elif self.value(name) is not None:
            raise self.fault(start, f"`{name}` is not an array here; make it one")

    def check_the_rest(self) -> None:
        for name in list(self._unread):
            start, end = self.spans[name]
            if self.data.startswith((b"[", b"{"), start):
                for _ in self._batches(start, end):
                    pass
            else:
                self.value(name)

    def fault(self, position: int, problem: str) -> InputError:
        self.reading.document.position = position
        return InputError(problem)

    def after_blanks(self, position: int) -> int:
        found = _BLANKS.match(self.data, position)
        return found.end() if found else position

    def cut(self, start: int, least: int, depth: int) -> int:
        end, too_deep = next_cut(self.data, start, least, depth)
        if too_deep:
            raise self.fault(
                end, f"brackets nest more than {MAX_NESTING} deep, which is the limit; flatten them"
            )
        return end

    def _find_members(self) -> None:
        data, at = self.data, self.after_blanks(0)
        if data[at : at + 1] == b"[":
            raise self.fault(at, f"this is a JSON array, which reach does not read; {AS_EDGE_LIST}")
        if data[at : at + 1] != b"{":
            raise self._invalid(at, "expecting {")
        if data.startswith(b"}", self.after_blanks(at + 1)):
            at = self.after_blanks(at + 1)
        while data[at] != ord("}"):
            if not (member := _NAME.match(data, at + 1)):
                raise self._invalid(self.after_blanks(at + 1), "expecting a name and a colon")
            name, at = self._parsed(*member.span(1)), self.cut(member.end(), 0, 1)
            if name in self.spans:
                raise self.fault(member.start(1), f"{name[:60]!r} occurs twice; join the two")
            if len(self.spans) == MAX_MEMBERS:
                problem = f"this JSON object has over {MAX_MEMBERS:,} members, so it is no graph"
                raise self.fault(member.start(1), f"{problem}; {AS_EDGE_LIST}")
            self.spans[name], self._unread[name] = (member.end(), at), None
            if not data.startswith((b",", b"}"), at):
                raise self._invalid(at, "expecting , or }")
        if (at := self.after_blanks(at + 1)) < len(data):
            if data[at] != ord("{"):
                raise self._invalid(at, "extra data")
            cure = AS_EDGE_LIST.replace(".[] | ", "")
            raise self.fault(at, f"this is JSON Lines, which reach does not read; {cure}")

    def _batches(self, start: int, end: int) -> Iterator[tuple[int, Any]]:
        """The content of an array or an object in parts, each with its first byte."""
        data, at = self.data, start
        opening = bytes(data[start : start + 1])
        while at == start or data[at] == ord(","):
            first, at = at + 1, self.cut(at + 1, BATCH, 2)
            closing = bytes(data[at : at + 1]).replace(b",", b"]" if opening == b"[" else b"}")
            items = self._parsed(first, at, opening, closing)
            if not items and (first > start + 1 or data[at] == ord(",")):
                raise self._invalid(at, "expecting value")
            yield first, items
        if self.after_blanks(at + 1) < end:
            raise self._invalid(self.after_blanks(at + 1), "expecting , or }")

    def _parsed(self, start: int, end: int, opening: bytes = b"", closing: bytes = b"") -> Any:
        if end - start > MAX_ITEM:
            raise self.fault(
                start,
                f"a value from here on is longer than {memory.in_units(MAX_ITEM)}, which is the "
                "limit; look for a missing quote or bracket",
            )
        memory.require(GROWTH * (end - start), f"a value in {self.reading.source.name}")
        text = (opening + self.data[start:end] + closing).decode("utf-8", "surrogateescape")
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            before = len(text[: error.pos].encode("utf-8", "surrogateescape")) - len(opening)
            reason = error.msg.lower().removesuffix(" at").removesuffix(" starting")
            raise self._invalid(start + before, reason) from None
        except (ValueError, RecursionError):
            problem = "a value from here on has too many digits or brackets; make it a string"
            raise self.fault(start, problem) from None

    def _invalid(self, position: int, reason: str) -> InputError:
        if position >= len(self.data):
            return self.fault(max(position - 1, 0), "the JSON text ends early; get a complete copy")
        if self.data.startswith((b"//", b"/*", b"#"), position):
            return self.fault(position, "JSON allows no comments; remove this one")
        return self.fault(
            position, f"this is not valid JSON ({reason}); correct it, or get a complete copy"
        )


class Objects:
    """Some objects of the member `name`. Each is within the value that comes at its place among
    those from byte `start` on, which is how an error finds its line."""

    def __init__(
        self, outline: Outline, start: int, items: list[Any], places: Sequence[int], name: str
    ) -> None:
        self.outline, self.start, self.name = outline, start, name
        self.items, self.places = items, places
        if set(map(type, items)) - {dict}:
            index = next(i for i, item in enumerate(items) if type(item) is not dict)
            raise self.fault(index, f"`{name}` must hold objects; {AS_EDGE_LIST}")

    def fault(self, index: int, problem: str) -> InputError:
        at = self.start
        for _ in range(self.places[index]):
            at = self.outline.cut(at, 0, 0) + 1
        return self.outline.fault(self.outline.after_blanks(at), problem)

    def of(self, pairs: Sequence[tuple[int, Any]]) -> Objects:
        """Other objects, each given with the index of the one that it comes from."""
        items, places = [item for _, item in pairs], [self.places[index] for index, _ in pairs]
        return Objects(self.outline, self.start, items, places, self.name)

    def array(self, index: int, item: dict[str, Any], key: str) -> list[Any]:
        """An optional array in an object, which is or is within the one at this index."""
        found = item.get(key)
        if found is not None and not isinstance(found, list):
            raise self.fault(index, f"`{key}` is not an array here; make it one")
        return found or []

    def values(self, key: str) -> list[Any]:
        return [item.get(key) for item in self.items]

    def labels(self, key: str) -> list[bytes]:
        """What each has under a key, as the id of a vertex."""
        values = self.values(key)
        labels = [label or b"" for label in self._spelled(values)]
        if not all(labels):
            problem = f"this item of `{self.name}` has no `{key}`, or an empty one; give it one"
            raise self.fault(labels.index(b""), problem)
        if dict in (types := list(map(type, values))):
            raise self.fault(types.index(dict), f"`{key}` is an object here; make it an id")
        if len(longest := max(labels, key=len, default=b"")) > MAX_LABEL:
            problem = f"this `{key}` is longer than {memory.in_units(MAX_LABEL)}; shorten it"
            raise self.fault(labels.index(longest), problem)
        return labels

    def fill(self, table: Attributes, rows: Sequence[int], but: Container[str]) -> list[str]:
        """Their other keys are the attributes of these rows. Returns those that are kept."""
        keys = [key for key in dict.fromkeys(chain.from_iterable(self.items)) if key not in but]
        kept = []
        for key in keys:
            name = key.encode("utf-8", "replace")
            if table.keeps(name):
                table.fill(name, rows, self._spelled(self.values(key)))
                kept.append(key)
        return kept

    def _spelled(self, values: list[Any]) -> list[bytes | None]:
        try:
            return spellings(values)
        except UnicodeEncodeError as error:
            index = values.index(error.object) if error.object in values else 0
            raise self.fault(index, "this holds half of a surrogate pair; repair it") from None
