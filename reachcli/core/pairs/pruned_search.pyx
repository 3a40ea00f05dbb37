"""Settle by search the pairs that the labels left open.

The labels know every walk through a hub, so the searches run on the rest of the graph only.

Work O(n log n + m) for a pair at worst. Parallel over pairs. Workspace: 9 bytes per vertex and
thread, as far as the searches go.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t

from ..base cimport bytes_of, fetch_add64, ids_of, prefetch, vertex_t
from ..csr cimport Arcs, Csr
from ..run cimport POLL_WORK, Run
from .dag cimport Levels
from .lookup cimport OPEN, HubLabels
from .bidirectional cimport Rest, Seeker, meet

cdef enum:
    # Questions that a thread takes at a time: few, as one may cost a million times another.
    TAKEN = 64
    PAIR_WORK = 16  # the arcs that a search is expected to visit


cdef struct Questions:
    const vertex_t* component
    const vertex_t* tails
    const vertex_t* heads
    uint8_t* answers
    int64_t count, taken


cdef class PrunedSearch:
    """The arcs between non-hubs, with levels that hold for them and the masks of the labels."""

    cdef readonly tuple parts
    cdef Rest graph

    def __init__(self, HubLabels labels, Csr rest, Csr transposed, levels):
        self.parts = labels, rest, transposed, levels
        cdef const Levels* level = <const Levels*>ids_of(levels)
        self.graph = Rest(rest.arcs, transposed.arcs, level, labels.tables.masks)

    def __reduce__(self):
        return PrunedSearch, self.parts

    def settle(self, Run run, component, tails, heads, answers):
        """Replace each OPEN among the answers. Returns the number of arcs visited."""
        open_pairs = np.count_nonzero(answers == OPEN)
        if not open_pairs:
            return 0
        cdef Questions asked = Questions(
            ids_of(component), ids_of(tails), ids_of(heads), bytes_of(answers), len(tails), 0
        )
        cdef int64_t n = self.graph.forward.n, work = 0
        cdef int part, parts = run.team(open_pairs * PAIR_WORK)
        marks, lists = np.zeros((parts, n), np.int8), np.empty((parts, 2, n), np.int32)
        cdef signed char* seen = <signed char*>bytes_of(marks)
        cdef vertex_t* found = ids_of(lists)
        cdef Questions* shared = &asked
        with nogil:
            while asked.taken < asked.count:
                for part in prange(parts, num_threads=parts):
                    work += _answer_some(shared, Seeker(
                        self.graph, seen + part * n, found + 2 * part * n,
                        found + (2 * part + 1) * n, 0,
                    ))
                run.poll()
        run.work += work
        return work


cdef inline void _fetch_end(const Rest* graph, Arcs arcs, vertex_t v) noexcept nogil:
    prefetch(graph.levels + v)
    prefetch(graph.masks + v)
    prefetch(arcs.offsets + v)


cdef int64_t _answer_some(Questions* asked, Seeker seeker) noexcept nogil:
    cdef int64_t first, i
    while seeker.work < POLL_WORK:
        first = fetch_add64(&asked.taken, TAKEN)
        if first >= asked.count:
            break
        for i in range(first, min(first + TAKEN, asked.count)):
            if asked.answers[i] == OPEN:
                _fetch_end(&seeker.graph, seeker.graph.forward, asked.component[asked.tails[i]])
                _fetch_end(&seeker.graph, seeker.graph.backward, asked.component[asked.heads[i]])
        for i in range(first, min(first + TAKEN, asked.count)):
            if asked.answers[i] == OPEN:
                asked.answers[i] = meet(
                    &seeker, asked.component[asked.tails[i]], asked.component[asked.heads[i]]
                )
    return seeker.work
