"""Find where a regular expression captures, in labels that lie end to end.

Python's `re` defines the answer, but needs a string and a call for each label, which takes longer
than reading the graph. Most expressions are *plain*: a row of steps, each of which repeats one set
of characters, as in `^([^.]+)\\.`. Those are matched here on the bytes, in parallel, by the same
backtracking. Whatever this leaves undecided goes to `re`.

A label's span is two indices into its bytes, or starts with NO_MATCH or UNDECIDED.
"""

from cpython.exc cimport PyErr_CheckSignals
from cpython.unicode cimport PyUnicode_DecodeUTF8
from cython.parallel cimport prange
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t
from libc.string cimport memcpy

from ..buffers import empty, zeros
from ..vectors import no_ids

from ..base cimport bytes_of, ids_of, offsets_of
from ..run cimport Run

cpdef enum:
    MOST_STEPS = 32

cdef enum:
    UNDECIDED = -1
    NO_MATCH = -2
    # Backtracking gives up after so many moves for each byte, so this kernel takes linear time.
    MOVES_PER_BYTE = 32


cdef struct Step:
    uint8_t admits[128]
    int64_t least, most
    bint lazy


cdef struct Plain:
    Step steps[MOST_STEPS]
    int count
    int opens, closes  # the capture starts before this step, and ends before that one
    bint at_start, at_end


def undecided(int64_t count):
    return no_ids(2 * count)


def plain_spans(Run run, text, offsets, list steps, tuple capture, bint at_start, bint at_end):
    """The spans of a plain expression, whose steps are (128 flags, least, most or None, lazy)."""
    cdef Plain plain
    cdef bytes admits
    cdef int64_t i, count = len(offsets) - 1
    if len(steps) > MOST_STEPS:
        raise ValueError("too many steps")
    for i, (admits, least, most, lazy) in enumerate(steps):
        memcpy(plain.steps[i].admits, <const char*>admits, 128)
        plain.steps[i].least, plain.steps[i].lazy = least, lazy
        plain.steps[i].most = INT32_MAX if most is None else most
    plain.count, plain.at_start, plain.at_end = len(steps), at_start, at_end
    plain.opens, plain.closes = capture
    spans = empty(2 * count, "int32")
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef int32_t* span = ids_of(spans)
    cdef int _team = run.team(4 * count)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        _search(&plain, byte + offset[i], offset[i + 1] - offset[i], span + 2 * i)
    return spans


cdef void _search(
    Plain* plain, const uint8_t* label, int64_t length, int32_t* span
) noexcept nogil:
    cdef int64_t[MOST_STEPS + 1] starts  # where each step begins, and the match ends
    cdef int64_t i, moves = MOVES_PER_BYTE * (length + 1)
    cdef uint8_t bits = 0
    for i in range(length):
        bits |= label[i]
    span[0] = span[1] = UNDECIDED
    if bits >= 128 or (length and label[length - 1] == c"\n"):  # $ also matches before that
        return
    for i in range(1 if plain.at_start else length + 1):
        starts[0] = i
        if _matches(plain, label, length, starts, &moves):
            span[0], span[1] = <int32_t>starts[plain.opens], <int32_t>starts[plain.closes]
            return
        if moves < 0:
            return
    span[0] = NO_MATCH


cdef inline bint _matches(
    Plain* plain, const uint8_t* label, int64_t length, int64_t* starts, int64_t* moves
) noexcept nogil:
    """Each step takes its first choice. After a failure, the last that has another takes it."""
    cdef int64_t at, end
    cdef const Step* step
    cdef int k = 0
    while moves[0] >= 0:
        if k < plain.count:
            step, at = &plain.steps[k], starts[k]
            end = min(length, at + (step.least if step.lazy else step.most))
            while at < end and step.admits[label[at]]:
                at += 1
            moves[0] -= at - starts[k] + 1
            if at - starts[k] >= step.least:
                k += 1
                starts[k] = at
                continue
        elif not plain.at_end or starts[k] == length:
            return True
        while k and not _has_choice(&plain.steps[k - 1], label, length, starts[k - 1], starts[k]):
            k -= 1
        if k == 0:
            return False
        starts[k] += 1 if plain.steps[k - 1].lazy else -1
        moves[0] -= 1
    return False


cdef inline bint _has_choice(
    const Step* step, const uint8_t* label, int64_t length, int64_t start, int64_t end
) noexcept nogil:
    if step.lazy:
        return end - start < step.most and end < length and step.admits[label[end]]
    return end - start > step.least


def has_undecided(spans):
    cdef const int32_t* span = ids_of(spans)
    cdef int64_t i
    for i in range(0, len(spans), 2):
        if span[i] == UNDECIDED:
            return True
    return False


def decide(text, offsets, spans, regex):
    """Fill in the undecided spans with `re`: that of the first group which took part in the match,
    or of the whole match if the expression has no group."""
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef int32_t* span = ids_of(spans)
    cdef int64_t i, start = 0, end = 0, size
    cdef list groups = list(range(1, regex.groups + 1)) or [0]
    cdef str label
    search = regex.search
    for i in range(len(offsets) - 1):
        if span[2 * i] != UNDECIDED:
            continue
        PyErr_CheckSignals()
        size = offset[i + 1] - offset[i]
        label = PyUnicode_DecodeUTF8(<const char*>byte + offset[i], size, "surrogateescape")
        match = search(label)
        if match is None:
            span[2 * i] = NO_MATCH
            continue
        for group in groups:
            start, end = match.span(group)
            if start >= 0:
                break
        if start < 0:
            start = end = 0
        if len(label) != size:  # from characters to bytes
            start = len(label[:start].encode("utf-8", "surrogateescape"))
            end = len(label[:end].encode("utf-8", "surrogateescape"))
        span[2 * i], span[2 * i + 1] = <int32_t>start, <int32_t>end
    return spans


def matched(spans):
    """A flag for each label."""
    cdef int64_t i, count = len(spans) // 2
    flags = empty(count, "bool")
    cdef const int32_t* span = ids_of(spans)
    cdef uint8_t* flag = bytes_of(flags)
    for i in range(count):
        flag[i] = span[2 * i] >= 0
    return flags


def captured(Run run, text, offsets, spans):
    """(text, offsets) of each label's span, which is empty where there is no match."""
    cdef int64_t i, count = len(offsets) - 1
    new_offsets = zeros(count + 1, "int64")
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef const int32_t* span = ids_of(spans)
    cdef int64_t* start = offsets_of(new_offsets)
    for i in range(count):
        start[i + 1] = start[i] + (span[2 * i + 1] - span[2 * i] if span[2 * i] >= 0 else 0)
    new_text = empty(start[count], "uint8")
    cdef uint8_t* out = bytes_of(new_text)
    cdef int _team = run.team(count)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        if span[2 * i] >= 0:
            memcpy(out + start[i], byte + offset[i] + span[2 * i], start[i + 1] - start[i])
    return new_text, new_offsets
