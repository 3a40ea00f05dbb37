"""Many hop-limited searches that advance in the same rounds (Fineman, "Concurrent Searches").

The frontier holds visits, (tag, vertex), where the tag names a search and its direction. A round
expands them all, and a head joins the next frontier unless it has that tag already. Subproblems
lie side by side in one graph, so they share the rounds too.

Races decide the order of a round's visits, but not which visits it has, nor their parents: the
lowest tail wins. Callers must not depend on that order.

Work O(arcs visited x tags per vertex). Workspace: 33 bytes per vertex and 8 per visit.
"""

from cython.parallel cimport prange
from libc.stdint cimport (
    INT32_MAX, INT64_MAX, UINT32_MAX, UINT64_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t,
)
from libc.string cimport memcpy, memset

from ..buffers import empty, resized, zeros

from ..base cimport (
    bytes_of, fetch_add32, fetch_min64, high_half, ids_of, low_half, pack, prefetch, share,
    vertex_t, words_of,
)
from ..csr cimport Csr, degree
from ..frontier cimport Bag, Bags, put
from ..pair_bags cimport PairBags, fill_bytes
from ..run cimport Run
from .tags cimport BLOCK, NOWHERE, Tags, add_tag, block_holds, first_cell, mark_of, tag_of

# The tags of both directions must fit an id.
MAX_VERTICES = 2**30 - 1

cdef enum:
    # Arcs whose tag lists are fetched before the first is read. A byte can number them.
    PENDING = 256
    # Tagging a head costs about as much as this many arcs of a plain search.
    TAG_COST = 4
    # Degrees differ widely once there are shortcuts, so each thread draws several small parts.
    PARTS_PER_THREAD = 8


