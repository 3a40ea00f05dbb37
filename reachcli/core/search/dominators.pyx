"""Immediate dominators by Semi-NCA (Georgiadis, Tarjan and Werneck).

A depth-first search numbers the vertices from 1, below a root 0 that has an arc to each source.
Semidominators follow as in Lengauer and Tarjan's algorithm, with path halving. The dominator of w
is then the last of its parent's dominators whose number is at most w's semidominator. Semi-NCA
climbs to it, which is quadratic at worst; here they lie in one array, and a bisection finds it.

Work O(m log n), and nearly linear in practice. Workspace: 32 bytes per vertex and 14 per arc.
"""

import numpy as np

from libc.stdint cimport UINT32_MAX, int64_t

from .. import csr

from ..base cimport address, ids_of, prefetch, vertex_t
from ..csr cimport Arcs, Csr
from .depth_first cimport Adjacency, Frame, fetch_surroundings, row_end, row_start
from ..frontier cimport AHEAD
from .packed cimport Packed, id_at
from ..run cimport POLL_STEPS, Run


cdef struct Search:
    Adjacency rows  # its links hold the numbers
    Frame* path
    vertex_t* ids
    vertex_t* parents
    vertex_t* semi
    vertex_t* tails  # and heads, of the arcs that lead to lower numbers
    vertex_t* heads
    vertex_t size
    int64_t descents


cdef struct Link:  # of the forest in which semidominators are looked up
    vertex_t ancestor
    vertex_t least  # semidominator, on the tree path up to the ancestor but without it


cdef struct Entry:  # what a vertex did to the chain of dominators
    vertex_t place, displaced


cdef class DominatorTree:
    """The tree over what the sources reach. A packed copy is used up by the search."""

    cdef Run run
    cdef object numbers  # by id, and at most 0 for the unreached
    cdef object ids, parents, dominators  # by number; the last holds semidominators at first
    cdef vertex_t* parent
    cdef vertex_t* semi
    cdef vertex_t size

    def __init__(self, Run run, Csr graph, sources, Packed packed=None):
        self.run = run
        self.ids, self.parents = np.empty(graph.n + 1, np.int32), np.empty(graph.n + 1, np.int32)
        self.dominators = np.empty(graph.n + 1, np.int32)
        space = np.empty(graph.n + 1, np.uint64)  # for frames, then links, then entries
        cdef void* records = address(space, 8)
        tails, heads = self._search(graph, sources, packed, <Frame*>records)
        cdef Csr later_tails = csr.group(run, heads, tails, self.size + 1)
        del tails, heads
        with nogil:
            self._find_semidominators(later_tails.arcs, later_tails.m, <Link*>records)
        del later_tails
        self._find_dominators(<Entry*>records)

    def rows(self, bint sizes):
        """(the reached ids, the dominator of each or -1), and on request their subtrees' sizes."""
        reached, numbers = np.empty(self.size + 1, np.int32), np.empty(self.size + 1, np.int32)
        cdef const vertex_t* number = ids_of(self.numbers)
        cdef vertex_t* row_id = ids_of(reached)
        cdef vertex_t* row_number = ids_of(numbers)
        cdef vertex_t v, n = len(self.numbers), row = 0
        with nogil:
            for v in range(n):
                row_id[row], row_number[row] = v, number[v]
                row += number[v] > 0
        reached, numbers = reached[:row], numbers[:row]
        by_number = csr.gather(self.run, self.ids, self.dominators[:self.size + 1])
        above = csr.gather(self.run, by_number, numbers)
        if not sizes:
            return reached, above
        return reached, above, csr.gather(self.run, self._sizes(), numbers, numbers)

    cdef object _sizes(self):
        sizes = np.zeros(self.size + 1, np.int32)
        cdef vertex_t* size = ids_of(sizes)
        cdef const vertex_t* dominator = ids_of(self.dominators)
        cdef vertex_t w
        with nogil:
            for w in range(self.size, 0, -1):
                size[w] += 1
                size[dominator[w]] += size[w]
        return sizes

    cdef object _search(self, Csr graph, sources, Packed packed, Frame* path):
        """Number the vertices, and return the arcs that lead to lower numbers.

        Every other arc offers its tail as the semidominator of its head, which is settled here.
        """
        tails, heads = np.empty(graph.m, np.int32), np.empty(graph.m, np.int32)
        cdef Search search
        search.path, search.size, search.descents = path, 0, 0
        search.ids, search.parents = ids_of(self.ids), ids_of(self.parents)
        search.semi, search.tails = ids_of(self.dominators), ids_of(tails)
        search.heads = ids_of(heads)
        search.ids[0], search.parents[0], search.semi[0] = -1, 0, 0
        if packed is None:
            self.numbers = np.zeros(graph.n, np.int32)
            search.rows = Adjacency(graph.arcs.offsets, graph.arcs.heads, ids_of(self.numbers))
        else:
            search.rows = Adjacency(NULL, packed.cell, packed.cell)
            sources = csr.gather(self.run, packed.places, sources)
        cdef const vertex_t* source = ids_of(sources)
        cdef int64_t i, count = len(sources)
        with nogil:
            for i in range(count):
                if search.rows.links[source[i]] <= 0:
                    _descend(self.run, &search, source[i])
                search.semi[search.rows.links[source[i]]] = 0
        if packed is not None:
            self.numbers = csr.gather(self.run, packed.cells, packed.places, packed.places)
        self.size = search.size
        self.parent, self.semi = search.parents, search.semi
        return tails[:search.descents], heads[:search.descents]

    cdef int _find_semidominators(self, Arcs later, int64_t arcs, Link* links) except -1 nogil:
        cdef vertex_t w, least
        cdef int64_t arc
        for w in range(self.size, 0, -1):
            least = self.semi[w]
            for arc in range(later.offsets[w + 1] - 1, later.offsets[w] - 1, -1):
                prefetch(links + later.heads[max(arc - 2 * AHEAD, 0)])
                least = min(least, _least_above(links, later.heads[arc], w))
            self.semi[w] = least
            links[w] = Link(self.parent[w], least)
            if w % POLL_STEPS == 0:
                self.run.poll()
        self.run.work += arcs
        return 0

    cdef int _find_dominators(self, Entry* entries) except -1:
        """The chain holds the dominators of the last vertex, from the root down to itself."""
        space = np.empty(self.size + 1, np.int32)
        cdef vertex_t* chain = ids_of(space)
        cdef vertex_t w, v, place
        chain[0], entries[0].place = 0, 0
        with nogil:
            for w in range(1, self.size + 1):
                v = w - 1
                while v != self.parent[w]:
                    chain[entries[v].place] = entries[v].displaced
                    v = self.parent[v]
                place = _last_at_most(chain, entries[v].place, self.semi[w])
                self.semi[w] = chain[place]
                entries[w] = Entry(place + 1, chain[place + 1])
                chain[place + 1] = w
                if w % POLL_STEPS == 0:
                    self.run.poll()
        return 0


