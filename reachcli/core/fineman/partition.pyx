"""Turn the visits of a batch into shortcuts and subproblems (Algorithm 3, lines 11 to 19).

A vertex belongs to the lowest pivot whose core holds it, and leaves the graph. Fringe vertices
are copied, so that a short path that leaves a core stays whole in at least one subproblem.

Work O(visits), two parallel passes. Workspace: two ids per vertex.
"""

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ..buffers import empty

from ..base cimport (
    fetch_min32, high_half, ids_of, low_half, pack, prefetch, share, vertex_t,
)
from ..frontier cimport put
from ..pair_bags cimport PairBags, fill_bytes
from ..run cimport Run
from .tagged cimport TaggedSearch

cdef extern from "shim.h" nogil:
    void store8 "reach_store"(uint8_t* place, uint8_t value)

cdef enum:
    # These loops do little for each visit, so they look further ahead than a search does.
    FAR_AHEAD = 32


cdef inline int64_t _slot(vertex_t v, uint32_t tag) noexcept nogil:
    return 2 * <int64_t>v + (tag & 1)


cdef class Partition:
    """Settles the batches of one level. `origin` names its vertices in the whole graph.

    It fills those of these bags that are given:
    `shortcuts` with (tail, head) in the whole graph, none of them a loop or one of its arcs;
    `members` with (vertex, tag), where the tag names V_S + F+ or V_P + F- of a pivot;
    `nodes` with (vertex, tag) and `links` with (depth, parent), alike in order: the search trees.
    """

    cdef Run run
    cdef TaggedSearch search
    cdef PairBags shortcuts, members, nodes, links
    cdef object _origin
    cdef readonly object owners  # by vertex and direction: the lowest core search, or -1
    cdef const vertex_t* origin
    cdef uint32_t* owner

    def __init__(
        self, Run run, TaggedSearch search, origin, PairBags shortcuts=None,
        PairBags members=None, PairBags nodes=None, PairBags links=None,
    ):
        self.run, self.search = run, search
        self.shortcuts, self.members, self.nodes, self.links = shortcuts, members, nodes, links
        self._origin, self.origin = origin, ids_of(origin)
        self.owners = empty(2 * len(origin), "int32")
        fill_bytes(run, self.owners, 0xFF)
        self.owner = <uint32_t*>ids_of(self.owners)

    def settle(self, int64_t core):
        """The first `core` visits of the batch are its cores, and the others its fringes."""
        cdef int64_t size = self.search.size
        cdef int parts = self.run.team(4 * size), part
        with nogil:
            if self.nodes is not None:
                for part in prange(parts, num_threads=parts):
                    self._keep_trees(share(size, part, parts), share(size, part + 1, parts), part)
            for part in prange(parts, num_threads=parts):
                self._claim_cores(share(core, part, parts), share(core, part + 1, parts))
            for part in prange(parts, num_threads=parts):
                if self.shortcuts is not None:
                    self._add_shortcuts(part, parts)
                if self.members is not None:
                    self._add_members(core, part, parts)

    cdef void _claim_cores(self, int64_t first, int64_t last) noexcept nogil:
        cdef const uint64_t* visits = self.search.state.visits
        cdef uint8_t* removed = self.search.state.removed
        cdef int64_t place
        cdef uint32_t tag
        cdef vertex_t v
        for place in range(first, last):
            if place + FAR_AHEAD < last:
                prefetch(self.owner + _slot(low_half(visits[place + FAR_AHEAD]), 0))
                prefetch(removed + low_half(visits[place + FAR_AHEAD]))
            tag, v = high_half(visits[place]), low_half(visits[place])
            fetch_min32(self.owner + _slot(v, tag), tag >> 1)
            store8(removed + v, True)

    cdef void _add_shortcuts(self, int part, int parts) noexcept nogil:
        """Subproblems are induced, so a vertex two hops from a pivot has no arc with it yet."""
        cdef const uint64_t* visits = self.search.state.visits
        cdef const uint64_t* far = visits + self.search.near
        cdef int64_t place, count = self.search.size - self.search.near
        cdef uint32_t tag, first_tag = high_half(visits[0]) if count else 0
        cdef vertex_t v, pivot
        for place in range(share(count, part, parts), share(count, part + 1, parts)):
            if place + FAR_AHEAD < count:
                prefetch(self.origin + low_half(far[place + FAR_AHEAD]))
            tag, v = high_half(far[place]), self.origin[low_half(far[place])]
            pivot = self.origin[low_half(visits[tag - first_tag])]  # round 0 is in tag order
            put(&self.shortcuts.each[part], pack(v, pivot) if tag & 1 else pack(pivot, v))

    cdef void _add_members(self, int64_t core, int part, int parts) noexcept nogil:
        cdef const uint64_t* visits = self.search.state.visits
        cdef int64_t place, last = share(self.search.size, part + 1, parts)
        cdef uint32_t tag, ahead, behind
        cdef vertex_t v
        for place in range(share(self.search.size, part, parts), last):
            if place + FAR_AHEAD < last:
                prefetch(self.owner + _slot(low_half(visits[place + FAR_AHEAD]), 0))
            tag, v = high_half(visits[place]), low_half(visits[place])
            ahead, behind = self.owner[_slot(v, 0)], self.owner[_slot(v, 1)]
            if min(ahead, behind) < tag >> 1:  # the first core search wins
                continue
            if place < core and ahead == behind:  # V_B is done
                continue
            put(&self.members.each[part], pack(v, tag))

    cdef void _keep_trees(self, int64_t first, int64_t last, int part) noexcept nogil:
        cdef const uint64_t* visits = self.search.state.visits
        cdef int64_t place
        cdef uint64_t claim
        cdef uint32_t tag
        cdef vertex_t v
        for place in range(first, last):
            tag, v = high_half(visits[place]), low_half(visits[place])
            claim = self.search.take_claim(v, tag)
            if high_half(claim) > 0:
                put(&self.nodes.each[part], pack(self.origin[v], tag))
                put(&self.links.each[part], pack(high_half(claim), self.origin[low_half(claim)]))
