"""The arcs of one graph that another lacks, when the two number their vertices differently.

Work O(n + m) of both, one parallel pass. Workspace: a bit per vertex and thread.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint64_t

from .base cimport has_bit, ids_of, pack, set_bit, share, vertex_t, words_of
from .csr cimport Arcs, Csr
from .frontier cimport Bag, Bags, put
from .run cimport Run


def missing_arcs(Run run, Csr ours, Csr theirs, counterparts):
    """Our arcs that they lack, as `tail << 32 | head`, repeats included.

    `counterparts` has their id for each of ours, or -1.
    """
    cdef int64_t n = ours.n, words = theirs.n // 64 + 1
    cdef int parts = run.team(n + ours.m), part
    marks = np.zeros((parts, words), np.uint64)
    cdef uint64_t* mark = words_of(marks)
    cdef const vertex_t* counterpart = ids_of(counterparts)
    cdef Bags missing = Bags(parts)
    for part in prange(parts, nogil=True, num_threads=parts):
        _compare_rows(
            ours.arcs, theirs.arcs, counterpart, share(n, part, parts), share(n, part + 1, parts),
            mark + part * words, missing.each + part,
        )
    run.work += ours.m + theirs.m
    return missing.to_array()


cdef void _compare_rows(
    Arcs ours, Arcs theirs, const vertex_t* counterpart, int64_t first, int64_t last,
    uint64_t* marks, Bag* missing,
) noexcept nogil:
    cdef int64_t v, arc, start, end
    cdef vertex_t head
    for v in range(first, last):
        start = end = 0
        if counterpart[v] >= 0:
            start, end = theirs.offsets[counterpart[v]], theirs.offsets[counterpart[v] + 1]
        for arc in range(start, end):
            set_bit(marks, theirs.heads[arc])
        for arc in range(ours.offsets[v], ours.offsets[v + 1]):
            head = counterpart[ours.heads[arc]]
            if head < 0 or not has_bit(marks, head):
                put(missing, pack(v, ours.heads[arc]))
        for arc in range(start, end):
            marks[theirs.heads[arc] >> 6] = 0
