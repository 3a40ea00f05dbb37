"""Single passes over labels that lie end to end: label i is `text[offsets[i]:offsets[i + 1]]`."""

from cython.parallel cimport prange
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcmp, memcpy

from ..buffers import empty, zeros

from ..base cimport bytes_of, ids_of, offsets_of, words_of
from ..run cimport Run

cdef enum:
    NO_INTEGER = 0
    INTEGER = 1
    LONG_INTEGER = 2  # past 64 bits
    MOST_DIGITS = 19
    # Labels are compared for a suggestion up to this many bytes.
    COMPARED = 64

FITS = INTEGER


cdef inline int _parse(const uint8_t* at, int64_t length, int64_t* value) noexcept nogil:
    """An integer is written as it prints: 7 and -7, but not 007, +7 or -0."""
    cdef bint minus = length > 0 and at[0] == c"-"
    cdef uint64_t magnitude = 0
    cdef int64_t i
    value[0] = 0
    if length == minus or (at[minus] == c"0" and length > 1):
        return NO_INTEGER
    for i in range(minus, length):
        if not c"0" <= at[i] <= c"9":
            return NO_INTEGER
        magnitude = magnitude * 10 + (at[i] - c"0")
    if length - minus > MOST_DIGITS or magnitude - minus > <uint64_t>INT64_MAX:
        return LONG_INTEGER
    value[0] = <int64_t>(0 - magnitude if minus else magnitude)
    return INTEGER


def integers(Run run, text, offsets):
    """(values, kinds): a value counts only where its kind is FITS, for a 64-bit integer."""
    cdef int64_t i, count = len(offsets) - 1
    values, kinds = empty(count, "int64"), empty(count, "uint8")
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef int64_t* value = offsets_of(values)
    cdef uint8_t* kind = bytes_of(kinds)
    cdef int _team = run.team(count)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        kind[i] = _parse(byte + offset[i], offset[i + 1] - offset[i], value + i)
    return values, kinds


def all_integers(text, offsets):
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef int64_t value, i = 0, count = len(offsets) - 1
    with nogil:
        while i < count and _parse(byte + offset[i], offset[i + 1] - offset[i], &value):
            i += 1
    return i == count


def decimals(values):
    """(text, offsets) of 64-bit integers."""
    cdef int64_t i, end = 0, count = len(values)
    text, offsets = empty(count * (MOST_DIGITS + 1) + 1, "uint8"), zeros(count + 1, "int64")
    cdef const int64_t* value = offsets_of(values)
    cdef uint8_t* byte = bytes_of(text)
    cdef int64_t* offset = offsets_of(offsets)
    with nogil:
        for i in range(count):
            end += _print(value[i], byte + end)
            offset[i + 1] = end
    return text[:end], offsets


cdef inline int _print(int64_t value, uint8_t* to) noexcept nogil:
    cdef uint64_t rest = 0 - <uint64_t>value if value < 0 else <uint64_t>value
    cdef uint64_t power = 10
    cdef int i, minus = value < 0, length = 1
    while length < MOST_DIGITS and power <= rest:
        power *= 10
        length += 1
    to[0] = c"-"
    for i in range(minus + length - 1, minus - 1, -1):
        to[i] = c"0" + rest % 10
        rest //= 10
    return minus + length


def take(Run run, text, offsets, ids):
    """(text, offsets) of the labels with these ids."""
    cdef int64_t i, count = len(ids)
    new_offsets = zeros(count + 1, "int64")
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef const int32_t* chosen = ids_of(ids)
    cdef int64_t* start = offsets_of(new_offsets)
    with nogil:
        for i in range(count):
            start[i + 1] = start[i] + offset[chosen[i] + 1] - offset[chosen[i]]
    new_text = empty(start[count], "uint8")
    cdef uint8_t* to = bytes_of(new_text)
    cdef int _team = run.team(count)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        memcpy(to + start[i], byte + offset[chosen[i]], start[i + 1] - start[i])
    return new_text, new_offsets


def interleaved(Run run, text, offsets, other_text, other_offsets):
    """(text, offsets) of the labels of two lists of one length, taken in turn."""
    cdef int64_t i, count = len(offsets) - 1
    if len(other_offsets) != count + 1:
        raise ValueError("the lists differ in length")
    cdef const uint8_t* a = bytes_of(text)
    cdef const uint8_t* b = bytes_of(other_text)
    cdef const int64_t* at_a = offsets_of(offsets)
    cdef const int64_t* at_b = offsets_of(other_offsets)
    cdef int64_t before = at_a[0] + at_b[0], size = at_a[count] + at_b[count] - before
    new_text, new_offsets = empty(size, "uint8"), empty(2 * count + 1, "int64")
    cdef uint8_t* to = bytes_of(new_text)
    cdef int64_t* start = offsets_of(new_offsets)
    cdef int _team = run.team(2 * count)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        start[2 * i] = at_a[i] + at_b[i] - before
        start[2 * i + 1] = at_a[i + 1] + at_b[i] - before
        memcpy(to + start[2 * i], a + at_a[i], at_a[i + 1] - at_a[i])
        memcpy(to + start[2 * i + 1], b + at_b[i], at_b[i + 1] - at_b[i])
    start[2 * count] = size
    return new_text, new_offsets


