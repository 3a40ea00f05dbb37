"""A maximum matching of rows (tails) to columns (heads).

Karp and Sipser's rule gives a start: a row or column with one choice left takes it, which is never
wrong. Where there is none, the match goes on next to the last ones, so that a mesh fills like a
crystal and leaves few holes. Push-relabel then matches the rest, first in first out and with global
relabelling, as Kaya, Langguth, Manne and Uçar describe it.

The start takes O(n + m) work, and the rest O(nm) at worst but mostly a few passes. It is serial.
Workspace: the reverse graph and 32 bytes per row.
"""

import numpy as np

cimport cython
from libc.stdint cimport INT32_MAX, int64_t

from ..base cimport ids_of, prefetch, vertex_t
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport fetch_offsets, look_ahead
from ..run cimport POLL_STEPS, Run
from .traversal cimport Queue, dequeue

cdef enum:
    FREE = -1
    FAR = 0x7FFFFFFF  # the distance of a column that no alternating path joins to a free one
    PUSH_SHARE = 2  # between two relabellings, the pushes do 1 / PUSH_SHARE of the work of one


def has_diagonal(Csr graph):
    """Whether every vertex has a loop."""
    cdef Arcs arcs = graph.arcs
    cdef vertex_t v
    cdef int64_t arc
    cdef bint found = True
    with nogil:
        for v in range(arcs.n):
            found = False
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                found |= arcs.heads[arc] == v
            if not found:
                break
    return found


cdef struct Axis:  # the rows, or the columns
    Arcs arcs
    vertex_t* mate
    vertex_t* choices  # free neighbours; 0 or less once matched
    Queue forced  # those that came down to one choice
    Queue narrow  # and to two


cdef struct Distances:
    const vertex_t* column_of
    vertex_t* of_column


@cython.final
cdef class Matching:
    """`rows` has the row of each column, or -1, and `size` counts the pairs. No arc may repeat."""

    cdef Run run
    cdef Axis by_row, by_column
    cdef readonly object rows
    cdef readonly int64_t size
    cdef int64_t n, m

    def __init__(self, Run run, Csr graph, Csr reverse):
        self.run, self.n, self.m = run, graph.n, graph.m
        self.rows, columns = np.empty(graph.n, np.int32), np.empty(graph.n, np.int32)
        space = np.empty(6 * graph.n, np.int32)
        cdef vertex_t* cells = ids_of(space)
        _set_up(&self.by_row, graph.arcs, ids_of(columns), cells)
        _set_up(&self.by_column, reverse.arcs, ids_of(self.rows), cells + 3 * self.n)
        with nogil:
            if not self._start():
                self._push_relabel(cells, cells + self.n, cells + 2 * self.n)

    cdef int _start(self) except -1 nogil:
        """Returns whether every match was forced, so that there can be no more."""
        cdef Axis* rows = &self.by_row
        cdef Axis* columns = &self.by_column
        cdef vertex_t unseen = 0
        cdef int64_t steps = 0, forced = -1
        while True:
            if _waits(&rows.forced):
                self._take_next(rows, columns, &rows.forced)
            elif _waits(&columns.forced):
                self._take_next(columns, rows, &columns.forced)
            else:
                forced = self.size if forced < 0 else forced
                if _waits(&rows.narrow):
                    self._take_next(rows, columns, &rows.narrow)
                elif _waits(&columns.narrow):
                    self._take_next(columns, rows, &columns.narrow)
                elif unseen < self.n:
                    self._match(rows, columns, unseen)
                    unseen += 1
                else:
                    break
            steps += 1
            if steps % POLL_STEPS == 0:
                self.run.poll()
        self.run.work += 2 * self.m
        return self.size == forced or self.size == self.n

    cdef inline void _take_next(self, Axis* side, Axis* other, Queue* queue) noexcept nogil:
        look_ahead(side.arcs, queue.order, queue.expanded, queue.size)
        self._match(side, other, dequeue(queue))

    cdef inline void _match(self, Axis* side, Axis* other, vertex_t v) noexcept nogil:
        """Give v the free neighbour that has the fewest choices, if it is free and has any."""
        cdef vertex_t best = FREE, fewest = INT32_MAX, head
        cdef int64_t arc
        if side.choices[v] <= 0:
            return
        for arc in range(side.arcs.offsets[v], side.arcs.offsets[v + 1]):
            head = side.arcs.heads[arc]
            fetch_offsets(other.arcs, head)
            if 0 < other.choices[head] < fewest:
                best, fewest = head, other.choices[head]
        side.mate[v], other.mate[best] = best, v
        side.choices[v] = other.choices[best] = 0
        _withdraw(side.arcs, v, other)
        _withdraw(other.arcs, best, side)
        self.size += 1

    cdef int _push_relabel(
        self, vertex_t* distance, vertex_t* active, vertex_t* order
    ) except -1 nogil:
        """A column's distance is a lower bound on the rows between it and a free column."""
        cdef int64_t count = 0, pushed = 0, due = 0, before
        cdef vertex_t row
        for row in range(self.n):
            if self.by_row.mate[row] == FREE:
                active[count] = row
                count += 1
        while count:
            before = pushed
            if pushed >= due:
                self._relabel(distance, order)
                due = pushed + (self.n + self.m) // PUSH_SHARE
            count = self._push(distance, active, count, &pushed)
            if before // POLL_STEPS != pushed // POLL_STEPS:
                self.run.poll()
        self.run.work += pushed
        return 0

    cdef int64_t _push(
        self, vertex_t* distance, vertex_t* active, int64_t count, int64_t* work
    ) noexcept nogil:
        """Each free row takes its nearest column. Returns how many rows lost theirs by that."""
        cdef Arcs graph = self.by_row.arcs
        cdef vertex_t* row_of = self.by_column.mate
        cdef vertex_t row, column, least, second, head
        cdef int64_t place, arc, left = 0
        for place in range(count):
            look_ahead(graph, active, place, count)
            row, column, least, second = active[place], FREE, FAR, FAR
            for arc in range(graph.offsets[row], graph.offsets[row + 1]):
                head = graph.heads[arc]
                prefetch(row_of + head)
                second = min(second, max(least, distance[head]))
                column = head if distance[head] < least else column
                least = min(least, distance[head])
            work[0] += degree(graph, row) + 1
            self.by_row.mate[row] = column
            if column == FREE:
                continue
            if row_of[column] == FREE:
                self.size += 1
            else:
                self.by_row.mate[row_of[column]] = FREE
                active[left] = row_of[column]
                left += 1
            row_of[column] = row
            distance[column] = second + 1 if second < self.n else FAR
        return left

    cdef int _relabel(self, vertex_t* distance, vertex_t* order) except -1 nogil:
        """Make the distances exact, by a search from the free columns."""
        cdef Queue queue = Queue(order, 0, 0)
        cdef Distances state = Distances(self.by_row.mate, distance)
        cdef vertex_t column
        for column in range(self.n):
            distance[column] = 0 if self.by_column.mate[column] == FREE else FAR
            order[queue.size] = column
            queue.size += distance[column] == 0
        self.run.work += self.n
        return _alternate(self.run, self.by_column.arcs, &queue, state)


