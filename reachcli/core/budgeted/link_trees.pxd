from libc.stdint cimport int64_t

from ..base cimport vertex_t


cdef inline bint is_linked(
    const vertex_t* parents, const vertex_t* walked, int64_t v, int64_t stride
) noexcept nogil:
    return (parents[v] >= 0) & (walked[v] + 1 == stride)


cdef inline int64_t count_links(
    const vertex_t* parents, int64_t first, int64_t last, int64_t stride, vertex_t* walked
) noexcept nogil:
    """Thin a forest whose parents come first, and are negative at and next to the roots.

    `walked` is 0 where someone sets out and -1 elsewhere. It becomes the most hops that anyone has
    made on arriving at each vertex.
    """
    cdef int64_t v, count = 0
    cdef vertex_t onward
    cdef bint linked
    for v in range(last - 1, first - 1, -1):
        if parents[v] >= 0:
            linked = is_linked(parents, walked, v, stride)
            onward = -1 if linked | (walked[v] < 0) else walked[v] + 1
            walked[parents[v]] = max(walked[parents[v]], onward)
            count += linked
    return count