def search(text, offsets, bytes wanted):
    """The first label that equals `wanted`, or -1."""
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef const uint8_t* label = wanted
    cdef int64_t i = 0, length = len(wanted), count = len(offsets) - 1
    with nogil:
        while i < count and not (
            offset[i + 1] - offset[i] == length
            and (length == 0 or byte[offset[i]] == label[0])
            and memcmp(byte + offset[i], label, length) == 0
        ):
            i += 1
    return i if i < count else -1


def glob(Run run, text, offsets, bytes pattern):
    """Flags for the labels that a shell pattern covers, by the rules of Python's `fnmatchcase`."""
    cdef int64_t i, size = len(pattern), count = len(offsets) - 1
    flags = empty(count, "bool")
    cdef const uint8_t* byte = bytes_of(text)
    cdef const uint8_t* wanted = pattern
    cdef const int64_t* offset = offsets_of(offsets)
    cdef uint8_t* flag = bytes_of(flags)
    cdef int _team = run.team(count)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        flag[i] = _covers(wanted, wanted + size, byte + offset[i], byte + offset[i + 1])
    return flags


cdef inline bint _covers(
    const uint8_t* pattern, const uint8_t* pattern_end, const uint8_t* at, const uint8_t* end
) noexcept nogil:
    """After a mismatch, only the last * needs to take more, so nothing is exponential."""
    cdef const uint8_t* after_star = NULL
    cdef const uint8_t* taken = NULL
    while at < end:
        if pattern < pattern_end and pattern[0] == c"*":
            pattern += 1
            if pattern == pattern_end:
                return True
            after_star, taken = pattern, at
        elif pattern == pattern_end or not _admits(&pattern, pattern_end, _character(&at, end)):
            if after_star == NULL:
                return False
            _character(&taken, end)
            pattern, at = after_star, taken
    while pattern < pattern_end and pattern[0] == c"*":
        pattern += 1
    return pattern == pattern_end


cdef inline bint _admits(
    const uint8_t** pattern, const uint8_t* end, int64_t letter
) noexcept nogil:
    """Take a character, a ? or a set such as [!a-z] off the pattern, and try it on the letter."""
    cdef int64_t low = _character(pattern, end), high
    if low != c"[":
        return low == letter or low == c"?"
    cdef bint negated = pattern[0] < end and pattern[0][0] == c"!", found = False
    cdef const uint8_t* at = pattern[0] + negated
    cdef const uint8_t* close = at + 1  # a ] at the start belongs to the set
    while close < end and close[0] != c"]":
        close += 1
    if close >= end:
        return letter == c"["
    while at < close:
        low = high = _character(&at, close)
        if at + 1 < close and at[0] == c"-":
            at += 1
            high = _character(&at, close)
        found |= low <= letter <= high
    pattern[0] = close + 1
    return found != negated


cdef inline int64_t _character(const uint8_t** text, const uint8_t* end) noexcept nogil:
    """Take one character off UTF-8, as a number that sorts as it does. A stray byte is one too."""
    cdef const uint8_t* at = text[0]
    cdef int64_t i, value = at[0]
    text[0] = at + 1
    if value < 0xC2 or value > 0xF4:
        return value
    cdef int length = 2 + (value >= 0xE0) + (value >= 0xF0)
    for i in range(1, length):
        if at + i == end or at[i] & 0xC0 != 0x80:
            return at[0]
        value = value << 8 | at[i]
    text[0] = at + length
    return value


def distances(Run run, text, offsets, bytes wanted):
    """How far each label is from `wanted`, ignoring ASCII case: twice the edit distance, or 1 if
    it starts with `wanted`. By Myers' bit-parallel algorithm, on the first 64 bytes."""
    cdef int64_t i, count = len(offsets) - 1
    result, places = empty(count, "uint8"), zeros(256, "uint64")
    cdef uint64_t* place = words_of(places)
    for i in range(min(len(wanted), COMPARED)):
        place[<uint8_t>ord(wanted[i:i + 1].lower())] |= <uint64_t>1 << i
        place[<uint8_t>ord(wanted[i:i + 1].upper())] |= <uint64_t>1 << i
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef uint8_t* distance = bytes_of(result)
    cdef int length = max(1, min(len(wanted), COMPARED)), _team = run.team(count * 8)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        distance[i] = _distance(
            place, length, byte + offset[i], min(offset[i + 1] - offset[i], COMPARED)
        )
    return result


cdef inline int _distance(
    const uint64_t* places, int wanted, const uint8_t* at, int64_t length
) noexcept nogil:
    cdef uint64_t rises = ~(<uint64_t>0), falls = 0, equal, level, up, down
    cdef int i, edits = wanted
    for i in range(length):
        if edits == 0:
            return 1
        equal = places[at[i]] | falls
        level = (((equal & rises) + rises) ^ rises) | equal
        up, down = falls | ~(level | rises), rises & level
        edits += <int>((up >> (wanted - 1)) & 1) - <int>((down >> (wanted - 1)) & 1)
        up = up << 1 | 1
        rises, falls = down << 1 | ~(level | up), up & level
    return 2 * edits
