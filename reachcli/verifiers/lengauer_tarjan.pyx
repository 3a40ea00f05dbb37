# cython: boundscheck=True, show_performance_hints=False
"""Immediate dominators by the simple algorithm of Lengauer and Tarjan, as their paper has it.

Work O(m log n), serial and bounds-checked.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t

from ..core.run cimport POLL_STEPS, Run


def preorder(Run run, const int64_t[::1] offsets, const int32_t[::1] heads, int32_t root):
    """(the vertices that a depth-first search enters, the index of each one's parent there)."""
    entered, parents = np.empty((2, offsets.shape[0] - 1), np.int32)
    cdef int32_t[::1] vertex = entered, parent = parents, seen = np.zeros_like(entered)
    cdef int64_t[::1] next_arc = np.array(offsets)
    cdef int64_t count = 1, index = 0, steps = 0
    cdef int32_t v, w
    vertex[0], parent[0], seen[root] = root, -1, 1
    with nogil:
        while index >= 0:
            v = vertex[index]
            if next_arc[v] == offsets[v + 1]:
                index = parent[index]
                continue
            w = heads[next_arc[v]]
            next_arc[v] += 1
            if not seen[w]:
                vertex[count], parent[count], seen[w] = w, index, 1
                index, count = count, count + 1
            steps += 1
            if steps % POLL_STEPS == 0:
                run.poll()
    return entered[:count], parents[:count]


def dominators(
    Run run, const int64_t[::1] offsets, const int32_t[::1] tails, const int32_t[::1] parent
):
    """The vertices are numbered in preorder, and each row holds the tails of the arcs into one."""
    cdef int64_t n = parent.shape[0], w, arc
    result = np.zeros(n, np.int32)
    cdef int32_t[::1] dominator = result, semi = np.arange(n, dtype=np.int32)
    cdef int32_t[::1] bucket = np.full(n, -1, np.int32), next_in_bucket = np.empty(n, np.int32)
    cdef _Forest forest = _Forest(semi)
    cdef int32_t u, v
    with nogil:
        for w in range(n - 1, 0, -1):
            for arc in range(offsets[w], offsets[w + 1]):
                u = forest.evaluate(tails[arc])
                semi[w] = min(semi[w], semi[u])
            next_in_bucket[w], bucket[semi[w]] = bucket[semi[w]], w
            forest.ancestor[w] = parent[w]
            v, bucket[parent[w]] = bucket[parent[w]], -1
            while v >= 0:
                u = forest.evaluate(v)
                dominator[v] = u if semi[u] < semi[v] else parent[w]
                v = next_in_bucket[v]
            if w % POLL_STEPS == 0:
                run.poll()
        for w in range(1, n):
            if dominator[w] != semi[w]:
                dominator[w] = dominator[dominator[w]]
    return result


def subtree_sizes(const int32_t[::1] parent):
    """For a tree with the root 0, in which each parent is lower than its children."""
    result = np.ones(parent.shape[0], np.int32)
    cdef int32_t[::1] size = result
    cdef int64_t w
    for w in range(parent.shape[0] - 1, 0, -1):
        size[parent[w]] += size[w]
    return result


cdef class _Forest:
    cdef int32_t[::1] semi, ancestor, label, stack

    def __init__(self, int32_t[::1] semi):
        self.semi, self.label, self.stack = semi, np.array(semi), np.empty_like(semi)
        self.ancestor = np.full_like(semi, -1)

    cdef int32_t evaluate(self, int32_t v) except -1 nogil:
        """The vertex of least semidominator on the path from v up to its root, but without that."""
        cdef int64_t depth = 0
        cdef int32_t u = v, above
        while self.ancestor[u] >= 0 and self.ancestor[self.ancestor[u]] >= 0:
            self.stack[depth] = u
            u, depth = self.ancestor[u], depth + 1
        while depth:
            depth -= 1
            u = self.stack[depth]
            above = self.ancestor[u]
            if self.semi[self.label[above]] < self.semi[self.label[u]]:
                self.label[u] = self.label[above]
            self.ancestor[u] = self.ancestor[above]
        return self.label[v]
