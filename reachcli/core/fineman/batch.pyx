"""A faster schedule for a batch of tagged searches, with the same visits, rounds and work.

The searches of a batch never wait for each other. So if there are enough for all threads, each
thread takes a few at a time and runs them to their ends. Their tags are then the bits of a private
byte for each vertex, which stays in the cache and needs neither atomics nor barriers. The shared
lists of `tagged` remain for fewer searches than threads, for trees, and for a batch that may
overflow.

Work O(arcs visited). Workspace: 4 bytes per vertex, 1 more for each thread, and 8 per visit.
"""

from cython.parallel cimport prange
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from ..buffers import zeros

from ..base cimport (
    bytes_of, fetch_add32, high_half, ids_of, load32, low_half, offsets_of, pack, prefetch, store32,
    thread_number, vertex_t,
)
from ..csr cimport Csr
from ..frontier cimport AHEAD, Bag, Bags, enlarge, put
from .tagged cimport Searches, TaggedSearch, look_ahead

cdef enum:
    # Searches that a thread runs together, so that their cache misses overlap: the bits of a byte.
    GROUP = 8
    # Searches differ widely in size, so groups shrink until each thread can draw this many.
    GROUPS_PER_THREAD = 16

cdef enum:
    # The sections of a batch's visits, and of a group's.
    PIVOTS, NEAR, CORE, FRINGE, SECTIONS


cdef struct Batch:
    const Searches* state
    const vertex_t* pivots
    int64_t searches, group, core_hops, hops
    uint32_t first_tag
    int32_t* met  # by vertex: the visits of all batches so far; NULL if this one cannot overflow
    int32_t* crowded  # whether one of those has passed the bound on tags


cdef struct Outcome:  # of one group
    int64_t sizes[SECTIONS]
    int64_t bag, start, rounds, work