cdef int _alternate(Run run, Arcs reverse, Queue* shared, Distances state) except -1 nogil:
    cdef Queue queue = shared[0]
    cdef vertex_t column, other
    cdef int64_t arc, work = 0
    while _waits(&queue):
        look_ahead(reverse, queue.order, queue.expanded, queue.size)
        column = dequeue(&queue)
        work += degree(reverse, column)
        for arc in range(reverse.offsets[column], reverse.offsets[column + 1]):
            other = state.column_of[reverse.heads[arc]]
            if other != FREE and state.of_column[other] == FAR:
                state.of_column[other] = state.of_column[column] + 1
                queue.order[queue.size] = other
                queue.size += 1
        if queue.expanded % POLL_STEPS == 0:
            run.poll()
    run.work += work
    return 0


cdef void _set_up(Axis* side, Arcs arcs, vertex_t* mate, vertex_t* cells) noexcept nogil:
    cdef int64_t n = arcs.n
    cdef vertex_t v
    side[0] = Axis(arcs, mate, cells, Queue(cells + n, 0, 0), Queue(cells + 2 * n, 0, 0))
    for v in range(arcs.n):
        mate[v], side.choices[v] = FREE, degree(arcs, v)
        if side.choices[v] == 1:
            _append(&side.forced, v)


cdef inline bint _waits(const Queue* queue) noexcept nogil:
    return queue.expanded < queue.size


cdef inline void _append(Queue* queue, vertex_t v) noexcept nogil:
    queue.order[queue.size] = v
    queue.size += 1


cdef inline void _withdraw(Arcs arcs, vertex_t v, Axis* other) noexcept nogil:
    """The neighbours of v lose it as a choice."""
    cdef int64_t arc
    cdef vertex_t head
    for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
        head = arcs.heads[arc]
        other.choices[head] -= 1
        if other.choices[head] == 1:
            _append(&other.forced, head)
        elif other.choices[head] == 2:
            _append(&other.narrow, head)
