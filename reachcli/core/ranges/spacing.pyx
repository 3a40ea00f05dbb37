"""Give a sequence ascending numbers with gaps, and change as few of its old numbers as possible.

The longest ascending subsequence of the old numbers stays, and the rest is spread over the gaps.
Where a gap is too tight, more and more neighbours move too, until there is room for a while (as in
order maintenance: Bender, Cole, Demaine, Farach-Colton and Zito, 2002).

Work O(n log n), serial, and O(n) if the old numbers ascend. Workspace: two ids for each item.
"""

from libc.stdint cimport INT64_MIN, int64_t

from ..buffers import empty

from ..base cimport ids_of, offsets_of, vertex_t

# Stands for no number.
NEW = INT64_MIN


def respace(numbers, int64_t gap):
    """Make the numbers ascend, in place. Where there is room, new ones lie `gap` apart."""
    cdef int64_t* number = offsets_of(numbers)
    cdef int64_t n = len(numbers), first = 0, last
    ends, links = empty(n, "int32"), empty(n, "int32")
    cdef vertex_t* end = ids_of(ends)
    cdef vertex_t* link = ids_of(links)
    with nogil:
        _keep_longest_ascent(number, n, end, link)
        while first < n:
            last = first
            while last < n and number[last] == INT64_MIN:
                last += 1
            first = _fill(number, n, first, last, gap) if last > first else first + 1


cdef void _keep_longest_ascent(
    int64_t* number, int64_t n, vertex_t* end, vertex_t* before
) noexcept nogil:
    """Patience sorting: `end[k]` is the item with the least number that ends an ascent of k + 1."""
    cdef int64_t i, low, high, middle, longest = 0, kept
    for i in range(n):
        if number[i] == INT64_MIN:
            continue
        low, high = 0, longest
        if longest and number[end[longest - 1]] < number[i]:
            low = longest
        while low < high:
            middle = (low + high) >> 1
            if number[end[middle]] < number[i]:
                low = middle + 1
            else:
                high = middle
        before[i], end[low] = end[low - 1] if low else -1, i
        longest = max(longest, low + 1)
    kept = end[longest - 1] if longest else -1
    for i in range(n - 1, -1, -1):
        if i == kept:
            kept = before[i]
        else:
            number[i] = INT64_MIN


cdef int64_t _fill(
    int64_t* number, int64_t n, int64_t first, int64_t last, int64_t gap
) noexcept nogil:
    """Number the items from `first` up to `last`, and more if need be. Returns where it stopped."""
    cdef int64_t i, start, step = gap, further = 1
    while first > 0 and last < n:
        step = (number[last] - number[first - 1]) // (last - first + 1)
        if step >= min(last - first, gap):  # the more items move, the more room they must get
            break
        first, last, step = max(first - further, 0), min(last + further, n), gap
        while last < n and number[last] == INT64_MIN:
            last += 1
        further *= 2
    if first > 0:
        start = number[first - 1] + step
    else:
        start = number[last] - last * step if last < n else 0
    for i in range(first, last):
        number[i] = start + (i - first) * step
    return last
