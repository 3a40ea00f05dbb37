"""An order with few backward arcs, by the greedy rule of Eades, Lin and Smyth.

Sinks go to the back and sources to the front. When there is neither, the vertex whose arcs out
outweigh its arcs in by the most goes to the front. Vertices wait in buckets by the leading bits of
that surplus, which tell all whole numbers up to 128 apart.

Work O(n + m), serial. Workspace: 40 bytes per vertex.
"""

import numpy as np

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from ..base cimport address, ids_of, prefetch, vertex_t, words_of
from ..csr cimport degree
from ..frontier cimport fetch_offsets
from ..run cimport POLL_STEPS, Run
from ..search.least_first cimport LeastFirst, lay_out, pop, push
from .weighted cimport Adjacency, Weighted, weight

cdef enum:
    KEY_BITS = 18  # of a double: its sign, its exponent and six more
    NONE = -1
    PLACED = -2  # as a bucket: the vertex has its place, or waits for it as a source or sink


cdef struct Vertex:
    double surplus
    vertex_t arcs[2]  # how many are left: out, and in
    vertex_t bucket, before, after, unused


def greedy_order(Run run, Weighted graph):
    """The vertices in order. The graph must have no source, sink, loop or repeated arc."""
    return _Greedy(run, graph).order


@cython.final
cdef class _Greedy:
    cdef readonly object order
    cdef Vertex* vertices
    cdef vertex_t* firsts  # of each bucket
    cdef LeastFirst buckets  # all that hold a vertex, and some that did
    cdef vertex_t* ready  # a stack of the sources and sinks
    cdef int64_t waiting

    def __init__(self, Run run, Weighted graph):
        cdef int64_t n = graph.forward.n, front = 0, back = n, arc
        self.order, ready = np.empty(n, np.int32), np.empty(n, np.int32)
        vertices = np.empty(n * sizeof(Vertex), np.uint8)
        firsts = np.full(1 << KEY_BITS, NONE, np.int32)
        sets = np.zeros(lay_out(&self.buckets, NULL, 1 << KEY_BITS), np.uint64)
        lay_out(&self.buckets, words_of(sets), 1 << KEY_BITS)
        self.vertices, self.firsts = <Vertex*>address(vertices, 1), ids_of(firsts)
        self.ready = ids_of(ready)
        cdef vertex_t* order = ids_of(self.order)
        cdef Adjacency out = graph.out, into = graph.into
        cdef Vertex* vertex
        cdef vertex_t v
        with nogil:
            for v in range(n - 1, -1, -1):
                vertex = &self.vertices[v]
                vertex.arcs[0], vertex.arcs[1] = degree(out.arcs, v), degree(into.arcs, v)
                vertex.surplus = 0
                for arc in range(out.arcs.offsets[v], out.arcs.offsets[v + 1]):
                    vertex.surplus += weight(out, arc)
                for arc in range(into.arcs.offsets[v], into.arcs.offsets[v + 1]):
                    vertex.surplus -= weight(into, arc)
                self._enter(v)
            while front < back:
                v = self._next()
                if self.vertices[v].arcs[0] == 0:
                    back -= 1
                    order[back] = v
                else:
                    order[front] = v
                    front += 1
                self._remove_arcs(out, v, 1)
                self._remove_arcs(into, v, 0)
                if (back - front) % POLL_STEPS == 0:
                    run.poll()
        run.work += 2 * graph.forward.m

    cdef inline vertex_t _next(self) noexcept nogil:
        cdef vertex_t bucket, v = NONE
        if self.waiting:
            self.waiting -= 1
            return self.ready[self.waiting]
        while v == NONE:
            bucket = pop(&self.buckets)
            v = self.firsts[bucket]
        push(&self.buckets, bucket)
        self._leave(v)
        return v

    cdef inline void _remove_arcs(self, Adjacency side, vertex_t v, int end) noexcept nogil:
        """The neighbours on this side lose an arc: one in if `end` is 1, and else one out."""
        cdef int64_t arc
        cdef vertex_t other
        cdef Vertex* vertex
        for arc in range(side.arcs.offsets[v], side.arcs.offsets[v + 1]):
            prefetch(self.vertices + side.arcs.heads[arc])
            fetch_offsets(side.arcs, side.arcs.heads[arc])
        for arc in range(side.arcs.offsets[v], side.arcs.offsets[v + 1]):
            other = side.arcs.heads[arc]
            vertex = &self.vertices[other]
            if vertex.bucket == PLACED:
                continue
            self._leave(other)
            vertex.arcs[end] -= 1
            vertex.surplus += weight(side, arc) if end else -weight(side, arc)
            if vertex.arcs[end]:
                self._enter(other)
            else:
                self.ready[self.waiting] = other
                self.waiting += 1

    cdef inline void _enter(self, vertex_t v) noexcept nogil:
        cdef Vertex* vertex = &self.vertices[v]
        vertex.bucket = _bucket_of(vertex.surplus)
        vertex.before, vertex.after = NONE, self.firsts[vertex.bucket]
        self.firsts[vertex.bucket] = v
        if vertex.after == NONE:
            push(&self.buckets, vertex.bucket)
        else:
            self.vertices[vertex.after].before = v

    cdef inline void _leave(self, vertex_t v) noexcept nogil:
        cdef Vertex* vertex = &self.vertices[v]
        if vertex.before == NONE:
            self.firsts[vertex.bucket] = vertex.after
        else:
            self.vertices[vertex.before].after = vertex.after
        if vertex.after != NONE:
            self.vertices[vertex.after].before = vertex.before
        vertex.bucket = PLACED


cdef inline vertex_t _bucket_of(double surplus) noexcept nogil:
    """The greater the surplus, the lower the bucket."""
    cdef uint64_t bits
    memcpy(&bits, &surplus, sizeof(bits))
    cdef vertex_t key = bits >> (64 - KEY_BITS), negative = 1 << (KEY_BITS - 1)
    return key if key >= negative else negative - 1 - key
