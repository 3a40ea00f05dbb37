"""Set operations on lists of ranges.

A range is `pack(low, high)`, with both ends included. In a list the ranges ascend, and neither
overlap nor touch. A function with an `out` writes its result there and returns its length, which
is at most that of both inputs together.
"""

from libc.stdint cimport int64_t, uint64_t

from ..base cimport high_half, low_half, pack, vertex_t


cdef struct RangeList:
    const uint64_t* ranges
    int64_t count


cdef inline vertex_t start_of(uint64_t span) noexcept nogil:
    return high_half(span)


cdef inline vertex_t end_of(uint64_t span) noexcept nogil:
    return low_half(span)


cdef inline bint holds(RangeList of, vertex_t position) noexcept nogil:
    cdef int64_t low = 0, high = of.count, middle
    while low < high:
        middle = (low + high) >> 1
        if end_of(of.ranges[middle]) < position:
            low = middle + 1
        else:
            high = middle
    return low < of.count and start_of(of.ranges[low]) <= position


cdef inline int64_t unite(RangeList a, RangeList b, uint64_t* out) noexcept nogil:
    """The union of two lists, of which the first is not empty."""
    cdef int64_t i = 0, j = 0, count = 0
    cdef uint64_t span, pending = a.ranges[0]
    if b.count:
        pending = min(pending, b.ranges[0])
    while i < a.count or j < b.count:
        if j == b.count or (i < a.count and a.ranges[i] < b.ranges[j]):
            span = a.ranges[i]
            i += 1
        else:
            span = b.ranges[j]
            j += 1
        if start_of(span) > end_of(pending) + 1:
            out[count], pending = pending, span
            count += 1
        elif end_of(span) > end_of(pending):
            pending = pack(start_of(pending), end_of(span))
    out[count] = pending
    return count + 1


cdef inline int64_t subtract(RangeList a, RangeList b, uint64_t* out) noexcept nogil:
    """The positions of `a` that `b` lacks."""
    cdef int64_t i, j = 0, count = 0
    cdef vertex_t low, high
    for i in range(a.count):
        low, high = start_of(a.ranges[i]), end_of(a.ranges[i])
        while j < b.count and end_of(b.ranges[j]) < low:
            j += 1
        while j < b.count and start_of(b.ranges[j]) <= high:
            if start_of(b.ranges[j]) > low:
                out[count] = pack(low, start_of(b.ranges[j]) - 1)
                count += 1
            low = end_of(b.ranges[j]) + 1
            if low > high:
                break  # this range of b may cover some of the next one too
            j += 1
        if low <= high:
            out[count] = pack(low, high)
            count += 1
    return count


cdef inline vertex_t positions_in(RangeList of) noexcept nogil:
    cdef int64_t i
    cdef vertex_t total = 0
    for i in range(of.count):
        total += end_of(of.ranges[i]) - start_of(of.ranges[i]) + 1
    return total
