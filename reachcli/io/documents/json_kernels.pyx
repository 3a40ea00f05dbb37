"""The loops around the standard library's JSON parser that would be slow in Python."""

from cpython.bytearray cimport PyByteArray_AS_STRING
from libc.stdint cimport int64_t, uint8_t

from .store cimport MAX_DEPTH, Attributes, label_of


def next_cut(bytearray data, int64_t start, int64_t least, int depth):
    """Where the values from `start` on can be cut, and whether they nest too deep there.

    That is the first comma between them after `least` bytes, the bracket that closes them, or the
    end. `depth` brackets are open around them. Only strings and brackets count here: the parser
    finds whatever else is wrong.
    """
    cdef const uint8_t* text = <uint8_t*>PyByteArray_AS_STRING(data)
    cdef int64_t at = max(start, 0), end = len(data)
    cdef int inner = 0
    cdef uint8_t byte
    while at < end:
        byte = text[at]
        if byte == c'"':
            at += 1
            while at < end and text[at] != c'"' and text[at] != c'\n':
                at += 1 + (text[at] == c'\\')
        elif byte | 0x20 == c'{':  # or [
            inner += 1
            if depth + inner > MAX_DEPTH:
                return at, True
        elif byte | 0x20 == c'}':  # or ]
            if not inner:
                break
            inner -= 1
        elif byte == c',' and not inner and at - start >= least:
            break
        at += 1
    return min(at, end), False


def labels_of(list values):
    return [label_of(value) for value in values]


def assign_all(Attributes table, rows, list items, but):
    for row, item in zip(rows, items, strict=True):
        table.assign(row, item, but)
