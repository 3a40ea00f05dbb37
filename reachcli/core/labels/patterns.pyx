"""Match globs and regular expressions against labels that lie end to end.

A glob runs on the bytes, in parallel. After a mismatch it goes back only to its last `*`, so a
label takes at most its length times the pattern's. Regular expressions are those of Python's `re`,
which sees each label as a string for a moment.
"""

from cpython.exc cimport PyErr_CheckSignals
from cpython.unicode cimport PyUnicode_DecodeUTF8
from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcpy

from ..buffers import empty, zeros

from ..base cimport bytes_of, offsets_of
from ..run cimport POLL_STEPS, Run


def glob(Run run, text, offsets, bytes pattern):
    """Flags for the labels that the whole pattern covers. `*` is any text, `?` one character."""
    cdef int64_t i, first, size = len(pattern), count = len(offsets) - 1
    flags = empty(count, "bool")
    cdef const uint8_t* byte = bytes_of(text)
    cdef const uint8_t* wanted = pattern
    cdef const int64_t* offset = offsets_of(offsets)
    cdef uint8_t* flag = bytes_of(flags)
    cdef int _team = run.team(count)
    for first in range(0, count, 4 * POLL_STEPS):
        for i in prange(
            first, min(first + 4 * POLL_STEPS, count), nogil=True, num_threads=_team,
            schedule="static",
        ):
            flag[i] = _covers(wanted, size, byte + offset[i], offset[i + 1] - offset[i])
        run.poll()
    return flags


cdef inline bint _covers(
    const uint8_t* pattern, int64_t size, const uint8_t* label, int64_t length
) noexcept nogil:
    cdef int64_t p = 0, at = 0, after_star = -1, swallowed = 0
    while at < length:
        if p < size and pattern[p] == c"*":
            p += 1
            if p == size:
                return True
            after_star, swallowed = p, at
        elif p < size and pattern[p] == c"?":
            p, at = p + 1, _next_character(label, length, at)
        elif p < size and pattern[p] == label[at]:
            p, at = p + 1, at + 1
        elif after_star >= 0:
            swallowed = _next_character(label, length, swallowed)
            p, at = after_star, swallowed
        else:
            return False
    while p < size and pattern[p] == c"*":
        p += 1
    return p == size


cdef inline int64_t _next_character(const uint8_t* label, int64_t length, int64_t at) noexcept nogil:
    """A byte that starts no whole UTF-8 sequence is a character of its own."""
    cdef uint8_t lead = label[at]
    if lead < 0xC2 or lead > 0xF4:
        return at + 1
    cdef int64_t i, end = at + 2 + (lead >= 0xE0) + (lead >= 0xF0)
    for i in range(at + 1, end):
        if i == length or label[i] & 0xC0 != 0x80:
            return at + 1
    return end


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