cdef class TaggedSearch:
    """Batch after batch of searches, in a graph that loses vertices in between.

    A batch is `overflowed`, and stops, once over `max_tags` searches of one direction meet.
    """

    def __init__(self, Run run, Csr forward, Csr backward, max_tags=None, bint trees=False):
        self.run = run
        self.bags = Bags(run.threads * PARTS_PER_THREAD)
        self._taken = empty(self.bags.count, "int32")
        self.taken = ids_of(self._taken)
        self.state.tags.pool = &self.pool
        self.state.tags.most = INT64_MAX if max_tags is None else min(max_tags, INT64_MAX)
        self._cells, self._visits = None, empty(0, "uint64")
        self._claims = empty(0, "uint64") if trees else None
        self.move_to(forward, backward)

    def move_to(self, Csr forward, Csr backward):
        """Start afresh in another graph. Fresh memory for it would cost a tenth of its searches."""
        cdef Tags* tags = &self.state.tags
        self.forward, self.backward = forward, backward
        self.state.sides[0], self.state.sides[1] = forward.arcs, backward.arcs
        self._removed = zeros(forward.n, "uint8")
        self.state.removed = bytes_of(self._removed)
        tags.first_mark += self.count
        self.count = self.size = self.expanded = 0
        if self._cells is None or forward.n > tags.vertices or tags.first_mark > INT32_MAX:
            # Fringes make the next levels somewhat larger. Memory that stays untouched is free.
            tags.vertices, tags.first_mark, tags.spares = forward.n + forward.n // 3, 1, 0
            self._cells = empty(0, "uint32")
            if self._claims is not None:
                self._claims = empty(0, "uint64")
            self._allocate(forward.n + 1)
        self._make_room(2 * forward.n)

    @property
    def overflowed(self):
        return bool(self.pool.overflowed)

    @property
    def finished(self):
        return self.expanded == self.size

    @property
    def reached(self):
        """The vertex of each visit of this batch."""
        return self._visits[:self.size].astype("int32")

    def live(self, vertices):
        """Those of these vertices that are not removed."""
        cdef const vertex_t* vertex = ids_of(vertices)
        cdef int64_t count = len(vertices)
        cdef int parts = self.run.team(count), part
        cdef PairBags bags = PairBags(parts)
        for part in prange(parts, nogil=True, num_threads=parts):
            _bag_live(
                self.state.removed, vertex, share(count, part, parts),
                share(count, part + 1, parts), &bags.each[part],
            )
        return bags.take(self.run)[1]

    def remove(self, vertices):
        """Keep all later searches out of these vertices."""
        cdef const vertex_t* vertex = ids_of(vertices)
        cdef int64_t i, count = len(vertices)
        cdef int _team = self.run.team(count)
        for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
            self.state.removed[vertex[i]] = True

    def start_apart(self, pivots):
        """Begin a batch: each of these distinct, live pivots searches in both directions.

        Their searches are numbered from `count` on.
        """
        self._start(pivots, True)
        return self

    def start_together(self, sources):
        """Begin a batch of one forward search from all of these distinct, live sources."""
        self._start(sources, False)
        return self

    def advance(self, hops=None):
        """Carry all searches this many hops further, or to their ends."""
        cdef int64_t left = INT64_MAX if hops is None else min(hops, INT64_MAX)
        with nogil:
            while left > 0 and self.expanded < self.size and not self.pool.overflowed:
                self._step()
                left -= 1
                self.run.poll()
        return self

    cdef int _start(self, sources, bint apart) except -1:
        cdef const vertex_t* source = ids_of(sources)
        cdef int64_t i, count = len(sources), first = self.count
        cdef int _team = self.run.team(2 * count * TAG_COST)
        self.count += count if apart else 1
        if self.count >= INT32_MAX:
            raise OverflowError("too many searches")
        self.size = self.expanded = self.state.depth = 0
        self.state.tags.stale = self.state.tags.first_mark + first - 1
        self._make_room(2 * count)
        for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
            if apart:
                _plant(&self.state, 2 * i, source[i], tag_of(first + i, False))
                _plant(&self.state, 2 * i + 1, source[i], tag_of(first + i, True))
            else:
                _plant(&self.state, i, source[i], tag_of(first, False))
        self.size = self.near = 2 * count if apart else count
        return 0

    cdef int _step(self) except -1 nogil:
        cdef int64_t first = self.expanded, width = self.size - first, work
        cdef int team = self._team_of_round(), member
        self.state.depth += 1
        self.bags.clear()
        while True:
            work = 0
            if team == 1:
                work = _expand(self.state, first, first + width, self.bags.each)
            else:
                memset(self.taken, 0, team * PARTS_PER_THREAD * sizeof(int32_t))
                for member in prange(team, num_threads=team):
                    work += self._expand_parts(member, team)
            if self.pool.asked <= self.state.tags.spares:
                break
            with gil:  # expanding again finds just the visits that had no room
                self._allocate(2 * self.state.tags.spares)
        self.expanded = self.size
        self._commit(team)
        if self.state.depth == 1:
            self.near = self.size
        self.run.rounds += 1
        self.run.work += work
        return 0

    cdef int _team_of_round(self) noexcept nogil:
        """Even a narrow frontier is worth sharing if it holds hubs, so its arcs are counted."""
        cdef int64_t place, steps = self.size - self.expanded
        cdef int64_t enough = self.run.threads * self.run.grain if self.run.threads > 1 else 0
        cdef uint64_t visit
        for place in range(self.expanded, self.size):
            if steps * TAG_COST >= enough:
                break
            visit = self.state.visits[place]
            steps += degree(self.state.sides[high_half(visit) & 1], low_half(visit))
        return self.run.team(steps * TAG_COST) if self.size - self.expanded > 1 else 1

    cdef int64_t _expand_parts(self, int member, int team) noexcept nogil:
        """A thread's own parts first, whose tags are still in its cache, then what others left."""
        cdef int64_t first = self.expanded, width = self.size - first, work = 0
        cdef int parts = team * PARTS_PER_THREAD, turn, part
        cdef int last_own = (member + 1) * PARTS_PER_THREAD - 1
        for turn in range(parts):
            part = (last_own - turn + parts) % parts
            if fetch_add32(self.taken + part, 1) == 0:
                work += _expand(
                    self.state, first + share(width, part, parts),
                    first + share(width, part + 1, parts), &self.bags.each[part],
                )
        return work

    cdef int _commit(self, int team) except -1 nogil:
        """Append the bags to the visits, each by the thread that is likely to expand it."""
        cdef int64_t found = self.bags.total()
        cdef int part
        if self.size + found > self.room:
            with gil:
                self._make_room(self.size + found)
        if team == 1:
            _copy_bag(self.bags.each, 0, self.state.visits + self.size)
        else:
            for part in prange(team * PARTS_PER_THREAD, num_threads=team, schedule="static"):
                _copy_bag(self.bags.each, part, self.state.visits + self.size)
        self.size += found
        return 0

    cdef uint64_t take_claim(self, vertex_t v, uint32_t tag) noexcept nogil:
        """(depth, parent) of a visit. Take each once, to free it for the next batch."""
        cdef bint is_new
        cdef uint64_t* place = self.state.claims + add_tag(&self.state.tags, v, tag, &is_new)
        cdef uint64_t claim = place[0]
        place[0] = UINT64_MAX
        return claim

    cdef int _allocate(self, int64_t spares) except -1:
        """Give the tag lists a pool of this many blocks."""
        if spares > UINT32_MAX:
            raise MemoryError
        cdef Tags* tags = &self.state.tags
        old, cells = len(self._cells), (2 * tags.vertices + spares) * BLOCK
        larger = zeros(cells, "uint32")
        memcpy(ids_of(larger), ids_of(self._cells), old * sizeof(uint32_t))
        self._cells, tags.cells = larger, <uint32_t*>ids_of(larger)
        self.pool.asked, tags.spares = tags.spares, spares
        if self._claims is not None:
            larger = resized(self._claims, old, cells)
            fill_bytes(self.run, larger[old:], 0xFF)
            self._claims, self.state.claims = larger, words_of(larger)
        return 0

    cdef int _make_room(self, int64_t visits) except -1:
        if visits > self.room:
            self.room = 2 * visits
            larger = resized(self._visits, self.size, self.room)
            self._visits, self.state.visits = larger, words_of(larger)
        return 0


