from libc.stdint cimport UINT8_MAX, int64_t, uint8_t, uint16_t

from ..base cimport vertex_t
from ..run cimport Run


# One direction of a DAG. A row holds lower ids only: the vertices *behind* its own.
# Vertex v of one side is vertex n - 1 - v of the other.
cdef struct Side:
    int64_t n
    const int64_t* offsets
    const vertex_t* rows
    # Not zero if a pair that is still too far apart may have this vertex behind; then it bounds
    # the hops of those pairs, unless it is UINT8_MAX.
    uint8_t* terminal
    vertex_t* length  # of the longest path back to a terminal; -1 if there is none
    vertex_t* worth  # of the worthiest such path
    vertex_t* rank  # of the nearest stop behind
    vertex_t* steps  # to that stop
    vertex_t* bound  # on the uncovered paths back to a terminal; -1 if there is none


cdef class Residue:
    cdef Run run
    cdef Side[2] sides
    cdef int64_t junction
    cdef list graphs, terminals
    cdef object scratch, remoteness_array
    cdef uint16_t* remoteness  # how many steps each vertex was from the last chain
    cdef readonly object passing, names, components, borders
    cdef readonly int64_t longest


# What one thread sweeps: whole weak components, the vertices first..last of side s.
cdef struct Stretch:
    int s
    int64_t first, last


cdef inline Stretch stretch(const int64_t* borders, int count, int task) noexcept nogil:
    """One of the 2 * count stretches between these borders, in the order of the sides and ids."""
    if task < count:
        return Stretch(0, borders[task], borders[task + 1])
    cdef int i = 2 * count - task
    return Stretch(1, borders[count] - borders[i], borders[count] - borders[i - 1])


cdef inline void tighten(uint8_t* terminal, int64_t bound, int64_t hops) noexcept nogil:
    """Take in a new bound for a terminal, and drop it if its pairs are within `hops`."""
    if terminal[0] < UINT8_MAX:
        bound = min(bound, terminal[0])
    terminal[0] = min(bound, UINT8_MAX) if bound > hops else 0


cdef inline int64_t mirror(int64_t place, int64_t size) noexcept nogil:
    return size - 1 - place


cdef inline int64_t on_side(int64_t place, int64_t size, int s) noexcept nogil:
    """Turn an id or a rank of side 0 into that of side s, or back."""
    return mirror(place, size) if s else place
