"""The workspace of bit-parallel sweeps: 68 bytes per vertex and thread, as far as it is touched."""

import numpy as np

from libc.stdint cimport int64_t, uint64_t

from ..base cimport bytes_of, vertex_t
from ..run cimport POLL_BOUND

SOURCES = ROW_BITS


cdef inline int64_t _summary_words(int64_t n) noexcept nogil:
    return n // 4096 + 1


def bytes_each(int64_t n):
    """The workspace of one thread, in whole cache lines."""
    return (n * (sizeof(BitRow) + sizeof(vertex_t)) + 65 * 8 * _summary_words(n) + 127) // 64 * 64


cdef class Sweeps:
    """One `Sweep` over n vertices for each of `count` threads."""

    def __init__(self, int64_t n, int count):
        self.n, self.count, self.stride = n, count, bytes_each(n)
        self.memory = np.zeros(count * self.stride, np.uint8)
        self.start = (<size_t>bytes_of(self.memory) + 63) // 64 * 64

    cdef Sweep of_thread(self, int thread) noexcept nogil:
        cdef Sweep sweep
        sweep.words = _summary_words(self.n)
        sweep.rows = <BitRow*>(self.start + thread * self.stride)
        sweep.agenda = <uint64_t*>(sweep.rows + self.n)
        sweep.summary = sweep.agenda + 64 * sweep.words
        sweep.visited = <vertex_t*>(sweep.summary + sweep.words)
        return sweep

    cdef int64_t per_poll(self, int64_t size) noexcept nogil:
        """How many sweeps over this many vertices and arcs fit between two looks at Ctrl-C."""
        return self.count * (POLL_BOUND // (size + 1) + 1)
