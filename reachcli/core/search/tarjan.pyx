"""Strong components by depth-first search: Tarjan's algorithm in Pearce's low-memory form.

One number per vertex serves as visit index, low link and component. Live indices count up from 1
and are reused; components count down from n, so a finished vertex never lowers a link. Components
finish heads first, which makes their numbers topological. Searches start from the last vertex, so
that unrelated vertices come out in ascending order.

Work O(n + m), serial. Workspace: 8 bytes per vertex of the deepest path, and no recursion.
"""

from cython.parallel cimport prange
from libc.stdint cimport UINT32_MAX, int64_t, uint64_t

from .. import csr
from ..buffers import empty, zeros

from ..base cimport address, has_bit, ids_of, set_bit, vertex_t, words_of
from ..csr cimport Csr
from .depth_first cimport Adjacency, Frame, fetch_surroundings, row_end, row_start
from .packed cimport Packed, id_at
from ..run cimport POLL_STEPS, Run


cdef class Tarjan:
    """Components, found from the last to the first. A packed copy is used up by the search."""

    cdef Run run
    cdef object graph, links, places, frames, waiting, seen
    cdef const vertex_t* place
    cdef uint64_t* visited  # by id, for a packed copy, whose links are out of the cache
    cdef Adjacency rows
    cdef Frame* path
    cdef vertex_t* stack
    cdef vertex_t n, component  # the number of the next one to finish
    cdef int64_t visits

    def __init__(self, Run run, Csr graph, Packed packed=None):
        self.run, self.graph, self.n, self.component = run, graph, graph.n, graph.n
        if packed is None:
            self.links = zeros(graph.n, "int32")
            self.rows = Adjacency(graph.arcs.offsets, graph.arcs.heads, ids_of(self.links))
        else:
            self.links, self.places = packed.cells, packed.places
            self.rows = Adjacency(NULL, packed.cell, packed.cell)
            self.seen = zeros(graph.n // 64 + 1, "uint64")
            self.place, self.visited = ids_of(self.places), words_of(self.seen)
        self.frames, self.waiting = empty(graph.n, "uint64"), empty(graph.n, "int32")
        self.path, self.stack = <Frame*>address(self.frames, sizeof(Frame)), ids_of(self.waiting)

    def add_component(self, members):
        """Record a component that was found otherwise. All else that it reaches must be done."""
        cdef const vertex_t* member = ids_of(members)
        cdef int64_t i
        for i in range(len(members)):
            self.rows.links[member[i]] = self.component
        self.component -= 1

    def add_sources(self, order):
        """Record components of one vertex, in topological order. All else must be done."""
        cdef const vertex_t* vertex = ids_of(order)
        cdef int64_t i, count = len(order)
        self.component -= count
        for i in range(count):
            self.rows.links[vertex[i]] = self.component + 1 + i

    def finish_from(self, starts):
        """Finish all that these vertices reach."""
        cdef const vertex_t* start = ids_of(starts)
        cdef int64_t i, count = len(starts)
        with nogil:
            for i in range(count - 1, -1, -1):
                self._finish(start[i])

    def finish(self):
        """Return (the component of each vertex, their count). No arc leads to a lower component."""
        cdef vertex_t v
        with nogil:
            for v in range(self.n - 1, -1, -1):
                self._finish(v)
        self.run.rounds += self.visits  # each step of the search waits for the one before
        result = self.links
        if self.places is not None:
            result = csr.gather(self.run, self.links, self.places, self.places)
        cdef vertex_t* numbers = ids_of(result)
        cdef vertex_t n = self.n, lowest = self.component + 1
        cdef int _team = self.run.team(n // 8)
        for v in prange(n, nogil=True, num_threads=_team, schedule="static"):
            numbers[v] -= lowest
        return result, self.n - self.component

    cdef inline int _finish(self, vertex_t v) except -1 nogil:
        if self.place == NULL:
            return 0 if self.rows.links[v] else self._search(v)
        return 0 if has_bit(self.visited, v) else self._search(self.place[v])

    cdef inline int _search(self, vertex_t v) except -1 nogil:
        cdef Adjacency rows = self.rows
        cdef vertex_t* link = rows.links
        cdef Frame* path = self.path
        cdef vertex_t* stack = self.stack
        cdef vertex_t low, other, index = 0, component = self.component
        cdef int64_t arc, end, depth = 0, waiting = 0, visits = self.visits, work = 0
        cdef bint root
        while True:
            # Enter v.
            if rows.offsets == NULL:
                set_bit(self.visited, id_at(link, v))
            index += 1
            link[v] = low = index
            arc, end, root = row_start(rows, v), row_end(rows, v), True
            fetch_surroundings(rows, v, arc)
            work += end - arc
            visits += 1
            if visits % POLL_STEPS == 0:
                self.run.poll()
            while True:
                while arc < end:
                    other = link[rows.heads[arc]]
                    if other <= 0:
                        break
                    root &= other >= low
                    low = min(low, other)
                    arc += 1
                if arc < end:
                    break
                # Leave v, and go on with the vertex before it on the path.
                other = low
                if root:
                    while waiting and link[stack[waiting - 1]] >= low:
                        waiting -= 1
                        link[stack[waiting]] = component
                    index, other = low - 1, component
                    component -= 1
                else:
                    stack[waiting] = v
                    waiting += 1
                link[v] = other
                if depth == 0:
                    self.component, self.visits = component, visits
                    self.run.work += work
                    return 0
                depth -= 1
                root = path[depth].vertex >= 0
                v = path[depth].vertex if root else ~path[depth].vertex
                arc, end = row_start(rows, v) + path[depth].done, row_end(rows, v)
                root &= other >= link[v]
                low = min(link[v], other)
            link[v] = low
            path[depth] = Frame(v if root else ~v, min(arc + 1 - row_start(rows, v), UINT32_MAX))
            depth += 1
            v = rows.heads[arc]
