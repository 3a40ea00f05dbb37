"""Breadth-first search, parallel and direction-optimizing (Beamer, Asanović and Patterson).

A narrow level runs on one thread. On a middling one, other threads read ahead for it. A wide one is
cut into parts that each bag what is new to them, and the first bag to hold a vertex gives its
parent, so the order is that of the serial search.
When the frontier holds a large share of the arcs, the unseen vertices look for a parent instead.

Work O(n + m), one round per level. Workspace: a bit per vertex and thread.
"""

cimport cython
from cython.parallel cimport prange
from libc.stdint cimport INT64_MAX, int64_t, uint8_t, uint64_t

from ..buffers import empty, zeros
from ..csr import gather
from ..vectors import clear_flags, flags_of, ids_in

from ..base cimport (
    bytes_of, has_bit, high_half, ids_of, low_half, lowest_bit, pack, prefetch, set_bit, share,
    vertex_t, words_of,
)
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport Bag, Bags, look_ahead, put
from ..run cimport POLL_STEPS, POLL_WORK, Run
from .packed cimport HEADER, Packed, end_at, id_at
from .read_ahead cimport (
    BATCHED_WIDTH, MOST_READERS, Feed, assist, close_feed, expand_batches, open_feed, readers_for,
)
from .traversal cimport Queue, expand_level, visit

cdef enum:
    # Beamer's rule: go bottom-up once the frontier has 1/14 of the arcs that are left ...
    ARC_SHARE = 14
    # ... if it pays for the sweep over all vertices: it has 1/24 of them, or half as many arcs.
    VERTEX_SHARE = 24
    # The arcs of a frontier are estimated from this many vertices, once it has 1/1024 of all.
    SAMPLED_VERTICES = 64
    SAMPLED_SHARE = 1024
    # A bottom-up step fetches the rows of this many vertices together, and tries so many arcs.
    BLOCK = 64
    TRIED_AT_ONCE = 4
    # A level with 1/64 of the vertices is expanded in id order, which streams through the arcs.
    SORTED_SHARE = 64


cdef struct Tree:
    uint64_t* seen
    vertex_t* parents  # by place in the queue; NULL if nobody wants them


cdef inline bint _adopt(void* state, int64_t place, vertex_t tail, vertex_t head) noexcept nogil:
    cdef Tree* tree = <Tree*>state
    if has_bit(tree.seen, head):
        return False
    set_bit(tree.seen, head)
    if tree.parents != NULL:
        tree.parents[place] = tail
    return True


cdef inline int64_t _adopt_all(
    void* state, vertex_t* order, int64_t size, const vertex_t* tails, int step,
    const vertex_t* heads, int64_t count,
) noexcept nogil:
    cdef Tree tree = (<Tree*>state)[0]
    cdef int64_t i
    cdef vertex_t head
    for i in range(count):
        order[size] = head = heads[i]
        if tree.parents != NULL:
            tree.parents[size] = tails[i * step]
        size += 1 - has_bit(tree.seen, head)
        set_bit(tree.seen, head)
    return size


