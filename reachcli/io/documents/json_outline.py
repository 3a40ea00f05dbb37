"""Read one JSON object in pieces, so that few of its values are Python objects at a time.

A compiled pass finds where its members lie. The standard library then parses a long array a batch
at a time, and in the end all that nobody asked for, so that damage anywhere is an error.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Container, Iterator, Sequence
from typing import Any

from ...core.run import Run
from ...graph.graph import Graph
from ...support import memory
from ...support.errors import InputError
from ..options import Options
from ..tables.sample import Sample
from ..tables.scan import MAX_LABEL
from ..unsupported import EXPORT, hint_for_json
from .fields import GROWTH, Item, damaged
from .json_kernels import assign_all, labels_of, next_cut
from .reading import Reading, whole_text
from .store import MAX_NESTING, Attributes

# Larger batches are no quicker, since their objects leave the cache.
BATCH = 64 << 10
MAX_ITEM = 64 << 20
MAX_MEMBERS = 10_000

_BLANKS = re.compile(rb"[ \t\r\n]*")
_NAME = re.compile(rb'[ \t\r\n]*("(?:[^"\\]|\\.){0,65536}+")[ \t\r\n]*:[ \t\r\n]*')


def read_json(
    run: Run, sample: Sample, options: Options, format: str, gather: Callable[[Outline], None]
) -> Graph:
    """Read a graph from JSON. `gather` knows the format, and adds the vertices and arcs."""
    reading = Reading(run, sample, options, format)
    with reading.located():
        outline = Outline(reading)
        try:
            gather(outline)
        except InputError:
            outline.locate()
            raise
        outline.check_the_rest()
    return reading.graph()


class Outline:
    """The outermost object, or the one in a `span` of bytes. `spans` has the bytes of each member's
    value, for the first `MAX_MEMBERS` of them."""

    def __init__(self, reading: Reading, span: tuple[int, int] | None = None) -> None:
        self.reading, self.data = reading, whole_text(reading.source)
        self._start, self._end = span or (self.after_blanks(0), len(self.data))
        self._inner: list[Outline] = []
        self.spans: dict[str, tuple[int, int]] = {}
        self._unread: dict[str, None] = {}
        self.is_crowded = False  # it has more members than that
        self._current: tuple[int, int] | None = None  # a batch's first byte, and an index in it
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

    def inner(self, name: str) -> Outline:
        """A member that is an object, and may be large."""
        self._unread.pop(name, None)
        self._inner.append(Outline(self.reading, self.spans[name]))
        return self._inner[-1]

    def has(self, *names: str) -> bool:
        return all(name in self.spans for name in names)

    def is_empty(self, name: str) -> bool:
        start, end = self.spans[name]
        return self.data.startswith((b"{}", b"[]", b"null"), start, end)

    def starts(self, name: str, bracket: bytes) -> bool:
        return name in self.spans and self.data.startswith(bracket, self.spans[name][0])

    def objects(self, name: str) -> Iterator[Objects]:
        """A member that is an array of objects, or null, or missing, a batch at a time."""
        for first, items in self._parts(name, b"["):
            yield Objects(self, first, items, name)

    def items(self, name: str) -> Iterator[Item]:
        """The same, one by one. An error that is raised meanwhile gets the item's line."""
        for objects in self.objects(name):
            for index, item in enumerate(objects.items):
                self._current = objects.start, index
                yield item
        self._current = None

    def entries(self, name: str, kind: type = dict) -> Iterator[tuple[str, Any]]:
        """Likewise, a member that is an object of objects, or of another `kind` of values."""
        for first, entries in self._parts(name, b"{"):
            for index, (key, item) in enumerate(entries.items()):
                self._current = first, index
                if type(item) is not kind:
                    what = "an object" if kind is dict else "an array"
                    raise damaged(f"{key[:60]!r} in `{name}` is not {what}")
                yield key, item
        self._current = None

    def members(self) -> Iterator[tuple[str, Any]]:
        """Likewise, all the members of the whole. A name may repeat, and objects come as tuples."""
        self._unread.clear()
        self.is_crowded = False
        for first, members in self._batches(self._start, self._end, tuple):
            for index, member in enumerate(members):
                self._current = first, index
                yield member
        self._current = None

    def locate(self) -> None:
        """Give an error that has no position that of the current item."""
        for inner in self._inner:
            inner.locate()
        if self._current and self.reading.document.position < 0:
            self.reading.document.position = self.position_of(*self._current)

    def position_of(self, start: int, index: int) -> int:
        for _ in range(index):
            start = self.cut(start, 0, 0) + 1
        return self.after_blanks(start)

    def check_the_rest(self) -> None:
        for inner in self._inner:
            inner.check_the_rest()
        if self.is_crowded:
            problem = f"this JSON object has over {MAX_MEMBERS:,} members, which is the limit"
            raise self.fault(0, f"{problem} unless all are lists; remove those that are no graph")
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
        data, at = self.data, self._start
        if data[at : at + 1] == b"[":
            hint = hint_for_json(bytes(data[at : at + BATCH]))
            raise self.fault(at, f"this is a JSON array, which reach does not read; {hint}")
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
                self.is_crowded = True
                return
            self.spans[name], self._unread[name] = (member.end(), at), None
            if not data.startswith((b",", b"}"), at):
                raise self._invalid(at, "expecting , or }")
        if (at := self.after_blanks(at + 1)) < self._end:
            if data[at] != ord("{") or self._end < len(data):
                raise self._invalid(at, "extra data")
            hint = hint_for_json(bytes(data[at : at + BATCH]))
            raise self.fault(at, f"this is JSON Lines, which reach does not read; {hint}")

    def _parts(self, name: str, bracket: bytes) -> Iterator[tuple[int, Any]]:
        self._unread.pop(name, None)
        if self.starts(name, bracket):
            yield from self._batches(*self.spans[name])
        elif self.value(name) is not None:
            what = "an array" if bracket == b"[" else "an object"
            raise self.fault(self.spans[name][0], f"`{name}` is not {what} here; make it one")

    def _batches(
        self, start: int, end: int, pairs: type | None = None
    ) -> Iterator[tuple[int, Any]]:
        """The content of an array or an object in parts, each with its first byte."""
        data, at = self.data, start
        opening = bytes(data[start : start + 1])
        while at == start or data[at] == ord(","):
            first, at = at + 1, self.cut(at + 1, BATCH, 2)
            closing = bytes(data[at : at + 1]).replace(b",", b"]" if opening == b"[" else b"}")
            items = self._parsed(first, at, opening, closing, pairs)
            if not items and (first > start + 1 or data[at] == ord(",")):
                raise self._invalid(at, "expecting value")
            yield first, items
        if self.after_blanks(at + 1) < end:
            raise self._invalid(self.after_blanks(at + 1), "expecting , or }")

    def _parsed(
        self,
        start: int,
        end: int,
        opening: bytes = b"",
        closing: bytes = b"",
        pairs: type | None = None,
    ) -> Any:
        if end - start > MAX_ITEM:
            raise self.fault(
                start,
                f"a value from here on is longer than {memory.in_units(MAX_ITEM)}, which is the "
                "limit; look for a missing quote or bracket",
            )
        memory.require(GROWTH * (end - start), f"a value in {self.reading.source.name}")
        text = (opening + self.data[start:end] + closing).decode("utf-8", "surrogateescape")
        try:
            return json.loads(text, object_pairs_hook=pairs)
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
    """A batch of the objects in the member `name`, from byte `start` on."""

    def __init__(self, outline: Outline, start: int, items: list[Any], name: str) -> None:
        self.outline, self.start, self.items, self.name = outline, start, items, name
        if set(map(type, items)) - {dict}:
            index = next(i for i, item in enumerate(items) if type(item) is not dict)
            raise self.fault(index, f"`{name}` must hold objects; {EXPORT}")

    def fault(self, index: int, problem: str) -> InputError:
        return self.outline.fault(self.outline.position_of(self.start, index), problem)

    def unwrapped(self, key: str) -> Objects:
        """Lift the members of an inner object, such as `data`, into the object that holds it."""
        items = [
            inner | item if type(inner := item.pop(key, 0)) is dict else item for item in self.items
        ]
        return Objects(self.outline, self.start, items, self.name)

    def values(self, key: str) -> list[Any]:
        return [item.get(key) for item in self.items]

    def labels(self, key: str, values: list[Any]) -> list[bytes]:
        """What each has under a key, as the id of a vertex."""
        labels = labels_of(values)
        if not all(labels):
            problem = f"this item of `{self.name}` has no `{key}`, or an empty one; give it one"
            raise self.fault(labels.index(b""), problem)
        if dict in (types := list(map(type, values))):
            raise self.fault(types.index(dict), f"`{key}` is an object here; make it an id")
        if len(longest := max(labels, key=len, default=b"")) > MAX_LABEL:
            problem = f"this `{key}` is longer than {memory.in_units(MAX_LABEL)}; shorten it"
            raise self.fault(labels.index(longest), problem)
        return labels

    def fill(self, table: Attributes, rows: Sequence[int], but: Container[str]) -> None:
        """Their other keys are the attributes of these rows."""
        assign_all(table, rows, self.items, but)
