# cython: boundscheck=True, show_performance_hints=False
"""Which pairs of a DAG does a path join? Sweep it in topological order from 64 sources at a time.

Each vertex holds a bit for each source that reaches it, and hands its bits on along its arcs. A
sweep runs from the first source of its block to the last vertex that they are asked about.

Work O(what the sources reach in that window) for each block. Workspace: four words per vertex.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from ..core.run cimport Run

cdef extern from * nogil:
    int __builtin_ctzll(uint64_t word)

cpdef enum:
    BLOCK = 64

# What joins a pair. A detour is a path of two arcs or more.
cpdef enum:
    NO_PATH, ONLY_ARC, DETOUR, UNCHECKED


def join(
    Run run, const int64_t[::1] offsets, const int32_t[::1] heads, const int32_t[::1] sources,
    const int64_t[::1] asked, const int32_t[::1] targets, const int64_t[::1] blocks, int64_t limit,
):
    """What joins `sources[i]` to each of `targets[asked[i]:asked[i + 1]]`, all of them higher ids.

    Block b holds the sources from b * BLOCK on. They take their turns as `blocks` says, until the
    work passes `limit`.
    """
    result = np.full(targets.shape[0], UNCHECKED, np.uint8)
    cdef uint8_t[::1] answers = result
    cdef int64_t n = offsets.shape[0] - 1, work = 0, turn, first, last, low, high, i, pair, arc
    # The sources that reach a vertex over no arc, over one or more, and over two or more.
    cdef uint64_t[::1] own = np.zeros(n, np.uint64), near = np.zeros(n, np.uint64)
    cdef uint64_t[::1] far = np.zeros(n, np.uint64)
    # A bit for each vertex that has yet to hand its sources on, and a list of those that have.
    cdef uint64_t[::1] waiting = np.zeros(n // 64 + 1, np.uint64)
    cdef int32_t[::1] visited = np.empty(n, np.int32)
    cdef int64_t word, visits
    cdef int32_t v, head
    with nogil:
        for turn in range(blocks.shape[0]):
            if work > limit:
                break
            first = blocks[turn] * BLOCK
            last = min(first + BLOCK, sources.shape[0])
            low, high, visits = n, 0, 0
            for i in range(first, last):
                own[sources[i]] |= bit(i)
                waiting[sources[i] // 64] |= bit(sources[i])
                low = min(low, sources[i])
            for pair in range(asked[first], asked[last]):
                high = max(high, targets[pair])

            for word in range(low // 64, high // 64 + 1):
                while waiting[word]:
                    v = 64 * word + __builtin_ctzll(waiting[word])
                    waiting[word] ^= bit(v)
                    visited[visits] = v
                    visits += 1
                    work += offsets[v + 1] - offsets[v]
                    for arc in range(offsets[v], offsets[v + 1]):
                        head = heads[arc]
                        if head <= high:
                            near[head] |= own[v] | near[v]
                            far[head] |= near[v]
                            waiting[head // 64] |= bit(head)

            for i in range(first, last):
                for pair in range(asked[i], asked[i + 1]):
                    if far[targets[pair]] & bit(i):
                        answers[pair] = DETOUR
                    else:
                        answers[pair] = ONLY_ARC if near[targets[pair]] & bit(i) else NO_PATH
            for i in range(visits):
                own[visited[i]] = near[visited[i]] = far[visited[i]] = 0
            work += visits + (high - low) // 64
            run.poll()
    run.work += work
    return result


cdef inline uint64_t bit(int64_t index) noexcept nogil:
    return <uint64_t>1 << (index % 64)
