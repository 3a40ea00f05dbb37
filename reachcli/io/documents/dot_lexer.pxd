from libc.stdint cimport uint8_t

from .store cimport Document, Stack, Text

# A token is one of these, or else the byte that it consists of.
cdef enum:
    END = 256
    ID, ARROW, DASHES
    STRICT, GRAPH, DIGRAPH, SUBGRAPH, NODE, EDGE


cdef class Lexer:
    cdef int token
    cdef Text text
    cdef bint unescapes
    cdef bint has_comments, has_html
    cdef Document document
    cdef bytearray data
    cdef const uint8_t* first
    cdef const uint8_t* at
    cdef const uint8_t* end
    cdef Stack spelled, spare

    cdef int advance(self) except -1
    cdef int _skip(self) except -1
    cdef int _number(self) except -1
    cdef int _strings(self) except -1
    cdef int _quoted(self) except -1
    cdef int _html(self) except -1
    cdef int _unescape(self) except -1
