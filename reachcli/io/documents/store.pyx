"""What a parser has found so far: vertices, arcs, and those of their attributes that are wanted.

A parser needs the id of a label at once, to tell the members of a group or a repeated arc. So
labels are numbered one by one here, not in batches as a table's are. Expected work O(bytes).

Errors are raised without a place. The caller adds the file, and the line of `Document.position`.
"""

import os

from cpython.bytearray cimport PyByteArray_AS_STRING, PyByteArray_Resize
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy, memset

from ...core.base cimport address, ids_of
from ...core.run cimport POLL_STEPS, Run

from ...support import memory
from ...core.buffers import empty
from ...support.errors import InputError, shown, spelled


cdef extern from "label_hash.h" nogil:
    uint32_t label_hash(const uint8_t* at, int64_t length, const uint64_t* key)

cdef enum:
    MAX_KEPT = 10_000  # attributes of arcs, and as many of vertices
    MAX_COUNT = 0x7FFFFFFE
    # A key holds a text of up to 7 bytes, and above them its size. For a longer text it holds a
    # mark, the offset, and in this many bits the size.
    SHORT = 7
    SIZE_BITS = 25

MAX_NESTING, MAX_TEXT = MAX_DEPTH, MAX_TOKEN  # for the parsers in Python

cdef uint64_t LONG = <uint64_t>1 << 63


cdef object too_deep(str what):
    return InputError(f"{what} nest more than {MAX_DEPTH} deep, which is the limit; flatten them")


cdef object too_long(str what):
    return InputError(
        f"{what} is longer than {MAX_TOKEN >> 20} MiB, which is the limit; "
        "look for a missing quote or bracket here"
    )


