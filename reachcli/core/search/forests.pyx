"""Passes over a forest that is given by the parent of each vertex, and -1 for a root.

Each takes time in proportion to what it returns.
"""

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t

from ..buffers import empty, zeros

from ..base cimport bytes_of, ids_of, offsets_of, prefetch, vertex_t
from ..run cimport Run

cdef enum:
    # So many paths are climbed in step, which lets their cache misses overlap.
    LANES = 16


def paths_to_roots(Run run, parents, starts, offsets):
    """The vertices from each start up to its root. Path i must fill `offsets[i:i + 2]` exactly."""
    cdef int64_t block, count = len(starts)
    cdef const int64_t* offset = offsets_of(offsets)
    vertices = empty(offset[count], "int32")
    cdef const vertex_t* parent = ids_of(parents)
    cdef const vertex_t* start = ids_of(starts)
    cdef vertex_t* out = ids_of(vertices)
    cdef int _team = run.team(offset[count])
    for block in prange(0, count, LANES, nogil=True, num_threads=_team, schedule="static"):
        _climb(parent, start + block, offset + block, min(LANES, count - block), out)
    return vertices


cdef void _climb(
    const vertex_t* parents, const vertex_t* starts, const int64_t* offsets, int lanes,
    vertex_t* out,
) noexcept nogil:
    cdef vertex_t[LANES] at
    cdef int64_t step, longest = 0
    cdef int lane
    for lane in range(lanes):
        at[lane] = starts[lane]
        longest = max(longest, offsets[lane + 1] - offsets[lane])
    for step in range(longest):
        for lane in range(lanes):
            if at[lane] >= 0:
                out[offsets[lane] + step] = at[lane]
                at[lane] = parents[at[lane]]
                prefetch(parents + at[lane])


def with_ancestors(parents, starts):
    """Flags for the vertices on the paths from the starts up to their roots."""
    flags = zeros(len(parents), "bool")
    cdef const vertex_t* parent = ids_of(parents)
    cdef const vertex_t* start = ids_of(starts)
    cdef uint8_t* flag = bytes_of(flags)
    cdef int64_t i, count = len(starts)
    cdef vertex_t v
    with nogil:
        for i in range(count):
            v = start[i]
            while v >= 0 and not flag[v]:
                flag[v] = True
                v = parent[v]
    return flags


def add_up_subtrees(parents, values):
    """Replace each 64-bit value by the sum over its vertex's subtree."""
    cdef int64_t first, n = len(parents)
    children = zeros(n, "int32")
    cdef const vertex_t* parent = ids_of(parents)
    cdef int64_t* total = offsets_of(values)
    cdef vertex_t* waits = ids_of(children)  # for so many children; -1 once it is passed on
    cdef vertex_t v
    with nogil:
        for v in range(n):
            if parent[v] >= 0:
                waits[parent[v]] += 1
        for first in range(n):
            v = <vertex_t>first
            while waits[v] == 0 and parent[v] >= 0:
                waits[v] = -1
                total[parent[v]] += total[v]
                v = parent[v]
                waits[v] -= 1
    return values
