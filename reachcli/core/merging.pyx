"""Merge classes of vertices, and count the arcs that each new arc stands for.

Work O(n + m). Workspace: two ids for each arc.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t

from . import csr
from .buffers import empty, zeros

from .base cimport bytes_of, ids_of, offsets_of, prefetch, vertex_t
from .csr cimport Arcs, Csr
from .frontier cimport AHEAD
from .run cimport Run


def merged(Run run, Csr graph, classes, keeps_loops):
    """(The graph of the classes without repeated arcs, how many arcs each of its arcs replaces).

    Arcs within a class go, unless the class is flagged in `keeps_loops`.
    """
    cdef int64_t count = len(keeps_loops)
    tails = csr.gather(run, classes, csr.tails(run, graph))
    cdef Csr repeated = csr.group(run, tails, csr.gather(run, classes, graph.heads), count)
    offsets, counts = zeros(count + 1, "int64"), empty(graph.m, "int32")
    # For each head, one more than the index of the last arc to it that was kept.
    lasts = zeros(count, "int64")
    cdef Arcs arcs = repeated.arcs
    cdef const uint8_t* keeps_loop = bytes_of(keeps_loops)
    cdef int64_t* offset = offsets_of(offsets)
    cdef int64_t* last = offsets_of(lasts)
    cdef vertex_t* kept = ids_of(repeated.heads)  # it is filled behind the arcs that are read
    cdef int32_t* stands_for = ids_of(counts)
    cdef int64_t v, arc, size = 0, m = graph.m
    cdef vertex_t head
    with nogil:
        for v in range(count):
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                prefetch(last + arcs.heads[min(arc + AHEAD, m - 1)])
                head = arcs.heads[arc]
                if last[head] > offset[v]:
                    stands_for[last[head] - 1] += 1
                elif head != v or keeps_loop[v]:
                    kept[size], stands_for[size] = head, 1
                    size += 1
                    last[head] = size
            offset[v + 1] = size
    return Csr(offsets, repeated.heads[:size]), counts[:size]