cdef int _descend(Run run, Search* shared, vertex_t v) except -1 nogil:
    cdef Search search = shared[0]  # a local copy lives in registers
    cdef Adjacency rows = search.rows
    cdef vertex_t tail = 0, head
    cdef int64_t arc, end, depth = 0, work = 0
    while True:
        # Enter v.
        search.size += 1
        search.ids[search.size] = v if rows.offsets != NULL else id_at(rows.links, v)
        search.parents[search.size] = search.semi[search.size] = tail
        rows.links[v] = tail = search.size
        arc, end = row_start(rows, v), row_end(rows, v)
        fetch_surroundings(rows, v, arc)
        work += end - arc
        if tail % POLL_STEPS == 0:
            run.poll()
        while True:
            while arc < end:
                head = rows.links[rows.heads[arc]]
                if head <= 0:
                    break
                if head >= tail:
                    search.semi[head] = min(search.semi[head], tail)
                else:
                    search.tails[search.descents], search.heads[search.descents] = tail, head
                    search.descents += 1
                arc += 1
            if arc < end:
                break
            if depth == 0:
                shared[0] = search
                run.work += work
                return 0
            depth -= 1
            v, tail = search.path[depth].vertex, search.parents[tail]
            arc, end = row_start(rows, v) + search.path[depth].done, row_end(rows, v)
        search.path[depth] = Frame(v, min(arc + 1 - row_start(rows, v), UINT32_MAX))
        depth += 1
        v = rows.heads[arc]


cdef inline vertex_t _least_above(Link* links, vertex_t v, vertex_t w) noexcept nogil:
    """The least semidominator among v and those of its ancestors that come after w."""
    cdef vertex_t least = w
    cdef Link link
    while v > w:
        link = links[v]
        if link.ancestor > w:
            link = Link(links[link.ancestor].ancestor, min(link.least, links[link.ancestor].least))
            links[v] = link
        least, v = min(least, link.least), link.ancestor
    return least


cdef inline vertex_t _last_at_most(
    const vertex_t* chain, int64_t high, vertex_t bound
) noexcept nogil:
    """The last place up to `high` whose entry is at most the bound. It is seldom far from there."""
    cdef int64_t low = high, step = 1, middle
    while chain[low] > bound:
        high, low, step = low - 1, max(low - step, 0), 2 * step
    while low < high:
        middle = (low + high + 1) // 2
        if chain[middle] <= bound:
            low = middle
        else:
            high = middle - 1
    return low
