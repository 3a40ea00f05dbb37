"""What every one of many sources reaches, by bit-parallel sweeps of a DAG.

A source that reaches another adds nothing, since it reaches all that the other does. The rest go
512 at a time, and a vertex stays while its row comes out full.

Work O(n + m), plus the arcs that each sweep visits. Serial: it ends when no vertex is left.
"""

from cython.parallel cimport prange
from libc.stdint cimport int32_t, int64_t, uint8_t

from ...support import lazy_numpy as np
from ..buffers import zeros

from ..base cimport bytes_of, count_bits, ids_of, store32, vertex_t
from ..csr cimport Arcs, Csr
from ..run cimport Run
from .sweep cimport ROW_BITS, ROW_WORDS, Sweep, Sweeps, add_source, clear_row, pass_on, take_next


def last_sources(Run run, Csr dag, sources):
    """Those of the sources that reach no other one, each once."""
    flags, found = np.zeros(dag.n, np.bool_), np.empty(len(sources), np.int32)
    flags[sources] = True
    cdef uint8_t* reaches = bytes_of(flags)  # whether a vertex is a source or reaches one
    cdef vertex_t* last = ids_of(found)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v, arc, count = 0
    cdef bint below
    with nogil:
        for v in range(arcs.n - 1, -1, -1):
            below = False
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                below |= reaches[arcs.heads[arc]]
            if reaches[v] and not below:
                last[count] = v
                count += 1
            reaches[v] |= below
    run.work += dag.m
    return found[:count]


def reached_by_all(Run run, Sweeps sweeps, Csr dag, sources):
    """A flag for each vertex."""
    tallies = np.zeros(dag.n, np.int32)
    cdef vertex_t* tally = ids_of(tallies)  # how many of the sources so far reach a vertex
    cdef const vertex_t* source = ids_of(sources)
    cdef Sweep sweep = sweeps.of_thread(0)
    cdef int64_t i, done = 0, total = len(sources), batch
    cdef bint any_left = True
    cdef vertex_t v
    with nogil:
        while done < total and any_left:
            batch, any_left = min(total - done, <int64_t>ROW_BITS), False
            for i in range(batch):
                add_source(sweep, source[done + i], i)
            done += batch
            v = take_next(sweep, 0)
            while v >= 0:
                run.work += pass_on(sweep, dag.arcs, v)
                for i in range(ROW_WORDS):
                    tally[v] += count_bits(sweep.rows[v].words[i])
                any_left |= tally[v] == done
                clear_row(sweep.rows + v)
                v = take_next(sweep, v)
            run.poll()
    return tallies == total


def keep_common(flags, others):
    """Clear the flags that are not among the others."""
    cdef uint8_t* flag = bytes_of(flags)
    cdef const uint8_t* other = bytes_of(others)
    cdef int64_t v
    for v in range(len(flags)):
        flag[v] &= other[v]


def clear_entered(Run run, Csr graph, components, flags):
    """Clear the flags of each component that an arc enters from another flagged one."""
    marks = zeros(graph.n, "int32")
    cdef int32_t* entered = ids_of(marks)
    cdef const vertex_t* component = ids_of(components)
    cdef uint8_t* flag = bytes_of(flags)
    cdef Arcs arcs = graph.arcs
    cdef int64_t v, arc
    cdef int _team = run.team(graph.n + graph.m)
    for v in prange(graph.n, nogil=True, num_threads=_team, schedule="static"):
        if flag[v]:
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                if component[arcs.heads[arc]] != component[v]:
                    store32(entered + component[arcs.heads[arc]], True)
    for v in prange(graph.n, nogil=True, num_threads=_team, schedule="static"):
        flag[v] = flag[v] & (entered[component[v]] == 0)
    run.work += graph.m
