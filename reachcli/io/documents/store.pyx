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
from ...support.errors import InputError, shown


cdef extern from "label_hash.h" nogil:
    uint32_t label_hash(const uint8_t* at, int64_t length, const uint64_t* key)

cdef enum:
    MAX_LABEL = 64 << 10
    MAX_KEPT = 1000  # attributes, each of which takes four bytes for every arc
    MAX_COUNT = 0x7FFFFFFE
    # A key holds a text of up to 7 bytes, and above them its size. For a longer text it holds a
    # mark, the offset, and in this many bits the size.
    SHORT = 7
    SIZE_BITS = 25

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
        cdef const int64_t* offset = <int64_t*>self.offsets.data + id
        return bytes_from(Text(self.text.data + offset[0], offset[1] - offset[0]))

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
    """The distinct values of one attribute, and which of them each row has, or -1."""

    def __init__(self, str name):
        self.name, self.values, self.cells = name, Interner(), Stack()

    def finished(self, int64_t rows):
        """The cells of this many rows, and the values' text and offsets. The last value is empty,
        so that -1 picks it."""
        self.cells.pad(rows, -1)
        self.values.id(text_of(b""))
        return self.cells.finished("int32"), *self.values.finished()


cdef class Attributes:
    """Those of arcs, or those of vertices. `wanted` tells by its name whether to keep one."""

    def __init__(self, wanted):
        self.wanted, self.active = wanted, wanted is not None
        self.kept, self.known, self.places = [], Interner(), Stack()

    cdef int32_t place(self, Text name) except -2:
        """Where `kept` has this attribute, or -1."""
        cdef int32_t id = self.known.id(name)
        if id == self.places.count():
            spelled = bytes_from(name).decode("utf-8", "surrogateescape")
            if not (self.active and self.wanted(spelled)):
                self.places.push(-1)
            elif len(self.kept) < MAX_KEPT:
                self.places.push(len(self.kept))
                self.kept.append(Attribute(spelled))
            else:
                raise InputError(
                    f"more than {MAX_KEPT:,} attributes would be kept, which is the limit; "
                    "name those that you need"
                )
        return self.places.ints()[id]

    cdef int32_t value(self, int32_t place, Text text) except -2:
        """The number of a value. An empty one is missing, which is -1."""
        return (<Attribute>self.kept[place]).values.id(text) if text.size else -1

    cdef int put(self, int32_t place, int64_t row, int32_t value) except -1:
        cdef Stack cells = (<Attribute>self.kept[place]).cells
        cells.pad(row + 1, -1)
        cells.ints()[row] = value
        return 0

    cdef int set(self, int64_t row, Text name, Text text) except -1:
        cdef int32_t place = self.place(name)
        return 0 if place < 0 else self.put(place, row, self.value(place, text))

    def keeps(self, bytes name):
        return self.place(text_of(name)) >= 0

    def fill(self, bytes name, rows, list values):
        """Set an attribute of these rows. None is no value."""
        for row, value in zip(rows, values, strict=True):
            if value is not None:
                self.set(row, text_of(name), text_of(value))

    def names(self):
        """Of all attributes that were seen."""
        spellings = [self.known.spelling(id) for id in range(self.known.count)]
        return [name.decode("utf-8", "surrogateescape") for name in spellings]


cdef class Document:
    """`position` is the byte that the parser has come to, or -1. `remarks` has a note's
    position and text under its code, and `passed_over` names what else the file holds. The two
    functions tell which attributes to keep."""

    def __init__(self, Run run, of_arcs, of_vertices):
        self.run, self.labels, self.remarks, self.passed_over = run, Interner(), {}, set()
        self.of_arcs, self.of_vertices = Attributes(of_arcs), Attributes(of_vertices)
        self.tails, self.heads, self.undirected, self.declared = Stack(), Stack(), Stack(), Stack()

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
        if self.declared.ints()[id] and "repeated-id" not in self.remarks:
            spelled = shown(bytes_from(label))
            self.remark("repeated-id", f"the id {spelled} is given twice, and is one vertex")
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

    cdef int remark(self, str code, str text) except -1:
        self.remarks.setdefault(code, (self.position, text))
        return 0

    cdef int another_graph(self) except -1:
        return self.remark("several-graphs", "another graph starts here; all are read as one")

    # For the parsers in Python, which hand over many at a time.

    @property
    def n(self):
        return self.labels.count

    @property
    def m(self):
        return self.tails.count()

    def add_vertices(self, list labels, bint declare=True):
        """Returns their ids."""
        if declare:
            return [self.declare(text_of(label)) for label in labels]
        return [self.vertex(text_of(label)) for label in labels]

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
        """How many vertices only arcs name, and the first of them."""
        self.declared.pad(self.labels.count, False)
        cdef int32_t id, first = 0, count = 0
        for id in range(self.labels.count - 1, -1, -1):
            if not self.declared.ints()[id]:
                first, count = id, count + 1
        return count, self.labels.spelling(first) if count else b""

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
