from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from ...core.run cimport Run

# The limits that all parsers share. docs/reference/formats.md states them.
cdef enum:
    MAX_DEPTH = 500
    MAX_LABEL = 64 << 10
    MAX_TOKEN = 16 << 20  # bytes of one string, tag or value
    # Groups of vertices as ends make many arcs of little text: this many, and one for each byte.
    MAX_GROUP_ARCS = 1 << 24


# What the values of an attribute are, as bits.
cdef enum:
    TEXT = 1
    NUMBER = 2
    BOOLEAN = 4
    NESTED = 8  # an array or an object, spelled as JSON


cdef struct Text:
    const uint8_t* at
    int64_t size


cdef struct Slot:
    uint64_t key  # a short text itself, or where a long one is
    uint32_t hashed
    int32_t number  # 1 + the id, or 0 in an empty slot


cdef class Stack:
    cdef bytearray store
    cdef uint8_t* data
    cdef int64_t size, room

    cdef int grow(self, int64_t more) except -1
    cdef object finished(self, str item_type)
    cdef int move_to(self, void* place) except -1

    cdef inline uint8_t* claim(self, int64_t more) except NULL:
        """Room for more bytes on top. Earlier pointers into the stack are void after it."""
        if self.size + more > self.room:
            self.grow(more)
        self.size += more
        return self.data + self.size - more

    cdef inline int append(self, const uint8_t* at, int64_t size) except -1:
        memcpy(self.claim(size), at, size)
        return 0

    cdef inline int push(self, int32_t value) except -1:
        (<int32_t*>self.claim(4))[0] = value
        return 0

    cdef inline int32_t* ints(self) noexcept:
        return <int32_t*>self.data

    cdef inline int64_t count(self) noexcept:
        return self.size >> 2

    cdef inline int pad(self, int64_t count, int32_t value) except -1:
        """Hold at least this many integers."""
        while self.count() < count:
            self.push(value)
        return 0


cdef class Interner:
    cdef readonly int32_t count
    cdef Stack text, offsets, slots
    cdef uint64_t mask
    cdef uint64_t secret[4]

    cdef int32_t id(self, Text text) except -1
    cdef int _double(self) except -1
    cdef bytes spelling(self, int32_t id)
    cdef tuple finished(self)

    cdef inline Text text_of(self, int32_t id) noexcept:
        """It stays valid until the next new text."""
        cdef const int64_t* offset = <int64_t*>self.offsets.data + id
        return Text(self.text.data + offset[0], offset[1] - offset[0])


cdef class Attribute:
    cdef readonly str name
    cdef int kinds
    cdef Interner values
    cdef Stack rows, choices


cdef class Attributes:
    cdef readonly bint active
    cdef readonly list kept
    cdef readonly bint has_nulls
    cdef object wanted
    cdef Interner known
    cdef Stack indices
    cdef dict indices_by_name

    cdef int32_t index(self, Text name) except -2
    cdef int32_t value(self, int32_t index, Text text, int kind=*) except -2
    cdef int put(self, int32_t index, int64_t row, int32_t value) except -1
    cpdef int assign(self, int64_t row, dict values, but=*) except -1


cdef class Document:
    cdef readonly Attributes of_arcs, of_vertices
    cdef readonly set passed_over, repeated
    cdef readonly dict layout
    cdef readonly int graphs
    cdef public int64_t position
    cdef Run run
    cdef object chosen
    cdef set dependencies
    cdef Interner labels
    cdef Stack tails, heads, undirected, declared
    cdef int64_t group_arcs

    cdef int32_t vertex(self, Text label) except -1
    cdef int32_t declare(self, Text label) except -1
    cdef int64_t arc(self, int32_t tail, int32_t head) except -1
    cdef int charge(self, int64_t arcs) except -1
    cpdef bint begin_graph(self) except -1


cdef inline Text text_of_str(str given) except *:
    """It stays valid for as long as the string does."""
    cdef Py_ssize_t size
    cdef const char* at = PyUnicode_AsUTF8AndSize(given, &size)
    return Text(<const uint8_t*>at, size)


cdef inline bytes bytes_from(Text text):
    return (<const char*>text.at)[:text.size]


cdef inline Text text_of(bytes given) noexcept:
    return Text(<const uint8_t*><const char*>given, len(given))


cdef inline uint8_t byte_before(const uint8_t* at) noexcept nogil:
    return (at - 1)[0]


cdef inline bint is_digit(uint8_t byte) noexcept nogil:
    return c'0' <= byte <= c'9'


cdef inline bint is_line_end(uint8_t byte) noexcept nogil:
    return byte == c'\n' or byte == c'\r'


cdef inline bint is_blank(uint8_t byte) noexcept nogil:
    return byte == c' ' or c'\t' <= byte <= c'\r'


cdef inline bint is_word(Text text, const char* word) noexcept nogil:
    """Whether the text is this word of lower-case letters, in any case."""
    cdef int64_t i
    for i in range(text.size):
        if text.at[i] | 0x20 != <uint8_t>word[i]:
            return False
    return not word[text.size]


cpdef bytes spelling(value)
cpdef bytes label_of(value)
cdef object too_deep(str what)
cdef object too_long(str what)
