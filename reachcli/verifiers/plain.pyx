# cython: boundscheck=True, show_performance_hints=False
"""Textbook loops for the verifiers: serial, bounds-checked and apart from the kernels in `core`.

A graph is a pair (offsets, heads). In a DAG every arc leads to a higher id.

Each takes O(n + m) work, `least_first` O(n log n + m), and `too_far` O(hops * m) for each block.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from ..core.run cimport Run

cdef enum:
    # Steps between two looks at Ctrl-C.
    POLL_STEPS = 1 << 16

ctypedef fused value_t:
    int32_t
    int64_t


def group(Run run, int64_t n, const int32_t[::1] keys, const value_t[::1] values):
    """(offsets, the values sorted by their keys in 0..n-1), by counting."""
    offsets = np.zeros(n + 1, np.int64)
    np.cumsum(np.bincount(keys, minlength=n), out=offsets[1:])
    grouped = np.empty_like(values)
    cdef int64_t[::1] free = offsets.copy()
    cdef value_t[::1] out = grouped
    cdef int64_t i
    with nogil:
        for i in range(keys.shape[0]):
            out[free[keys[i]]] = values[i]
            free[keys[i]] += 1
            if i % POLL_STEPS == 0:
                run.poll()
    return offsets, grouped


def are_arcs(
    Run run, const int64_t[::1] offsets, const int32_t[::1] heads, const int64_t[::1] asked,
    const int32_t[::1] targets,
):
    """For each of `targets[asked[v]:asked[v + 1]]`, whether v has an arc to it."""
    result = np.empty(targets.shape[0], np.uint8)
    cdef uint8_t[::1] found = result
    cdef int32_t[::1] last_tail = np.full(offsets.shape[0] - 1, -1, np.int32)
    cdef int64_t v, i
    with nogil:
        for v in range(last_tail.shape[0]):
            for i in range(offsets[v], offsets[v + 1]):
                last_tail[heads[i]] = v
            for i in range(asked[v], asked[v + 1]):
                found[i] = last_tail[targets[i]] == v
            if v % POLL_STEPS == 0:
                run.poll()
    return result.view(np.bool_)


def distances(
    Run run, const int64_t[::1] offsets, const int32_t[::1] heads, const int32_t[::1] sources
):
    """The hops from the nearest of some distinct sources to each vertex, or -1."""
    result = np.full(offsets.shape[0] - 1, -1, np.int32)
    cdef int32_t[::1] hops = result, queue = np.empty_like(result)
    cdef int64_t arc, front, back = sources.shape[0]
    cdef int32_t v
    with nogil:
        for front in range(back):
            queue[front] = sources[front]
            hops[sources[front]] = 0
        front = 0
        while front < back:
            v = queue[front]
            front += 1
            for arc in range(offsets[v], offsets[v + 1]):
                if hops[heads[arc]] < 0:
                    hops[heads[arc]] = hops[v] + 1
                    queue[back] = heads[arc]
                    back += 1
            if front % POLL_STEPS == 0:
                run.poll()
    return result


def depth_first(
    Run run, const int64_t[::1] offsets, const int32_t[::1] heads, const int32_t[::1] roots
):
    """Search from each root that is still new, in turn. `roots` holds every vertex.

    Returns (the vertices as they finish, the number of the tree of each vertex).
    """
    finished, trees = np.empty(roots.shape[0], np.int32), np.full(roots.shape[0], -1, np.int32)
    cdef int32_t[::1] order = finished, tree = trees, stack = np.empty_like(finished)
    cdef int64_t[::1] next_arc = np.array(offsets)
    cdef int64_t i, top, done = 0, steps = 0
    cdef int32_t v, head, count = 0
    with nogil:
        for i in range(roots.shape[0]):
            if tree[roots[i]] >= 0:
                continue
            tree[roots[i]], stack[0], top = count, roots[i], 0
            while top >= 0:
                v = stack[top]
                if next_arc[v] == offsets[v + 1]:
                    order[done] = v
                    done += 1
                    top -= 1
                else:
                    head = heads[next_arc[v]]
                    next_arc[v] += 1
                    if tree[head] < 0:
                        top += 1
                        tree[head], stack[top] = count, head
                steps += 1
                if steps % POLL_STEPS == 0:
                    run.poll()
            count += 1
    return finished, trees


def levels(Run run, const int64_t[::1] offsets, const int32_t[::1] heads):
    """A level for each vertex of a DAG. Every arc climbs, and mostly not far."""
    result = np.zeros(offsets.shape[0] - 1, np.int32)
    cdef int32_t[::1] level = result
    cdef int64_t v, arc
    with nogil:
        for v in range(level.shape[0]):  # the longest path to v ...
            for arc in range(offsets[v], offsets[v + 1]):
                level[heads[arc]] = max(level[heads[arc]], level[v] + 1)
        run.poll()
        for v in range(level.shape[0] - 1, -1, -1):  # ... then up to just below its lowest head
            for arc in range(offsets[v], offsets[v + 1]):
                if arc == offsets[v] or level[heads[arc]] <= level[v]:
                    level[v] = level[heads[arc]] - 1
    return result


def longest_into(
    Run run, const int64_t[::1] offsets, const int32_t[::1] heads, const double[::1] lengths
):
    """For each vertex of a DAG, the largest sum of the lengths of the arcs on a path into it."""
    result = np.zeros(offsets.shape[0] - 1)
    cdef double[::1] longest = result
    cdef int64_t v, arc
    with nogil:
        for v in range(longest.shape[0]):
            for arc in range(offsets[v], offsets[v + 1]):
                longest[heads[arc]] = max(longest[heads[arc]], longest[v] + lengths[arc])
            if v % POLL_STEPS == 0:
                run.poll()
    return result


def least_below(Run run, const int64_t[::1] offsets, const int32_t[::1] heads, values):
    """For each vertex of a DAG, the least value among the vertices that it reaches."""
    result = np.array(values, np.int64)
    cdef int64_t[::1] least = result
    cdef int64_t v, arc
    with nogil:
        for v in range(least.shape[0] - 1, -1, -1):
            for arc in range(offsets[v], offsets[v + 1]):
                least[v] = min(least[v], least[heads[arc]])
            if v % POLL_STEPS == 0:
                run.poll()
    return result


def least_first(
    Run run, const int64_t[::1] offsets, const int32_t[::1] heads, const int64_t[::1] keys,
    const int32_t[::1] pinned,
):
    """Kahn's topological order, always taking the ready vertex of least key.

    Where `pinned[position]` is not -1, that vertex must take that position and no other. The
    order ends early at a position that cannot be filled.
    """
    cdef int64_t n = keys.shape[0], size = 0, position = 0, arc, v
    result = np.empty(n, np.int32)
    cdef int32_t[::1] order = result
    cdef int64_t[::1] waiting = np.bincount(heads, minlength=n), heap = np.empty(n, np.int64)
    with nogil:
        # A pinned vertex also waits for its position, which keeps it out of the heap.
        for v in range(n):
            if pinned[v] >= 0:
                waiting[pinned[v]] += 1
        for v in range(n):
            if waiting[v] == 0:
                size = _push(heap, size, keys[v] * n + v)
        while position < n:
            v = pinned[position]
            if v < 0 and size > 0:
                v = heap[0] % n
                size = _pop(heap, size)
            elif v < 0 or waiting[v] > 1:
                break
            order[position] = v
            position += 1
            for arc in range(offsets[v], offsets[v + 1]):
                waiting[heads[arc]] -= 1
                if waiting[heads[arc]] == 0:
                    size = _push(heap, size, keys[heads[arc]] * n + heads[arc])
            if position % POLL_STEPS == 0:
                run.poll()
    return result[:position]


cdef int64_t _push(int64_t[::1] heap, int64_t size, int64_t item) except -1 nogil:
    cdef int64_t hole = size
    while hole > 0 and heap[(hole - 1) // 2] > item:
        heap[hole] = heap[(hole - 1) // 2]
        hole = (hole - 1) // 2
    heap[hole] = item
    return size + 1


cdef int64_t _pop(int64_t[::1] heap, int64_t size) except -1 nogil:
    size -= 1
    cdef int64_t item = heap[size], hole = 0, child = 1
    while child < size:
        if child + 1 < size and heap[child + 1] < heap[child]:
            child += 1
        if item <= heap[child]:
            break
        heap[hole] = heap[child]
        hole, child = child, 2 * child + 1
    heap[hole] = item
    return size


def too_far(
    Run run, const int64_t[::1] offsets, const int32_t[::1] heads, const int32_t[::1] sources,
    const int64_t[::1] blocks, int64_t hops, int64_t limit,
):
    """Return (a source with a vertex more than `hops` away, or -1; how many sources are unchecked).

    Block b holds the 64 sources from 64b on, and searches from them at once with a bit for each.
    The blocks take their turns as `blocks` says, until the work passes `limit`.
    """
    cdef int64_t n = offsets.shape[0] - 1, unchecked = sources.shape[0], work = 0
    cdef int64_t turn, first, last, depth, size, count, visits, i, arc
    cdef uint64_t[::1] seen = np.zeros(n, np.uint64), arriving = np.zeros(n, np.uint64)
    cdef uint64_t[::1] bits = np.empty(n, np.uint64)
    cdef int32_t[::1] frontier = np.empty(n, np.int32), upcoming = np.empty(n, np.int32)
    cdef int32_t[::1] visited = np.empty(n, np.int32)
    cdef uint64_t new
    cdef int32_t v, head
    for turn in range(blocks.shape[0]):
        if work > limit:
            break
        first = 64 * blocks[turn]
        last = min(first + 64, sources.shape[0])
        size, visits, depth = last - first, 0, 0
        with nogil:
            for i in range(size):
                upcoming[i], arriving[sources[first + i]] = sources[first + i], <uint64_t>1 << i
            while size and depth <= hops:
                for i in range(size):
                    frontier[i] = v = upcoming[i]
                    if not seen[v]:
                        visited[visits] = v
                        visits += 1
                    bits[i], seen[v], arriving[v] = arriving[v], seen[v] | arriving[v], 0
                count, size, depth = size, 0, depth + 1
                for i in range(count):
                    work += 1 + offsets[frontier[i] + 1] - offsets[frontier[i]]
                    for arc in range(offsets[frontier[i]], offsets[frontier[i] + 1]):
                        head = heads[arc]
                        new = bits[i] & ~seen[head]
                        if new and not arriving[head]:
                            upcoming[size] = head
                            size += 1
                        arriving[head] |= new
            for i in range(visits):
                seen[visited[i]] = 0
        if size:
            return sources[first + int(arriving[upcoming[0]]).bit_length() - 1], unchecked
        unchecked -= last - first
        run.poll()
    return -1, unchecked