cdef class BatchSearch(TaggedSearch):
    cdef object seen, met
    cdef Bags found
    cdef int32_t crowded

    def move_to(self, Csr forward, Csr backward):
        TaggedSearch.move_to(self, forward, backward)
        self.seen = zeros(self.run.threads * (forward.n + 1), "uint8")
        self.met, self.crowded = zeros(forward.n + 1, "int32"), False
        if self.found is None:
            self.found = Bags(self.run.threads)

    def explore(self, pivots, core_hops=None, fringe_hops=0):
        """Search both ways from distinct, live pivots. Returns how many visits are in the cores."""
        core = INT32_MAX if core_hops is None else min(core_hops, INT32_MAX)
        fringe = min(fringe_hops, INT32_MAX)
        if self._claims is None and not self.crowded and 2 * len(pivots) >= self.run.threads:
            outcomes = self._run_groups(pivots, core, core + fringe)
            if not self.crowded:
                return self._collect(outcomes)
        in_cores = self.start_apart(pivots).advance(core).size
        self.advance(fringe)
        return in_cores

    cdef _run_groups(self, pivots, int64_t core_hops, int64_t hops):
        cdef int64_t searches = 2 * len(pivots), row = self.forward.n + 1, i
        cdef int team = self.run.team(self.forward.m)
        cdef int64_t group = max(1, min(GROUP, searches // (team * GROUPS_PER_THREAD)))
        cdef int64_t groups = (searches + group - 1) // group
        cdef Batch batch = Batch(
            &self.state, ids_of(pivots), searches, group, core_hops, hops, 2 * self.count, NULL,
            &self.crowded,
        )
        if len(pivots) > self.state.tags.most:
            batch.met = ids_of(self.met)
        outcomes = zeros(groups * sizeof(Outcome), "uint8")
        cdef Outcome* outcome = <Outcome*>bytes_of(outcomes)
        cdef uint8_t* seen = bytes_of(self.seen)
        self.found.clear()
        for i in prange(groups, nogil=True, num_threads=team, schedule="dynamic"):
            outcome[i].bag = thread_number()
            _run_group(
                &batch, i * group, seen + outcome[i].bag * row, self.found.each + outcome[i].bag,
                outcome + i,
            )
        self.found.total()
        self.run.poll()
        return outcomes

    cdef int64_t _collect(self, outcomes) except -1:
        """Lay out the visits as the shared rounds would, section after section."""
        cdef const Outcome* outcome = <Outcome*>bytes_of(outcomes)
        cdef int64_t groups = len(outcomes) // sizeof(Outcome), i, rounds = 0
        places = zeros(SECTIONS * groups + 1, "int64")
        cdef int64_t* place = offsets_of(places)
        for i in range(SECTIONS * groups):
            place[i + 1] = place[i] + outcome[i % groups].sizes[i // groups]
        self.size = 0
        self._make_room(place[SECTIONS * groups])
        self.size = self.expanded = place[SECTIONS * groups]
        self.near, self.count = place[CORE * groups], self.count + place[NEAR * groups] // 2
        cdef int _team = self.run.team(self.size // 2)
        for i in prange(groups, nogil=True, num_threads=_team, schedule="static"):
            _copy_sections(self.found.each, outcome + i, place + i, groups, self.state.visits)
        for i in range(groups):
            rounds = max(rounds, outcome[i].rounds)
            self.run.work += outcome[i].work
        self.run.rounds += rounds
        return place[FRINGE * groups]


cdef void _run_group(
    const Batch* batch, int64_t first, uint8_t* seen, Bag* queue, Outcome* outcome
) noexcept nogil:
    if load32(batch.crowded):
        return
    cdef int64_t search, front = queue.size, end, work = 0, rounds = 0
    outcome.start = front
    for search in range(first, min(first + batch.group, batch.searches)):
        put(queue, pack(batch.first_tag + search, batch.pivots[search >> 1]))
        seen[batch.pivots[search >> 1]] |= _bit_of(batch.first_tag + search)
    outcome.sizes[PIVOTS] = queue.size - front
    while front < queue.size and rounds < batch.hops and not queue.failed:
        end = queue.size
        work += _expand(batch.state, front, seen, queue)
        _drop_removed(batch.state.removed, end, seen, queue)
        front = end
        rounds += 1
        outcome.sizes[
            NEAR if rounds == 1 else CORE if rounds <= batch.core_hops else FRINGE
        ] += queue.size - end
    outcome.rounds, outcome.work = rounds, work
    _forget(batch, queue.items + outcome.start, queue.size - outcome.start, seen)


cdef inline uint8_t _bit_of(uint32_t tag) noexcept nogil:
    return 1 << (tag & GROUP - 1)


cdef inline int64_t _expand(
    const Searches* state, int64_t first, uint8_t* seen, Bag* queue
) noexcept nogil:
    """One round, without a branch for each arc. Returns the number of arcs."""
    cdef int64_t last = queue.size, size = last, place, arc, end, work = 0
    cdef uint64_t* visits = queue.items
    cdef const vertex_t* heads
    cdef uint32_t tag
    cdef uint8_t bit, before
    cdef vertex_t v
    for place in range(first, min(first + AHEAD, last)):
        tag, v = high_half(visits[place]), low_half(visits[place])
        prefetch(state.sides[tag & 1].heads + state.sides[tag & 1].offsets[v])
    for place in range(first, last):
        look_ahead(state, visits, place, last)
        tag, v = high_half(visits[place]), low_half(visits[place])
        arc, end = state.sides[tag & 1].offsets[v], state.sides[tag & 1].offsets[v + 1]
        heads, bit = state.sides[tag & 1].heads, _bit_of(tag)
        work += end - arc
        if size + end - arc > queue.capacity:
            queue.size = size
            if not enlarge(queue, end - arc):
                break
            visits = queue.items
        while arc < end:
            v = heads[arc]
            before = seen[v]
            seen[v] = before | bit
            visits[size] = pack(tag, v)
            size += not before & bit
            arc += 1
    queue.size = size
    return work


cdef inline void _drop_removed(
    const uint8_t* removed, int64_t first, uint8_t* seen, Bag* queue
) noexcept nogil:
    """A removed vertex keeps all its bits set, so this thread never finds it again."""
    cdef uint64_t* visits = queue.items
    cdef int64_t place, size = first
    cdef uint64_t visit
    cdef uint8_t gone
    for place in range(first, queue.size):
        visit = visits[place]
        gone = removed[low_half(visit)]
        seen[low_half(visit)] |= -gone
        visits[size] = visit
        size += 1 - gone
    queue.size = size


cdef inline void _forget(
    const Batch* batch, const uint64_t* visits, int64_t count, uint8_t* seen
) noexcept nogil:
    cdef int64_t place
    for place in range(count):
        seen[low_half(visits[place])] = 0
    if batch.met == NULL:
        return
    for place in range(count):
        if place + 2 * AHEAD < count:
            prefetch(batch.met + low_half(visits[place + 2 * AHEAD]))
        if fetch_add32(batch.met + low_half(visits[place]), 1) >= batch.state.tags.most:
            store32(batch.crowded, True)


cdef inline void _copy_sections(
    const Bag* bags, const Outcome* outcome, const int64_t* places, int64_t groups, uint64_t* visits
) noexcept nogil:
    cdef const uint64_t* own = bags[outcome.bag].items + outcome.start
    cdef int section
    for section in range(SECTIONS):
        memcpy(visits + places[section * groups], own, outcome.sizes[section] * sizeof(uint64_t))
        own += outcome.sizes[section]
