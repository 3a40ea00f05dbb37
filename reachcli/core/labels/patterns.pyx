"""Match a regular expression of Python's `re` against labels that lie end to end.

It sees each label as a string for a moment, and the results go straight into arrays.
"""

from cpython.exc cimport PyErr_CheckSignals
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcpy

from ..buffers import empty, zeros

from ..base cimport bytes_of, offsets_of


cdef inline str _label(const uint8_t* text, const int64_t* offsets, int64_t i):
    if i % 1024 == 0:
        PyErr_CheckSignals()
    return PyUnicode_DecodeUTF8(
        <const char*>text + offsets[i], offsets[i + 1] - offsets[i], "surrogateescape"
    )


def found(text, offsets, regex):
    """Flags for the labels in which a compiled regular expression finds a match."""
    cdef int64_t i, count = len(offsets) - 1
    flags, search = empty(count, "bool"), regex.search
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef uint8_t* flag = bytes_of(flags)
    for i in range(count):
        flag[i] = search(_label(byte, offset, i)) is not None
    return flags


def captures(text, offsets, regex):
    """(text, offsets) of the first capture in each label, which is empty where there is none.

    If the expression has no group, its whole match counts.
    """
    cdef int64_t i, end = 0, count = len(offsets) - 1
    new_text, new_offsets = empty(len(text), "uint8"), zeros(count + 1, "int64")
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef uint8_t* out = bytes_of(new_text)
    cdef int64_t* ends = offsets_of(new_offsets)
    cdef bytes spelled
    cdef list groups = list(range(1, regex.groups + 1)) or [0]
    search = regex.search
    for i in range(count):
        match = search(_label(byte, offset, i))
        if match is not None:
            for group in groups:
                capture = match[group]
                if capture is not None:
                    spelled = (<str>capture).encode("utf-8", "surrogateescape")
                    memcpy(out + end, <const char*>spelled, len(spelled))
                    end += len(spelled)
                    break
        ends[i + 1] = end
    return new_text[:end], new_offsets