@cython.final
cdef class Bfs:
    """A search that `advance` carries on level by level.

    `transpose` is called when a bottom-up step would first pay. If there is none, or it returns
    None, the search stays top-down. It never enters a vertex that is flagged in `avoid`, though it
    starts from a source that is.
    """

    cdef Run run
    cdef Csr graph, reverse
    cdef object transpose, _order, _parents, _level_ends, _marks, _feed, _avoided
    cdef readonly object seen  # the bit set of the vertices found or avoided
    cdef Bags bags
    cdef public Packed packed  # once set, the search goes on in this copy, on one thread
    cdef Queue queue
    cdef Tree tree
    cdef vertex_t* level_ends
    cdef uint64_t* marks  # a bit set for each part: what it has come across, all seen by now
    cdef Feed* feed
    cdef int64_t arcs_left, levels_left, unpolled
    cdef vertex_t target
    cdef readonly int64_t work  # the arcs that this search has looked at
    cdef readonly int64_t depth  # the distance of the last level found

    def __init__(
        self, Run run, Csr graph, sources, bint parents=False, transpose=None, avoid=None
    ):
        self.run, self.graph, self.transpose = run, graph, transpose
        self.bags = Bags(run.threads)
        self.arcs_left = graph.m
        self._order, self._level_ends = empty(graph.n + 1, "int32"), empty(graph.n + 1, "int32")
        self.seen = zeros(graph.n // 64 + 1, "uint64")
        self.queue, self.tree = Queue(ids_of(self._order), 0, 0), Tree(words_of(self.seen), NULL)
        if parents:
            self._parents = empty(graph.n + 1, "int32")
            self.tree.parents = ids_of(self._parents)
        cdef const vertex_t* source = ids_of(sources)
        cdef int64_t i
        for i in range(len(sources)):
            visit(&self.queue, -1, source[i], _adopt, &self.tree)
        self.level_ends = ids_of(self._level_ends)
        self.level_ends[0] = self.queue.size
        if avoid is not None:
            self._avoid(bytes_of(avoid))

    cdef void _avoid(self, const uint8_t* flags) except *:
        """Mark the vertices as seen. A bottom-up step would then take them for the frontier."""
        self._avoided, self.transpose = zeros(len(self.seen), "uint64"), None
        cdef uint64_t* avoided = words_of(self._avoided)
        cdef int64_t v
        for v in range(self.graph.n):
            avoided[v >> 6] |= <uint64_t>(flags[v] != 0) << (v & 63)
        for v in range(len(self.seen)):
            avoided[v] &= ~self.tree.seen[v]
            self.tree.seen[v] |= avoided[v]

    @property
    def finished(self):
        return self.queue.expanded == self.queue.size

    @property
    def order(self):
        """The vertices found so far, level by level."""
        return self._order[:self.queue.size]

    @property
    def parents(self):
        """The parent of each vertex of `order`, and -1 for a source."""
        return self._parents[:self.queue.size]

    @property
    def distances(self):
        """The distance of each vertex of `order`."""
        result = empty(self.queue.size, "int32")
        cdef vertex_t* distance = ids_of(result)
        cdef int64_t place, level = 0
        with nogil:
            for place in range(self.queue.size):
                level += place == self.level_ends[level]
                distance[place] = <vertex_t>level
        return result

    @property
    def reached(self):
        """A flag for each vertex of the graph."""
        flags = flags_of(self.seen, self.graph.n)
        if self._avoided is not None:
            clear_flags(flags, ids_in(self._avoided))
        return flags

    def path_to(self, int64_t place):
        """The tree path from a source to `order[place]`. The search must keep parents."""
        result = empty(place + 1, "int32")
        cdef vertex_t* path = ids_of(result)
        cdef const vertex_t* order = self.queue.order
        cdef const vertex_t* parents = self.tree.parents
        cdef vertex_t wanted = order[place]
        cdef int64_t i, start = place + 1
        with nogil:
            for i in range(place, -1, -1):  # one sweep: following pointers would miss at every step
                if order[i] == wanted:
                    start -= 1
                    path[start], wanted = wanted, parents[i]
        return result[start:]

    def advance(self, levels=None, vertex_t target=-1):
        """Expand this many more levels, or all, but none after `target` is found. Returns self."""
        self.levels_left = INT64_MAX if levels is None else min(levels, INT64_MAX)
        self.target = target
        cdef int64_t end, place
        if self.packed is not None:  # while it runs, the frontier holds places instead of ids
            frontier = self.order[self.queue.expanded:]
            gather(self.run, self.packed.places, frontier, frontier)
        with nogil:
            while self._goes_on():
                end = self.queue.size
                if self._is_heavy() and self._has_reverse():
                    self.arcs_left -= self._frontier_arcs()
                    self._close_level(end, self._step_up())
                elif self._is_middling():
                    self._expand_in_batches()
                else:
                    self._close_level(end, self._expand(self.queue.expanded, end))
                if self.unpolled > POLL_STEPS:
                    self.unpolled = 0
                    self.run.poll()
            if self.packed is not None:
                for place in range(self.queue.expanded, self.queue.size):
                    self.queue.order[place] = id_at(self.packed.cell, self.queue.order[place])
        return self

    cdef inline bint _goes_on(self) noexcept nogil:
        if self.target >= 0 and has_bit(self.tree.seen, self.target):
            return False
        return self.levels_left > 0 and self.queue.expanded < self.queue.size

    cdef inline void _close_level(self, int64_t end, int64_t work) noexcept nogil:
        self.queue.expanded = end
        if self.queue.size > end:
            self.depth += 1
            self.level_ends[self.depth] = self.queue.size
            self.run.rounds += 1
        self.run.work += work
        self.work += work
        self.levels_left -= 1
        self.unpolled += work + 1

    cdef inline bint _is_middling(self) noexcept nogil:
        cdef int64_t width = self.queue.size - self.queue.expanded
        if width < BATCHED_WIDTH or width * SORTED_SHARE > self.graph.n or self.packed is not None:
            return False
        return self.run.team(width) <= MOST_READERS

    cdef int _expand_in_batches(self) except -1 nogil:
        if self.feed == NULL:
            with gil:
                self._feed = empty(sizeof(Feed), "uint8")
                self.feed = <Feed*>bytes_of(self._feed)
        cdef int readers = readers_for(self.run, &self.queue, 1), reader
        open_feed(self.feed, self.graph.arcs, &self.queue, readers, self.tree.parents != NULL)
        for reader in prange(readers, num_threads=readers, schedule="static"):
            if reader:
                assist(self.feed, reader)
            else:
                self._lead(readers)
        return 0

    cdef void _lead(self, int readers) noexcept nogil:
        """Expand levels until it is time to poll, or they get too wide or too narrow."""
        cdef int64_t end, work
        while self.unpolled < POLL_WORK and self._goes_on() and self._is_middling():
            if readers_for(self.run, &self.queue, readers) != readers or self._is_heavy():
                break
            end = self.queue.size
            work = expand_batches(self.feed, &self.queue, _adopt_all, &self.tree)
            self.arcs_left -= work
            self._close_level(end, work)
        close_feed(self.feed)

    cdef inline int64_t _expand(self, int64_t first, int64_t last) except -1 nogil:
        cdef int64_t work
        if self.packed is not None:
            return _step_packed(self.packed.cell, &self.queue, self.tree)
        if (last - first) * SORTED_SHARE > max(self.graph.n, SORTED_SHARE * SORTED_SHARE):
            with gil:
                work = self._step_sorted(first, last)
        elif last - first < self.run.grain or self.run.team(last - first) == 1:
            work = _step_alone(self.graph.arcs, &self.queue, self.tree)
        else:
            work = self._step_down(self.queue.order + first, last - first)
        self.arcs_left -= work
        return work

    cdef inline bint _is_heavy(self) noexcept nogil:
        """Whether the next level would go faster bottom-up."""
        cdef int64_t width = self.queue.size - self.queue.expanded, n = self.graph.n
        if self.transpose is None or self.packed is not None or width * SAMPLED_SHARE < n:
            return False
        cdef int64_t arcs = self._frontier_arcs()
        return arcs * ARC_SHARE > self.arcs_left and max(width * VERTEX_SHARE, 2 * arcs) > n

    cdef int64_t _frontier_arcs(self) noexcept nogil:
        cdef const vertex_t* frontier = self.queue.order + self.queue.expanded
        cdef int64_t width = self.queue.size - self.queue.expanded, i, arcs = 0
        cdef int64_t count = min(width, <int64_t>SAMPLED_VERTICES)
        for i in range(count):
            arcs += degree(self.graph.arcs, frontier[(2 * i + 1) * width // (2 * count)])
        return <int64_t>(arcs * (<double>width / count))

    cdef int _has_reverse(self) except -1 nogil:
        if self.reverse is None:
            with gil:
                self.reverse = self.transpose()
                if self.reverse is None:
                    self.transpose = None
        return self.reverse is not None

    cdef int64_t _step_sorted(self, int64_t first, int64_t last) except -1:
        members, frontier = zeros(len(self.seen), "uint64"), empty(last - first, "int32")
        cdef uint64_t* bits = words_of(members)
        cdef vertex_t* ascending = ids_of(frontier)
        cdef int64_t i, width = 0, words = len(members)
        with nogil:
            for i in range(first, last):
                set_bit(bits, self.queue.order[i])
            for i in range(words):
                while bits[i]:
                    ascending[width] = 64 * i + lowest_bit(bits[i])
                    bits[i] &= bits[i] - 1
                    width += 1
            return self._step_down(ascending, width)

    cdef int64_t _step_down(self, const vertex_t* frontier, int64_t width) except -1 nogil:
        cdef int64_t work = 0, words = self.graph.n // 64 + 1
        cdef int parts = self.run.team(width), part
        if self.marks == NULL:
            with gil:
                self._marks = zeros(self.run.threads * words, "uint64")
                self.marks = words_of(self._marks)
        self.bags.clear()
        for part in prange(parts, num_threads=parts):
            work += _find_children(
                self.graph.arcs, frontier, share(width, part, parts), share(width, part + 1, parts),
                self.tree.seen, self.marks + part * words, &self.bags.each[part],
            )
        self._commit()
        return work

    cdef int64_t _step_up(self) except -1 nogil:
        cdef int64_t work = 0, n = self.graph.n
        cdef int parts = self.run.team(n), part
        self.bags.clear()
        for part in prange(parts, num_threads=parts):
            work += _find_parents(
                self.reverse.arcs, self.tree.seen, share(n, part, parts),
                share(n, part + 1, parts), &self.bags.each[part],
            )
        self._commit()
        return work

    cdef int _commit(self) except -1 nogil:
        """Append the (parent, vertex) pairs of all bags to the queue, each vertex once."""
        cdef int64_t i
        cdef int part
        cdef Bag* bag
        cdef Queue queue = self.queue
        cdef Tree tree = self.tree
        self.bags.total()
        for part in range(self.bags.count):
            bag = &self.bags.each[part]
            for i in range(bag.size):
                visit(&queue, high_half(bag.items[i]), low_half(bag.items[i]), _adopt, &tree)
        self.queue = queue
        return 0


cdef inline int64_t _step_alone(Arcs graph, Queue* shared, Tree tree) noexcept nogil:
    cdef Queue queue = shared[0]  # a local copy lives in registers
    cdef int64_t work = expand_level(graph, &queue, _adopt, &tree)
    shared.size = queue.size
    return work


cdef inline int64_t _step_packed(const vertex_t* cells, Queue* shared, Tree tree) noexcept nogil:
    cdef Queue queue = shared[0]
    cdef int64_t place, record, arc, work = 0
    cdef vertex_t tail
    for place in range(queue.expanded, shared.size):
        record = queue.order[place]
        queue.order[place] = tail = id_at(cells, record)
        work += end_at(cells, record) - record - HEADER
        for arc in range(record + HEADER, end_at(cells, record)):
            if _adopt(&tree, queue.size, tail, id_at(cells, cells[arc])):
                queue.order[queue.size] = cells[arc]
                queue.size += 1
    shared.size = queue.size
    return work


cdef int64_t _find_children(
    Arcs graph, const vertex_t* frontier, int64_t first, int64_t last, const uint64_t* seen,
    uint64_t* marks, Bag* bag,
) noexcept nogil:
    cdef int64_t place, arc, work = 0
    cdef vertex_t tail, head
    for place in range(first, last):
        look_ahead(graph, frontier, place, last)
        tail = frontier[place]
        work += degree(graph, tail)
        for arc in range(graph.offsets[tail], graph.offsets[tail + 1]):
            head = graph.heads[arc]
            if not has_bit(marks, head):
                set_bit(marks, head)
                if not has_bit(seen, head):
                    put(bag, pack(tail, head))
    return work


cdef int64_t _find_parents(
    Arcs reverse, const uint64_t* seen, int64_t first, int64_t last, Bag* bag
) noexcept nogil:
    """A seen vertex with an arc to an unseen one is not yet expanded: it is on the frontier."""
    cdef vertex_t[2][BLOCK] unseen
    cdef int64_t count = 0, fetched, work = 0
    cdef int turn = 0
    while first < last or count:  # a block's rows arrive while the one before it is tried
        fetched, turn = count, 1 - turn
        count = _list_unseen(reverse, seen, first, min(first + BLOCK, last), unseen[turn])
        first += BLOCK
        work += _adopt_parents(reverse, seen, unseen[1 - turn], fetched, bag)
    return work


cdef inline int64_t _list_unseen(
    Arcs reverse, const uint64_t* seen, int64_t first, int64_t last, vertex_t* unseen
) noexcept nogil:
    """List those that an arc leads to, and fetch their rows. No branch could foresee which."""
    cdef int64_t v, count = 0
    for v in range(first, last):
        unseen[count] = <vertex_t>v
        count += (1 - has_bit(seen, v)) & (reverse.offsets[v + 1] > reverse.offsets[v])
    for v in range(count):
        prefetch(reverse.heads + reverse.offsets[unseen[v]])
    return count


cdef inline int64_t _adopt_parents(
    Arcs reverse, const uint64_t* seen, const vertex_t* vertices, int64_t count, Bag* bag
) noexcept nogil:
    """Most find a parent among their first few arcs, so those are all tried without a branch."""
    cdef int64_t i, arc, end, k, work = 0
    cdef unsigned int hits
    for i in range(count):
        arc, end = reverse.offsets[vertices[i]], reverse.offsets[vertices[i] + 1]
        while arc < end:
            hits = 0
            for k in range(TRIED_AT_ONCE):
                hits |= has_bit(seen, reverse.heads[min(arc + k, end - 1)]) << k
            if hits:
                put(bag, pack(reverse.heads[arc + lowest_bit(hits)], vertices[i]))
                end = arc + lowest_bit(hits) + 1
                break
            arc += TRIED_AT_ONCE
        work += end - reverse.offsets[vertices[i]]
    return work
