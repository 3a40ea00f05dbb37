"""List simple paths or cycles by backtracking that never enters a dead end (Read and Tarjan).

The path steps to a head only once a search has found a way on from there to the target, and then
takes that way, so every step gives an answer. The search runs from both ends, and the end that has
done less goes next. It therefore stays small where either the head or the target is walled in by
the path; Johnson's blocking walks the whole graph in the second case, and does so for most answers.

While the path retreats, what reaches the target only grows, so one backward search serves from one
answer to the next: O(n + m) work each. With a bound of k arcs its distances must be exact, and it
starts afresh at each retreat: O(k (n + m)). Workspace: 48 bytes per vertex.
"""

import numpy as np

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from ..base cimport address, ids_of, offsets_of, vertex_t
from ..csr cimport Arcs, Csr, degree
from ..run cimport POLL_STEPS, POLL_WORK, Run
from ..search.traversal cimport Queue, dequeue

cdef enum:
    NONE = -1
    CLOSED = -1  # as `ahead`: the vertex is on the path, or all its cycles are listed


cdef struct Mark:  # what the two searches know of a vertex; a distance of 0 is "not found"
    vertex_t ahead, previous  # the arcs from the path's end to it, and its parent on that way
    vertex_t behind, next  # the arcs from it to the target, and its next vertex on that way


cdef struct Step:  # of the path
    vertex_t done  # arcs of its row that were tried
    vertex_t first  # the head that it took before any of those


