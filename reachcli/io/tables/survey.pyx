"""Single passes over a whole table's labels and rows, for its review.

Work O(labels) or O(rows) each, on one thread.
"""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memchr

from ...core.buffers import zeros

from ...core.base cimport bytes_of, ids_of, offsets_of, vertex_t
from .scan cimport c_is_marker, is_among

cdef enum:
    # With this many labels that are no whole numbers, the others need not be looked at.
    ENOUGH_WORDS = 32
    DASH_START = 0xE2  # the first byte of the long dashes in UTF-8

cdef enum Kind:
    WORD
    INTEGER
    NEGATIVE
    DECIMAL  # 2.0
    EXPONENT  # 1e+05


def kinds_of(text, offsets):
    """(markers, words, counts). `markers` are the ids of labels such as NULL and
    Total. `words` are some ids of the other labels that are no whole numbers. `counts` says how
    many start like a comment and, unless there are many words, how the numbers are spelled."""
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef const uint8_t* at
    cdef int64_t i, length, tags = 0
    cdef int64_t[5] counts = [0, 0, 0, 0, 0]
    cdef list markers = [], words = []
    cdef Kind kind
    cdef bint may_mark
    for i in range(len(offsets) - 1):
        at, length = byte + offset[i], offset[i + 1] - offset[i]
        if not length:
            continue
        may_mark = at[0] in b"Nn\\#<-([" or at[0] == DASH_START
        if (may_mark and c_is_marker(at, length)) or _is_total(at, length):
            markers.append(i)
            continue
        tags += at[0] == c"#" or at[0] == c"%"
        if counts[<int>WORD] < ENOUGH_WORDS:
            kind = _kind(at, at + length)
            counts[<int>kind] += 1
            if kind == WORD:
                words.append(i)
    spellings = zip(("integers", "negatives", "decimals", "exponents"), list(counts)[1:])
    return markers, words, dict(spellings, tags=tags)


cdef inline bint _is_total(const uint8_t* at, int64_t length) noexcept nogil:
    if length > 12 or at[0] | 32 not in b"tsg":
        return False
    if length > 6 and at[5] == c" " and is_among(at, 5, "grand "):
        at, length = at + 6, length - 6
    return is_among(at, length - (at[length - 1] == c":"), "total totals subtotal sum ")


cdef inline const uint8_t* _past_digits(const uint8_t* at, const uint8_t* end) noexcept nogil:
    while at < end and c"0" <= at[0] <= c"9":
        at += 1
    return at


cdef Kind _kind(const uint8_t* at, const uint8_t* end) noexcept nogil:
    """An exponent needs its sign, since 12e34 may be a hash."""
    cdef bint minus = at[0] == c"-"
    cdef const uint8_t* first = at + minus
    cdef const uint8_t* point = _past_digits(first, end)
    cdef int64_t power = 0
    if point == first or (first[0] == c"0" and point > first + 1):
        return WORD
    if point == end:
        return NEGATIVE if minus else INTEGER
    at = _past_digits(point + 1, end) if point[0] == c"." else point
    cdef const uint8_t* last = at
    if at < end:
        if end - at != 4 or at[0] | 32 != c"e" or at[1] != c"+" or _past_digits(at + 2, end) < end:
            return WORD
        power = 10 * (at[2] - c"0") + at[3] - c"0"
    while last > point + 1 and (last - 1)[0] == c"0":
        last -= 1
    if at == point + 1 or last - point - 1 > power:
        return WORD
    return EXPONENT if at < end else DECIMAL


def holding(text, offsets, bytes mark):
    """A flag for each label that holds this byte, or None if none does."""
    cdef const uint8_t* byte = bytes_of(text)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef int64_t label = 0, count = len(offsets) - 1
    cdef int wanted = mark[0]
    cdef const uint8_t* at = <const uint8_t*>memchr(byte, wanted, offset[count]) if count else NULL
    if at == NULL:
        return None
    flags = zeros(count, "bool")
    cdef uint8_t* flag = bytes_of(flags)
    with nogil:
        while at != NULL:
            while offset[label + 1] <= at - byte:
                label += 1
            flag[label] = True
            label += 1
            at = <const uint8_t*>memchr(byte + offset[label], wanted, offset[count] - offset[label])
    return flags


def any_flagged(flags, ids):
    cdef const uint8_t* flag = bytes_of(flags)
    cdef const vertex_t* id = ids_of(ids)
    cdef int64_t i = 0, count = len(ids)
    with nogil:
        while i < count and (id[i] < 0 or not flag[id[i]]):
            i += 1
    return i < count


def uses(tails, heads, vertex_t label):
    """How many rows have this label as the tail of an arc, as its head, and alone."""
    cdef const vertex_t* tail = ids_of(tails)
    cdef const vertex_t* head = ids_of(heads)
    cdef int64_t i, count = len(tails), as_tail = 0, as_head = 0, alone = 0
    with nogil:
        for i in range(count):
            as_tail += tail[i] == label
            as_head += head[i] == label
            alone += (tail[i] == label) & (head[i] < 0)
    return as_tail - alone, as_head, alone