cdef class Stack:
    """Bytes or 32-bit integers, which grow at the end."""

    def __cinit__(self):
        self.store = bytearray()
        self.grow(64)

    cdef int grow(self, int64_t more) except -1:
        cdef int64_t room = max(self.size + more, self.room + self.room // 2)
        memory.require(room - self.room, "the graph in this document")
        PyByteArray_Resize(self.store, room)
        self.data, self.room = <uint8_t*>PyByteArray_AS_STRING(self.store), room
        return 0

    cdef object finished(self, str item_type):
        """The content as an array. The stack is empty afterwards."""
        cdef int item_size = {"uint8": 1, "int32": 4, "int64": 8}[item_type]
        memory.require(self.size, "the graph in this document")
        array = empty(self.size // item_size, item_type)
        self.move_to(address(array, item_size))
        return array

    cdef int move_to(self, void* place) except -1:
        if self.size:
            memcpy(place, self.data, self.size)
        self.size = self.room = 0
        return self.grow(64)


cdef class Interner:
    """Numbers texts by first appearance. A short text is compared in its slot, at one miss."""

    def __cinit__(self):
        cdef bytes secret = os.urandom(sizeof(self.secret))
        memcpy(self.secret, <const char*>secret, sizeof(self.secret))
        self.text, self.offsets, self.slots = Stack(), Stack(), Stack()
        memset(self.offsets.claim(8), 0, 8)
        memset(self.slots.claim(sizeof(Slot)), 0, sizeof(Slot))

    cdef int32_t id(self, Text text) except -1:
        if text.size > MAX_TOKEN:
            raise too_long("this text")
        if <uint64_t>self.count * 8 >= self.mask * 5:
            self._double()
        cdef uint64_t key = 0
        cdef int64_t i
        if text.size <= SHORT:
            key = <uint64_t>text.size << 56
            for i in range(text.size):
                key |= <uint64_t>text.at[i] << 8 * i
        cdef uint32_t hashed = label_hash(text.at, text.size, self.secret)
        cdef uint64_t place = hashed & self.mask
        cdef Slot* slot = <Slot*>self.slots.data + place
        while slot.number:
            if slot.hashed == hashed and (
                slot.key == key if text.size <= SHORT else _holds(slot.key, self.text.data, text)
            ):
                return slot.number - 1
            place = (place + 1) & self.mask
            slot = <Slot*>self.slots.data + place

        if self.count == MAX_COUNT:
            raise InputError(f"the limit of {MAX_COUNT:,} names is passed; split the graph")
        if text.size > SHORT:
            key = LONG | <uint64_t>self.text.size << SIZE_BITS | <uint64_t>text.size
        self.text.append(text.at, text.size)
        (<int64_t*>self.offsets.claim(8))[0] = self.text.size
        self.count += 1
        slot[0] = Slot(key, hashed, self.count)
        return self.count - 1

    cdef int _double(self) except -1:
        cdef Stack larger = Stack()
        cdef uint64_t i, place, mask = 2 * self.mask + 1
        memset(larger.claim(2 * self.slots.size), 0, 2 * self.slots.size)
        cdef Slot* old = <Slot*>self.slots.data
        cdef Slot* new = <Slot*>larger.data
        for i in range(self.mask + 1):
            if old[i].number:
                place = old[i].hashed & mask
                while new[place].number:
                    place = (place + 1) & mask
                new[place] = old[i]
        self.slots, self.mask = larger, mask
        return 0

    cdef bytes spelling(self, int32_t id):
        return bytes_from(self.text_of(id))

    cdef tuple finished(self):
        """The texts end to end, and their offsets. Only their count remains here."""
        self.slots = None
        return self.text.finished("uint8"), self.offsets.finished("int64")


cdef inline bint _holds(uint64_t key, const uint8_t* known, Text text) noexcept nogil:
    return (
        key & (LONG | ((1 << SIZE_BITS) - 1)) == LONG | <uint64_t>text.size
        and not memcmp(known + ((key ^ LONG) >> SIZE_BITS), text.at, text.size)
    )


cdef class Attribute:
    """The distinct values of one attribute, and a log of which row was given which of them.

    A later entry for a row replaces an earlier one, and the value -1 takes it away. So memory
    follows the cells that exist, however many rows go without. A value's number is twice that of
    its text, and one more if it is not meant as text, so that 1 and "1" stay apart.
    """

    def __init__(self, str name):
        self.name, self.values, self.rows, self.choices = name, Interner(), Stack(), Stack()

    @property
    def type(self):
        """As graph/values.py names it, or None if the file gives the values none."""
        if not self.kinds:
            return None
        return {TEXT: "text", NUMBER: "number", BOOLEAN: "boolean"}.get(self.kinds, "json")

    def finished(self):
        """The log's rows, their values' numbers, and the text and the offsets of the values."""
        return self.rows.finished("int32"), self.choices.finished("int32"), *self.values.finished()


cdef class Attributes:
    """Those of arcs, or those of vertices. `wanted` tells by its name whether to keep one.
    `has_nulls` says that a kept one was given as null, which counts as missing."""

    def __init__(self, wanted):
        self.wanted, self.active = wanted, wanted is not None
        self.clear()

    def clear(self):
        self.kept, self.known, self.indices, self.indices_by_name = [], Interner(), Stack(), {}
        self.has_nulls = False

    cdef int32_t index(self, Text name) except -2:
        """Where `kept` has this attribute, or -1."""
        cdef int32_t id = self.known.id(name)
        if id == self.indices.count():
            decoded = bytes_from(name).decode("utf-8", "surrogateescape")
            if not (self.active and self.wanted(decoded)):
                self.indices.push(-1)
            elif len(self.kept) < MAX_KEPT:
                self.indices.push(len(self.kept))
                self.kept.append(Attribute(decoded))
            else:
                raise InputError(
                    f"more than {MAX_KEPT:,} attributes would be kept, which is the limit; "
                    "name those that you need"
                )
        return self.indices.ints()[id]

    cdef int32_t value(self, int32_t index, Text text, int kind=0) except -2:
        """The number of a value. Text may be empty, but an empty value of another kind is null."""
        if not text.size and kind > TEXT:
            self.has_nulls = True
            return -1
        cdef Attribute attribute = self.kept[index]
        attribute.kinds |= kind
        return 2 * attribute.values.id(text) + (kind > TEXT)

    cdef int put(self, int32_t index, int64_t row, int32_t value) except -1:
        cdef Attribute attribute = self.kept[index]
        attribute.rows.push(row)
        return attribute.choices.push(value)

    cpdef int assign(self, int64_t row, dict values, but=()) except -1:
        """Give a row these values of JSON or TOML, but for those under some names."""
        cdef int32_t index
        cdef int kind
        for name, value in values.items():
            if name in but:
                continue
            found = self.indices_by_name.get(name)
            if found is None:
                found = self.indices_by_name[name] = self.index(text_of(_encoded(name)))
            if (index := found) >= 0:
                kind, text = _kind_of(value), spelling(value)
                self.put(index, row, self.value(index, text_of(text), kind))
        return 0

    def declare(self, str name, int kinds=0):
        """Make an attribute known, even if no row comes to have it."""
        cdef int32_t index = self.index(text_of(_encoded(name)))
        if index >= 0:
            (<Attribute>self.kept[index]).kinds |= kinds

    def names(self):
        """Of all attributes that were seen."""
        spellings = [self.known.spelling(id) for id in range(self.known.count)]
        return [name.decode("utf-8", "surrogateescape") for name in spellings]


cpdef bytes spelling(value):
    """A value of JSON or TOML as the text of a cell."""
    if type(value) is str:
        return _encoded(value)
    if value is None:
        return b""
    if type(value) is int:
        return str(value).encode()
    import json  # the readers of other formats start sooner without it

    return _encoded(json.dumps(value, ensure_ascii=False, separators=(",", ":"), default=str))


cpdef bytes label_of(value):
    """A value as the id of a vertex. To JavaScript, 2.0 is the same number as 2."""
    return spelling(int(value) if type(value) is float and value.is_integer() else value)


cdef inline int _kind_of(value) noexcept:
    if type(value) is str:
        return TEXT
    if type(value) is bool:
        return BOOLEAN
    return NUMBER if type(value) is int or type(value) is float else NESTED


cdef bytes _encoded(str text):
    try:
        return text.encode()
    except UnicodeEncodeError:  # bytes that were not UTF-8 pass through
        try:
            return text.encode("utf-8", "surrogateescape")
        except UnicodeEncodeError:
            raise InputError(f"{text[:60]!a} holds half of a surrogate pair; repair it") from None


cdef class Document:
    """The two functions tell which attributes to keep. `chosen` is the graph to read, where a
    file has several: a number from 1, or "all".

    `position` is the byte that the parser has come to, or -1. `passed_over` names what the file
    holds beside a graph and its attributes, and `layout` what a writer of the same format needs to
    put that graph back as it was. `repeated` has the vertices that were declared more than once.
    """

    def __init__(self, Run run, of_arcs, of_vertices, chosen=None):
        self.run, self.chosen = run, chosen
        self.of_arcs, self.of_vertices = Attributes(of_arcs), Attributes(of_vertices)
        self.clear()

    def clear(self):
        """Forget all that was found, so as to read the file in another way."""
        self.passed_over, self.layout, self.graphs, self.group_arcs = set(), {}, 0, 0
        self._clear_graph()

    def _clear_graph(self):
        self.labels, self.repeated, self.dependencies = Interner(), set(), set()
        self.tails, self.heads, self.undirected, self.declared = Stack(), Stack(), Stack(), Stack()
        self.of_arcs.clear()
        self.of_vertices.clear()

    cdef int32_t vertex(self, Text label) except -1:
        if not label.size:
            raise InputError("a vertex has an empty name; give it one")
        if label.size > MAX_LABEL:
            raise InputError(
                f"the name {shown(bytes_from(label))} is longer than {MAX_LABEL >> 10} KiB, which "
                "is the limit; look for a missing quote"
            )
        return self.labels.id(label)

    cdef int32_t declare(self, Text label) except -1:
        """`vertex`, in a format that should list a vertex as well as name it in arcs."""
        cdef int32_t id = self.vertex(label)
        self.declared.pad(id + 1, False)
        if self.declared.ints()[id]:
            self.repeated.add(id)
        self.declared.ints()[id] = True
        if not id % POLL_STEPS:
            self.run.poll()
        return id

    cdef int64_t arc(self, int32_t tail, int32_t head) except -1:
        """The row of a new arc. Push that on `undirected` to make it go both ways."""
        cdef int64_t row = self.tails.count()
        if not row % POLL_STEPS:
            self.run.poll()
            if row + POLL_STEPS > MAX_COUNT // 2:
                raise InputError("a document may hold 2^30 arcs; give these as an edge list")
        self.tails.push(tail)
        self.heads.push(head)
        return row

    cdef int charge(self, int64_t arcs) except -1:
        """Call this before joining groups of vertices."""
        self.group_arcs += arcs
        if self.group_arcs > MAX_GROUP_ARCS + self.position:
            raise InputError(
                f"groups of vertices as ends make more than {MAX_GROUP_ARCS:,} arcs, which is "
                "the limit; give the arcs as an edge list"
            )
        return 0

    cpdef bint begin_graph(self) except -1:
        """Call this where an outermost graph starts, and stop parsing if it returns False."""
        if self.graphs:
            if self.chosen is None:
                raise InputError(
                    f"a second graph starts here; choose one, as with {spelled('graph', 2)}, or "
                    f"join them with {spelled('graph', 'all')}"
                )
            self.passed_over.add("several graphs")
            if self.chosen == self.graphs:
                return False
            if self.chosen != "all":
                self._clear_graph()
        self.graphs += 1
        return True

    # For the parsers in Python.

    @property
    def n(self):
        return self.labels.count

    @property
    def m(self):
        return self.tails.count()

    def add_vertex(self, label, dict attributes=None, but=()):
        """Declare a vertex by a text or a number."""
        cdef int32_t id = self.declare(text_of(label_of(label)))
        if attributes:
            self.of_vertices.assign(id, attributes, but)

    def mention(self, label):
        """Make it a vertex, without declaring it."""
        self.vertex(text_of(label_of(label)))

    def add_dependency(self, tail, head, str kind=None):
        """An arc with this `type`, unless this method has added just that one before."""
        cdef int32_t first = self.vertex(text_of(label_of(tail)))
        cdef int32_t second = self.vertex(text_of(label_of(head)))
        cdef int64_t row
        if (key := (first, second, kind)) not in self.dependencies:
            self.dependencies.add(key)
            row = self.arc(first, second)
            if kind is not None and self.of_arcs.active:
                self.of_arcs.assign(row, {"type": kind})

    def add_arc(self, tail, head, dict attributes=None, but=(), bint both_ways=False):
        cdef int32_t id = self.vertex(text_of(label_of(tail)))
        cdef int64_t row = self.arc(id, self.vertex(text_of(label_of(head))))
        if attributes and self.of_arcs.active:
            self.of_arcs.assign(row, attributes, but)
        if both_ways:
            self.undirected.push(row)

    def add_vertices(self, list labels):
        """Returns their ids."""
        return [self.declare(text_of(label)) for label in labels]

    def add_arcs(self, list tails, list heads):
        """Their ends are labels. Returns their rows."""
        cdef int64_t first = self.tails.count()
        cdef int32_t id
        for tail, head in zip(tails, heads, strict=True):
            id = self.vertex(text_of(tail))
            self.arc(id, self.vertex(text_of(head)))
        return range(first, self.tails.count())

    def go_both_ways(self, rows):
        for row in rows:
            if not 0 <= row < self.tails.count():
                raise IndexError(row)
            self.undirected.push(row)

    def undeclared(self):
        """The labels of the vertices that only arcs name."""
        self.declared.pad(self.labels.count, False)
        cdef int32_t id
        return [
            self.labels.spelling(id)
            for id in range(self.labels.count) if not self.declared.ints()[id]
        ]

    def joins_declared(self):
        """Whether any arc has an end that was declared."""
        self.declared.pad(self.labels.count, False)
        cdef const int32_t* declared = self.declared.ints()
        cdef int64_t row
        for row in range(self.tails.count()):
            if declared[self.tails.ints()[row]] or declared[self.heads.ints()[row]]:
                return True
        return False

    # These hand over what was found, and let go of it.

    def take_labels(self):
        return self.labels.finished()

    def take_arcs(self, tails, heads):
        if not len(tails) == len(heads) == self.tails.count():
            raise ValueError("the arrays do not fit the arcs")
        self.tails.move_to(ids_of(tails))
        self.heads.move_to(ids_of(heads))

    def take_undirected(self):
        """The rows that go both ways."""
        return self.undirected.finished("int32")
