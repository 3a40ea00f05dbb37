"""What one pass up or down a topological order tells about each vertex.

Levels and the masks of 64 supporting vertices settle most pairs in constant time, as in O'Reach
(Hanauer, Schulz and Trummer). Work O(n + m) each, serial.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t, uint64_t

from ..buffers import zeros

from ..base cimport address, bytes_of, draw, ids_of, offsets_of, vertex_t, words_of
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport look_ahead
from ..run cimport Run


def levels(Run run, Csr dag):
    """The depth and the height of each vertex, in turn."""
    result = np.zeros(2 * dag.n, np.int32)
    cdef Levels* level = <Levels*>ids_of(result)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v, arc
    cdef vertex_t head
    with nogil:
        for v in range(arcs.n):
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                head = arcs.heads[arc]
                level[head].depth = max(level[head].depth, level[v].depth + 1)
        for v in range(arcs.n - 1, -1, -1):
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                level[v].height = max(level[v].height, level[arcs.heads[arc]].height + 1)
    run.work += 2 * dag.m
    return result


def heights(Run run, Csr dag):
    """The arcs on the longest path from each vertex."""
    result = np.empty(dag.n, np.int32)
    cdef vertex_t* height = ids_of(result)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v, arc
    cdef vertex_t below
    with nogil:
        for v in range(arcs.n - 1, -1, -1):
            below = -1
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                below = max(below, height[arcs.heads[arc]])
            height[v] = below + 1
    run.work += dag.m
    return result


def renumbered(Run run, Csr graph, order, names):
    """The graph in which vertex `order[i]` is i. `names` is the inverse of that permutation."""
    offsets, heads = np.zeros(graph.n + 1, np.int64), np.empty(graph.m, np.int32)
    np.cumsum(np.diff(graph.offsets).take(order), out=offsets[1:])
    cdef const int64_t* offset = offsets_of(offsets)
    cdef const vertex_t* old = ids_of(order)
    cdef const vertex_t* name = ids_of(names)
    cdef vertex_t* head = ids_of(heads)
    cdef Arcs arcs = graph.arcs
    cdef int64_t v, i
    cdef int _team = run.team(graph.n + graph.m)
    for v in prange(graph.n, nogil=True, num_threads=_team, schedule="static"):
        look_ahead(arcs, old, v, arcs.n)
        for i in range(offset[v + 1] - offset[v]):
            head[offset[v] + i] = name[arcs.heads[arcs.offsets[old[v]] + i]]
    return Csr(offsets, heads)


def support_masks(Run run, Csr dag, supports):
    """Two words for each vertex: which of up to 64 supports it reaches, and which reach it."""
    result = zeros(2 * dag.n, "uint64")
    cdef Masks* masks = <Masks*>words_of(result)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v, arc
    cdef uint64_t bits
    cdef int bit
    for bit, v in enumerate(supports.tolist()):
        masks[v] = Masks(<uint64_t>1 << bit, <uint64_t>1 << bit)
    with nogil:
        for v in range(arcs.n):
            bits = masks[v].above
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1] if bits else 0):
                masks[arcs.heads[arc]].above |= bits
        for v in range(arcs.n - 1, -1, -1):
            bits = masks[v].below
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                bits |= masks[arcs.heads[arc]].below
            masks[v].below = bits
    run.work += 2 * dag.m
    return result


def centralities(Run run, Csr dag, Csr transposed, float jitter):
    """(arcs in + 1) * (arcs out + 1) for each vertex, times a random factor from 1 to `jitter`."""
    result = np.empty(dag.n, np.float32)
    cdef float* weight = <float*>address(result, 4)
    cdef vertex_t v
    with nogil:
        for v in range(dag.arcs.n):
            weight[v] = (degree(dag.arcs, v) + 1) * (degree(transposed.arcs, v) + 1)
            weight[v] *= 1 + (jitter - 1) * (draw(run.seed, v) >> 40) / (1 << 24)
    return result


def untouched(Run run, Csr graph, marks):
    """A flag for each arc with no end at a marked vertex."""
    result = np.empty(graph.m, np.bool_)
    cdef uint8_t* flags = bytes_of(result)
    cdef const uint8_t* marked = bytes_of(marks)
    cdef Arcs arcs = graph.arcs
    cdef int64_t v, arc
    cdef int _team = run.team(graph.n + graph.m)
    for v in prange(graph.n, nogil=True, num_threads=_team, schedule="static"):
        for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
            flags[arc] = not (marked[v] | marked[arcs.heads[arc]])
    return result


def only_arcs(Csr graph, flags):
    """The graph with the arcs that are flagged."""
    offsets, heads = np.zeros(graph.n + 1, np.int64), np.empty(graph.m, np.int32)
    cdef int64_t* offset = offsets_of(offsets)
    cdef vertex_t* head = ids_of(heads)
    cdef const uint8_t* wanted = bytes_of(flags)
    cdef Arcs arcs = graph.arcs
    cdef int64_t v, arc, kept = 0
    with nogil:
        for v in range(arcs.n):
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                head[kept] = arcs.heads[arc]
                kept += wanted[arc]
            offset[v + 1] = kept
    heads.resize(kept, refcheck=False)
    return Csr(offsets, heads)