cdef struct Pending:
    uint64_t visit
    vertex_t tail


cdef int64_t _expand(Searches state, int64_t first, int64_t last, Bag* bag) noexcept nogil:
    """Bag the new visits that these lead to, and return the number of arcs."""
    cdef Pending[PENDING] pending
    cdef int64_t place, arc, end, work = 0, waiting = 0
    cdef uint32_t tag
    cdef vertex_t tail
    cdef const vertex_t* heads
    cdef const uint32_t* lists
    for place in range(first, last):
        look_ahead(&state, state.visits, place, last)
        tag, tail = high_half(state.visits[place]), low_half(state.visits[place])
        arc, end = state.sides[tag & 1].offsets[tail], state.sides[tag & 1].offsets[tail + 1]
        heads = state.sides[tag & 1].heads
        lists = state.tags.cells + first_cell(&state.tags, 0, tag)
        work += end - arc
        while arc < end:
            prefetch(lists + <int64_t>heads[arc] * BLOCK)
            pending[waiting] = Pending(pack(tag, heads[arc]), tail)
            arc += 1
            waiting += 1
            if waiting == PENDING:
                _tag_heads(&state, pending, waiting, bag)
                waiting = 0
    _tag_heads(&state, pending, waiting, bag)
    return work


cdef void _tag_heads(
    const Searches* state, const Pending* pending, int64_t count, Bag* bag
) noexcept nogil:
    """Most heads have the tag already, or are removed. No branch can foresee which, so two loops
    without any sift them out first. Trees need all arcs, to find the lowest parent."""
    cdef Tags tags = state.tags  # a local copy lives in registers
    cdef const uint8_t* removed = state.removed
    cdef int64_t i, cell, untagged = 0, live = 0
    cdef uint8_t[PENDING] first_sift, second_sift
    cdef bint is_new, sifts = state.claims == NULL
    cdef uint64_t visit
    for i in range(count):
        visit = pending[i].visit
        cell = first_cell(&tags, low_half(visit), high_half(visit))
        first_sift[untagged] = i
        untagged += 1 - (sifts & block_holds(tags.cells + cell, mark_of(&tags, high_half(visit))))
    for i in range(untagged):
        second_sift[live] = first_sift[i]
        live += 1 - removed[low_half(pending[first_sift[i]].visit)]
    for i in range(live):
        visit = pending[second_sift[i]].visit
        cell = add_tag(&tags, low_half(visit), high_half(visit), &is_new)
        if is_new:
            put(bag, visit)
        if not sifts and cell != NOWHERE:
            fetch_min64(state.claims + cell, pack(state.depth, pending[second_sift[i]].tail))


cdef inline void _plant(
    const Searches* state, int64_t place, vertex_t source, uint32_t tag
) noexcept nogil:
    cdef bint is_new
    cdef int64_t cell = add_tag(&state.tags, source, tag, &is_new)
    state.visits[place] = pack(tag, source)
    if state.claims != NULL:
        state.claims[cell] = pack(0, source)


cdef inline void _copy_bag(const Bag* bags, int which, uint64_t* target) noexcept nogil:
    cdef int earlier
    for earlier in range(which):
        target += bags[earlier].size
    if bags[which].size:
        memcpy(target, bags[which].items, bags[which].size * sizeof(uint64_t))


cdef void _bag_live(
    const uint8_t* removed, const vertex_t* vertices, int64_t first, int64_t last, Bag* bag
) noexcept nogil:
    cdef int64_t i
    for i in range(first, last):
        if not removed[vertices[i]]:
            put(bag, vertices[i])