@cython.final
cdef class SimplePaths:
    """The paths from a source to a target, which are cycles if the two are one vertex.

    Without them, each vertex in turn is both, and is then left out: that gives every cycle once.
    A cycle is listed from its lowest vertex. The graph must not repeat an arc.
    """

    cdef Run run
    cdef object arrays
    cdef Arcs graph, reverse
    cdef Mark* marks
    cdef Step* steps
    cdef vertex_t* path
    cdef Queue forward, backward
    cdef int64_t length, most_arcs
    cdef int64_t ring  # the tails of the target, which lead the backward queue and stay marked
    cdef int64_t lead  # how much more the forward searches have done than the backward one
    cdef vertex_t target, last
    cdef bint every_source, bounded
    cdef readonly vertex_t source  # of the answers that come next
    cdef readonly int64_t work

    def __init__(self, Run run, Csr graph, Csr reverse, int64_t most_arcs, ends=None):
        cdef int64_t n = graph.n
        marks, steps = np.zeros(4 * n, np.int32), np.empty(2 * n + 2, np.int32)
        path, ahead, behind = [np.empty(size + 1, np.int32) for size in (n, n, 2 * n)]
        self.arrays = graph, reverse, marks, steps, path, ahead, behind
        self.run, self.graph, self.reverse = run, graph.arcs, reverse.arcs
        self.marks, self.steps = <Mark*>address(marks, 4), <Step*>address(steps, 4)
        self.path = ids_of(path)
        self.forward, self.backward = Queue(ids_of(ahead), 0, 0), Queue(ids_of(behind), 0, 0)
        self.every_source = ends is None
        self.source, self.target = ends or (0, 0)
        self.last = n - 1 if self.every_source else self.source
        self.most_arcs, self.bounded = most_arcs, most_arcs < n

    @property
    def finished(self):
        return self.source > self.last

    @property
    def between_sources(self):
        return self.length == 0

    def fill(self, vertices, offsets, int64_t most, int64_t patience):
        """List up to `most` answers, or only count them if the arrays are None. Returns how many.

        It returns early when `vertices` has no room for the longest possible, when answers have
        waited a while, or at the next source once `work` has passed `patience`.
        """
        cdef vertex_t* out = NULL if vertices is None else ids_of(vertices)
        cdef int64_t* ends = NULL if offsets is None else offsets_of(offsets)
        cdef int64_t room = 0 if vertices is None else len(vertices) - self.graph.n - 1
        cdef int64_t count = 0, used = 0, start = self.work, polled = self.work
        with nogil:
            while count < most and used <= room and self.source <= self.last:
                if self.length == 0:
                    self._begin()
                if self._advance():
                    count += 1
                    if out != NULL:
                        self._copy_answer(out + used)
                        used += self.length + 1
                        ends[count] = used
                elif self.length == 0 and self.work > patience:
                    break
                if self.work - polled > POLL_STEPS:
                    polled = self.work
                    self.run.poll()
                    if count and self.work - start > POLL_WORK:
                        break
        self.run.work += self.work - start
        return count

    cdef inline void _copy_answer(self, vertex_t* out) noexcept nogil:
        cdef int64_t place, first = 0
        if self.source == self.target and not self.every_source:
            for place in range(self.length):
                first = place if self.path[place] < self.path[first] else first
        memcpy(out, self.path + first, (self.length + 1 - first) * sizeof(vertex_t))
        memcpy(out + self.length + 1 - first, self.path + 1, first * sizeof(vertex_t))

    cdef void _begin(self) noexcept nogil:
        cdef int64_t arc
        cdef vertex_t tail
        self._forget_backward(0)
        if self.every_source:
            self.target = self.source
        self._push(self.source, NONE)
        self.marks[self.target].ahead = CLOSED
        for arc in range(self.reverse.offsets[self.target], self.reverse.offsets[self.target + 1]):
            tail = self.reverse.heads[arc]
            if self.marks[tail].ahead != CLOSED:
                self._reach_backward(tail, self.target, 1)
        self.ring = self.backward.size
        self.work += degree(self.reverse, self.target) + 1

    cdef inline bint _advance(self) noexcept nogil:
        """Try the heads at the path's end until one gives an answer, or else retreat from it."""
        cdef vertex_t tail = self.path[self.length - 1], head, meeting
        cdef Step* step = &self.steps[self.length - 1]
        cdef const vertex_t* row = self.graph.heads + self.graph.offsets[tail]
        cdef int64_t place, width = degree(self.graph, tail), left = self.most_arcs - self.length
        # On its last arc, a path can only go to the target, and has done that unless it just began.
        if left <= 0 and (left < 0 or step.first != NONE):
            width = 0
        self.work += 1
        for place in range(step.done, width):
            self.work += 1
            head = row[place]
            if head == step.first:
                continue
            if head == self.target:
                meeting = NONE
            elif self.marks[head].ahead == CLOSED or left == 0:
                continue
            else:
                meeting = self._search(head, left)
                if meeting == NONE:
                    continue
                self._extend(meeting)
            step.done = place + 1
            self.path[self.length] = self.target
            return True
        self._retreat()
        return False

    cdef inline void _push(self, vertex_t v, vertex_t first) noexcept nogil:
        self.path[self.length], self.steps[self.length] = v, Step(0, first)
        self.marks[v].ahead = CLOSED
        self.length += 1

    cdef inline void _extend(self, vertex_t meeting) noexcept nogil:
        """Take the way through the vertex where the searches met."""
        cdef int64_t start = self.length, place = start + self.marks[meeting].ahead - 1
        cdef vertex_t v = meeting, after = self.marks[meeting].next
        self._forget_forward()
        self.length = place + 1
        while place >= start:
            self.path[place], self.steps[place] = v, Step(0, after)
            self.marks[v].ahead = CLOSED
            v, after, place = self.marks[v].previous, v, place - 1
        v = self.marks[meeting].next
        while v != self.target:
            self._push(v, self.marks[v].next)
            v = self.marks[v].next
        self._forget_backward(self.ring)

    cdef inline void _retreat(self) noexcept nogil:
        self.length -= 1
        cdef vertex_t v = self.path[self.length]
        if self.length == 0:
            self.source += 1
            return
        self.marks[v].ahead = 0
        if self.bounded:
            self._forget_backward(self.ring)
        elif self.marks[v].behind == 0:  # the last answer went on from v, and that way is open now
            self._reach_backward(v, self.path[self.length + 1], 2)
        elif self.backward.expanded:  # a tail of the target, which the search may have passed over
            self._reach_backward(v, self.target, 1)

    cdef inline vertex_t _search(self, vertex_t head, int64_t left) noexcept nogil:
        """Where a way of at most `left` arcs from the head to the target has its two halves meet.

        If there is one, the forward marks stay for `_extend`.
        """
        cdef vertex_t u, v, meeting = NONE
        if self.marks[head].behind == 0 and left == 1:
            return NONE
        if self._reach_forward(head, NONE, 1, left):
            return head
        while meeting == NONE and self.forward.expanded < self.forward.size:
            if self.backward.expanded == self.backward.size:
                break
            u = self.forward.order[self.forward.expanded]
            v = self.backward.order[self.backward.expanded]
            if self.bounded and <int64_t>self.marks[u].ahead + self.marks[v].behind > left:
                break
            if self.lead + degree(self.graph, u) <= degree(self.reverse, v):
                meeting = self._expand_forward(dequeue(&self.forward), left)
            else:
                meeting = self._expand_backward(dequeue(&self.backward), left)
        if meeting == NONE:
            self._forget_forward()
        return meeting

    cdef inline vertex_t _expand_forward(self, vertex_t tail, int64_t left) noexcept nogil:
        cdef int64_t arc
        cdef vertex_t head, ahead = self.marks[tail].ahead + 1
        self.lead += degree(self.graph, tail) + 1
        self.work += degree(self.graph, tail)
        for arc in range(self.graph.offsets[tail], self.graph.offsets[tail + 1]):
            head = self.graph.heads[arc]
            if self.marks[head].ahead == 0 and self._reach_forward(head, tail, ahead, left):
                return head
        return NONE

    cdef inline vertex_t _expand_backward(self, vertex_t head, int64_t left) noexcept nogil:
        cdef int64_t arc
        cdef vertex_t tail, behind = self.marks[head].behind + 1
        self.work += 1
        if self.marks[head].ahead == CLOSED:
            return NONE
        self.lead -= degree(self.reverse, head) + 1
        self.work += degree(self.reverse, head)
        for arc in range(self.reverse.offsets[head], self.reverse.offsets[head + 1]):
            tail = self.reverse.heads[arc]
            if self.marks[tail].behind == 0 and self.marks[tail].ahead != CLOSED:
                self._reach_backward(tail, head, behind)
                if self.marks[tail].ahead and self._fits(tail, left):
                    return tail
        return NONE

    cdef inline bint _fits(self, vertex_t v, int64_t left) noexcept nogil:
        return not self.bounded or <int64_t>self.marks[v].ahead - 1 + self.marks[v].behind <= left

    cdef inline bint _reach_forward(
        self, vertex_t v, vertex_t previous, vertex_t ahead, int64_t left
    ) noexcept nogil:
        """Returns whether the searches meet there."""
        self.marks[v].ahead, self.marks[v].previous = ahead, previous
        self.forward.order[self.forward.size] = v
        self.forward.size += 1
        return self.marks[v].behind and self._fits(v, left)

    cdef inline void _reach_backward(
        self, vertex_t v, vertex_t next, vertex_t behind
    ) noexcept nogil:
        self.marks[v].behind, self.marks[v].next = behind, next
        self.backward.order[self.backward.size] = v
        self.backward.size += 1

    cdef inline void _forget_forward(self) noexcept nogil:
        cdef int64_t place
        for place in range(self.forward.size):
            self.marks[self.forward.order[place]].ahead = 0
        self.forward.expanded = self.forward.size = 0

    cdef inline void _forget_backward(self, int64_t kept) noexcept nogil:
        cdef int64_t place
        cdef Mark* mark
        for place in range(kept, self.backward.size):
            mark = &self.marks[self.backward.order[place]]
            if kept == 0 or mark.behind > 1:
                mark.behind = 0
        self.backward.expanded, self.backward.size, self.lead = 0, kept, 0
