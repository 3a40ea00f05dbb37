"""Parse GML (Himsolt, "GML: A portable Graph File Format"): lists of keys and values.

A `graph` holds each `node` and `edge`, and a node may hold another graph. Other lists are passed
over. Keys come in any order, so a list is settled when it closes. Work O(bytes), with no recursion.
"""

import html.entities
import re

from cpython.bytearray cimport PyByteArray_AS_STRING
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memchr, memcmp

from .store cimport (
    MAX_DEPTH, MAX_TOKEN, NUMBER, TEXT, Attributes, Document, Stack, Text, bytes_from, is_blank,
    is_digit, is_line_end, is_word, text_of, too_deep, too_long,
)

from ...support.errors import InputError, shown

cdef enum:
    FILE, GRAPH, NODE, EDGE, OTHER
cdef enum:
    UNSAID = -1


cdef struct Setting:
    int32_t index, value


cdef struct Open:
    int kind, directed
    int32_t vertex, tail, head
    int64_t position, settings, waiting  # where it starts, and the heights of those stacks then


def parse(bytearray data, Document document):
    """The document's layout gets what formats/gml.py has said of the graph under `reach_` keys."""
    Parser(data, document).parse_lists()


cdef class Parser:
    cdef Document document
    cdef bytearray data
    cdef bytes decoded  # keeps the last string with entities alive
    cdef const uint8_t* first
    cdef const uint8_t* at
    cdef const uint8_t* end
    cdef int depth
    cdef int kind  # of the last value
    cdef Open lists[MAX_DEPTH + 1]
    cdef Stack settings
    cdef Stack waiting  # the rows of edges whose graph has yet to say whether it is directed

    def __init__(self, bytearray data, Document document):
        self.data, self.document, self.settings, self.waiting = data, document, Stack(), Stack()
        self.first = self.at = <uint8_t*>PyByteArray_AS_STRING(data)
        self.end = self.at + len(data)
        self.lists[0].kind = FILE

    def parse_lists(self):
        cdef Text key
        while self.skip():
            if self.at[0] == c']' and self.depth:
                self.at += 1
                self.close()
                continue
            key = self.word()
            if not key.size or not (c'a' <= key.at[0] | 0x20 <= c'z' or key.at[0] == c'_'):
                raise self.unexpected("a key", key)
            if not self.skip():
                raise InputError("the GML text ends before this key's value; get a complete copy")
            if self.at[0] == c'[':
                self.at += 1
                if not self.open(key):
                    return
            else:
                self.assign(key, self.string() if self.at[0] == c'"' else self.number(key))
        if self.depth:
            raise InputError("the GML text ends where a ] should follow; get a complete copy")
        if not self.document.graphs:
            raise InputError("this GML text has no `graph [`; get a complete copy")

    cdef bint open(self, Text key) except -1:
        """Returns False where a graph starts that comes after the chosen one."""
        if self.depth == MAX_DEPTH:
            raise too_deep("lists")
        cdef int kind = OTHER, outer = self.lists[self.depth].kind
        if is_word(key, "node") or is_word(key, "edge"):
            if outer == GRAPH:
                kind = NODE if is_word(key, "node") else EDGE
            elif outer == FILE:
                raise InputError("this is outside the graph; remove the ] too many above it")
        elif is_word(key, "graph") and (outer == FILE or outer == NODE or outer == GRAPH):
            kind = GRAPH
            if outer == FILE and not self.document.begin_graph():
                return False
        if kind == OTHER and outer != OTHER or kind == GRAPH and outer != FILE:
            self.pass_over(key)
        self.depth += 1
        self.lists[self.depth] = Open(
            kind, UNSAID, UNSAID, UNSAID, UNSAID,
            self.document.position, self.settings.size, self.waiting.count(),
        )
        return True

    cdef int assign(self, Text key, Text value) except -1:
        cdef Open* inner = &self.lists[self.depth]
        if (inner.kind == GRAPH or inner.kind == EDGE) and is_word(key, "directed"):
            inner.directed = not (
                value.size == 1 and value.at[0] == c'0' or is_word(value, "false")
            )
        elif inner.kind == NODE and inner.vertex == UNSAID and _is(key, "id"):
            inner.vertex = self.document.declare(value)
        elif inner.kind == EDGE and _is(key, "source"):
            inner.tail = self.only(inner.tail, value)
        elif inner.kind == EDGE and _is(key, "target"):
            inner.head = self.only(inner.head, value)
        elif inner.kind == NODE:
            self.keep(self.document.of_vertices, key, value)
        elif inner.kind == EDGE:
            if self.document.of_arcs.active:
                self.keep(self.document.of_arcs, key, value)
        elif inner.kind == GRAPH and bytes_from(key).startswith(b"reach_"):
            name = bytes_from(key).decode("latin-1").removeprefix("reach_").replace("_", " ", 1)
            self.document.layout[name] = bytes_from(value).decode("latin-1")
        elif inner.kind != OTHER and not is_word(key, "multigraph"):
            self.pass_over(key)
        return 0

    cdef int pass_over(self, Text key) except -1:
        self.document.passed_over.add(bytes_from(key)[:60].decode("latin-1"))
        return 0

    cdef int32_t only(self, int32_t earlier, Text label) except -1:
        if earlier != UNSAID:
            raise InputError("this edge has that end already; give each arc an `edge [ ]`")
        return self.document.vertex(label)

    cdef int keep(self, Attributes table, Text key, Text value) except -1:
        cdef int32_t index = table.index(key)
        if index < 0:
            return 0
        cdef Setting setting = Setting(index, table.value(index, value, self.kind))
        cdef const Setting* earlier = <Setting*>(
            self.settings.data + self.lists[self.depth].settings
        )
        while <uint8_t*>earlier < self.settings.data + self.settings.size:
            if earlier.index == index:
                if earlier.value == setting.value:
                    return 0
                raise InputError(
                    f"{shown(bytes_from(key))} has a second value here, and a cell holds one; "
                    "remove it, or do without this attribute"
                )
            earlier += 1
        (<Setting*>self.settings.claim(sizeof(Setting)))[0] = setting
        return 0

    cdef int close(self) except -1:
        cdef Open closed = self.lists[self.depth]
        cdef int64_t row
        self.depth -= 1
        if closed.kind == NODE:
            if closed.vertex == UNSAID:
                self.document.position = closed.position
                raise InputError("this node has no id; give it one")
            self.apply(self.document.of_vertices, closed.vertex, closed.settings)
        elif closed.kind == EDGE:
            if closed.tail == UNSAID or closed.head == UNSAID:
                self.document.position = closed.position
                raise InputError("this edge lacks its source or its target; give it both")
            row = self.document.arc(closed.tail, closed.head)
            self.apply(self.document.of_arcs, row, closed.settings)
            if closed.directed == UNSAID:
                self.waiting.push(row)
            elif not closed.directed:
                self.document.undirected.push(row)
        elif closed.kind == GRAPH and (closed.directed != UNSAID or not self.depth):
            if closed.directed != 1:
                self.document.undirected.append(
                    self.waiting.data + 4 * closed.waiting, self.waiting.size - 4 * closed.waiting
                )
            if closed.directed == UNSAID and self.waiting.size:
                self.document.layout["direction"] = "both ways, as it does not say `directed 1`"
            self.waiting.size = 4 * closed.waiting
        return 0

    cdef int apply(self, Attributes table, int64_t row, int64_t height) except -1:
        cdef const Setting* setting = <Setting*>(self.settings.data + height)
        while <uint8_t*>setting < self.settings.data + self.settings.size:
            table.put(setting.index, row, setting.value)
            setting += 1
        self.settings.size = height
        return 0

    # Tokens

    cdef bint skip(self) except -1:
        """Pass over blanks and comments, and tell whether there is more."""
        while is_blank(self.at[0]) or self.at[0] == c'#':
            if self.at[0] == c'#':
                self.document.passed_over.add("comments")
                while self.at < self.end and not is_line_end(self.at[0]):
                    self.at += 1
            else:
                self.at += 1
        if self.at < self.end:
            self.document.position = self.at - self.first
        return self.at < self.end

    cdef Text word(self) noexcept:
        cdef const uint8_t* start = self.at
        while self.at[0] > c' ' and not (self.at[0] in b'[]"#'):
            self.at += 1
        return Text(start, self.at - start)

    cdef Text number(self, Text key) except *:
        """Writers also leave a word bare: NAN, INF, true, or an id."""
        cdef Text value = self.word()
        if not value.size:
            raise self.unexpected(f"a value for {shown(bytes_from(key))}", value)
        is_number = is_digit(value.at[0]) or value.at[0] in b"+-."
        self.kind = NUMBER if is_number or is_word(value, "nan") or is_word(value, "inf") else TEXT
        if value.size > 1 and value.at[0] == c'+' and is_digit(value.at[1]):
            return Text(value.at + 1, value.size - 1)
        return value

    cdef Text string(self) except *:
        cdef const uint8_t* start = self.at + 1
        cdef const uint8_t* close = <const uint8_t*>memchr(start, c'"', self.end - start)
        if close == NULL:
            raise InputError("this string never ends; close its quote, or get a complete copy")
        if close - start > MAX_TOKEN:
            raise too_long("this string")
        self.at, self.kind = close + 1, TEXT
        if not memchr(start, c'&', close - start):
            return Text(start, close - start)
        self.decoded = re.sub(rb"&#?\w{1,32};", _character, bytes_from(Text(start, close - start)))
        return text_of(self.decoded)

    cdef object unexpected(self, str what, Text found):
        found.size = max(found.size, 1)
        return InputError(
            f"GML needs {what} here, not {shown(bytes_from(found))}; correct the line"
        )


def _character(entity):
    """By its number, which HTML would sometimes take for another character, or by its name."""
    name = entity[0].decode()
    if not name.startswith("&#"):
        return html.entities.html5.get(name[1:], name).encode()
    digits = name[2:].rstrip(";")
    try:
        return chr(int(digits[1:], 16) if digits[0] in "xX" else int(digits)).encode()
    except (ValueError, IndexError, OverflowError):
        return entity[0]


cdef inline bint _is(Text key, const char* word) noexcept nogil:
    """In just this case, since `Source` and `ID` are usual names of further attributes."""
    return is_word(key, word) and not memcmp(key.at, word, key.size)
