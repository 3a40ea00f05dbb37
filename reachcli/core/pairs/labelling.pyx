"""Pruned path labelling (Yano, Akiba, Iwata and Yoshida), behind the masks of the supports.

Take disjoint paths one by one; their vertices and the supports are the hubs. A vertex's out-label
gets the first position on the path that it reaches, and its in-label the last position that reaches
it, unless an earlier hub lies between. So if a hub lies on any walk from u to v, then the masks
prove the pair, or the labels hold one path with u's position no later than v's. That stays true
when the budget ends the labelling early.

Paths are chosen differently from the paper: each grows from the next pivot, greedily along
weights that are computed once. A path then splits its region at a random point, where a heaviest
path would peel the side of the last one, and choosing costs O(n + m) in all.

A visit waits for memory far longer than it computes, so all that it needs of a vertex, the start of
its label included, lies on one cache line.

Work O(arcs of a vertex + length of its label) for each entry. The two directions run in parallel.
Workspace: about 150 bytes per vertex, and 64 for every 7 entries beyond a label's first 4.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from ..buffers import empty, zeros

from ..base cimport (
    address, bytes_of, high_half, ids_of, low_half, pack, prefetch, vertex_t, words_of,
)
from ..csr cimport Arcs, Csr, degree
from ..run cimport POLL_STEPS, Run
from .dag cimport Masks
from .lookup cimport row_of

cdef enum:
    # These make a node and a chunk fill one cache line each.
    NODE_HEADS = 2
    NODE_ENTRIES = 4
    CHUNK_ENTRIES = 7
    # Vertices between fetching a node and using it.
    AHEAD = 4

# Added to the positions in a `Direction.positions`, where 0 then stands for none.
cdef int64_t BIAS = 1LL << 31


# An entry is (path, position). Paths count from 1, so an entry of zeros matches nothing, and loops
# can run over the unused ones without a branch.
cdef struct Chunk:
    uint64_t older  # 0 ends the list
    uint64_t entries[CHUNK_ENTRIES]


cdef union Row:
    vertex_t heads[NODE_HEADS]
    int64_t first_arc  # if they do not fit


cdef struct Node:
    uint64_t mask  # the supports on the side that the searches come from
    Row row
    uint32_t degree, length  # of the row, and of the label
    uint32_t newest  # the head of the list of chunks that continue the label
    float heaviest  # the weight of the heaviest path from here
    uint64_t entries[NODE_ENTRIES]


# One direction: searches along the arcs write in-labels, and those against them out-labels. An
# out-label's positions are negated until the end, so that both test whether a sum is 0 or more.
cdef struct Direction:
    Arcs graph
    int sign
    Node* nodes
    Chunk* chunks
    uint8_t* closed  # by vertex: it is a hub, or the searches of this path have found it
    vertex_t* queue
    uint32_t* positions  # by path: the opposite label of the vertex that the search started from
    int64_t used, entries, work
    char padding[64]  # keeps the two threads off one cache line


cdef class Labelling:
    """The state of a labelling. `cover` adds paths, and `labels` packs what they gave."""

    cdef Run run
    cdef object memory
    cdef uint8_t* free
    cdef Direction sides[2]
    cdef vertex_t* path
    cdef int32_t paths
    cdef int64_t n, own_entries

    def __init__(self, Run run, Csr dag, Csr transposed, weights, supports, masks, int64_t room):
        """`room` is the most that `cover` will be given for `max_entries`."""
        cdef int64_t n = dag.n
        # The last path may add n entries too many, and each label may end in a partial chunk.
        cdef int64_t chunks = (room + n) // CHUNK_ENTRIES + n + 2
        cdef int turn, _team = min(run.team(n), 2)
        cdef Direction* sides = self.sides
        self.run, self.n = run, n
        # One block gets huge pages even on a small graph. Those that stay untouched cost nothing.
        self.memory = dag, transposed, zeros(2 * (64 * chunks + 76 * n) + 1024, "uint8")
        self.free = bytes_of(self.memory[2])
        self.path = <vertex_t*>self._take(n * sizeof(vertex_t))
        for turn in range(2):
            sides[turn].graph = transposed.arcs if turn else dag.arcs
            sides[turn].sign, sides[turn].used = 1 - 2 * turn, 1
            sides[turn].closed = self._take(n)
            sides[turn].queue = <vertex_t*>self._take((n + 1) * sizeof(vertex_t))
            sides[turn].positions = <uint32_t*>self._take((n + 1) * sizeof(uint32_t))
            sides[turn].nodes = <Node*>self._take(n * sizeof(Node))
        for turn in range(2):
            sides[turn].chunks = <Chunk*>self._take(chunks * sizeof(Chunk))
        cdef const float* weight = <float*>address(weights, 4)
        cdef const Masks* mask = <Masks*>words_of(masks)
        for turn in prange(2, nogil=True, num_threads=_team):
            _fill_nodes(sides + turn, weight, mask)
        for support in supports.tolist():
            self._make_hub(support)

    cdef uint8_t* _take(self, int64_t size) noexcept:
        """The next part of the memory, which starts on a cache line."""
        cdef uint8_t* start = <uint8_t*>((<size_t>self.free + 63) // 64 * 64)
        self.free = start + size
        return start

    cdef inline void _make_hub(self, vertex_t v) noexcept nogil:
        self.sides[0].closed[v] = self.sides[1].closed[v] = True

    def cover(self, pivots, int64_t max_entries, int64_t max_work):
        """Label a path through each pivot that is no hub yet, until a total is reached."""
        cdef const vertex_t* pivot = ids_of(pivots)
        cdef Direction* sides = self.sides
        cdef int64_t i, length, count = len(pivots), last_work = 0, polled = 0
        cdef int64_t work = sides[0].work + sides[1].work, work_before = work
        cdef int turn
        with nogil:
            for i in range(count):
                if i + 2 * AHEAD < count and not sides[0].closed[pivot[i + 2 * AHEAD]]:
                    prefetch(sides[0].nodes + pivot[i + 2 * AHEAD])
                    prefetch(sides[1].nodes + pivot[i + 2 * AHEAD])
                if i + AHEAD < count and not sides[0].closed[pivot[i + AHEAD]]:
                    _fetch_rest(sides, pivot[i + AHEAD])
                    _fetch_rest(sides + 1, pivot[i + AHEAD])
                if sides[0].closed[pivot[i]]:
                    continue
                if sides[0].entries + sides[1].entries >= max_entries or work >= max_work:
                    break
                length = self._grow_path(pivot[i])
                if length == 1:  # all its neighbours are hubs, so no label needs it
                    continue
                self.paths += 1
                if self.run.team(last_work) == 1:  # the best guess at this path's work
                    _label(sides, sides + 1, self.paths, self.path, length)
                    _label(sides + 1, sides, self.paths, self.path, length)
                else:
                    for turn in prange(2, num_threads=2):
                        _label(sides + turn, sides + 1 - turn, self.paths, self.path, length)
                self._label_path(length)
                last_work = sides[0].work + sides[1].work - work
                work += last_work
                if work + i - polled > POLL_STEPS:
                    polled = work + i
                    self.run.poll()
        self.run.work += work - work_before

    cdef int64_t _grow_path(self, vertex_t pivot) noexcept nogil:
        """Fill `path` with new hubs around the pivot, and return its length."""
        cdef int64_t i, length = 0
        cdef vertex_t v = pivot
        while v >= 0:
            self.path[length] = v
            length += 1
            prefetch(self.sides[0].nodes + v)
            v = _heaviest_neighbour(&self.sides[1], v)
        for i in range(length // 2):
            self.path[i], self.path[length - 1 - i] = self.path[length - 1 - i], self.path[i]
        v = _heaviest_neighbour(&self.sides[0], pivot)
        while v >= 0:
            self.path[length] = v
            length += 1
            prefetch(self.sides[1].nodes + v)
            v = _heaviest_neighbour(&self.sides[0], v)
        for i in range(length):
            self._make_hub(self.path[i])
            _fetch_rest(&self.sides[0], self.path[i])
            _fetch_rest(&self.sides[1], self.path[i])
        return length

    cdef void _label_path(self, int64_t length) noexcept nogil:
        """Give the new hubs their own positions.

        The path ends only where hubs surround it. So no search finds anything before its first
        vertex or after its last, and those two need no entry on that side.
        """
        cdef int64_t position
        for position in range(1, length):
            _append(&self.sides[0], self.path[position], pack(self.paths, position))
            _append(&self.sides[1], self.path[position - 1], pack(self.paths, 1 - position))
        self.own_entries += 2 * (length - 1)

    def labels(self):
        """(rows, entries) for `HubLabels`."""
        cdef int64_t v, end = 0
        cdef int64_t count = self.sides[0].entries + self.sides[1].entries + self.own_entries
        rows, entries = empty(2 * self.n + 1, "uint64"), empty(count + NODE_ENTRIES, "uint64")
        cdef uint64_t* row = words_of(rows)
        cdef uint64_t* entry = words_of(entries)
        with nogil:
            for v in range(self.n):
                end = _copy(&self.sides[1], v, row + 2 * v, entry, end)
                end = _copy(&self.sides[0], v, row + 2 * v + 1, entry, end)
            row[2 * self.n] = end
        return rows, entries[:count]

    def hub_flags(self):
        flags = np.empty(self.n, np.bool_)
        memcpy(bytes_of(flags), self.sides[0].closed, self.n)
        return flags


cdef void _fill_nodes(Direction* side, const float* weights, const Masks* masks) noexcept nogil:
    """Heads go first. The queue serves as a dense copy of `heaviest`."""
    cdef Arcs graph = side.graph
    cdef float* heaviest = <float*>side.queue
    cdef int64_t step, v, arc, first
    cdef float best
    cdef Node* node
    for step in range(graph.n):
        v = graph.n - 1 - step if side.sign > 0 else step
        node, first, best = side.nodes + v, graph.offsets[v], 0
        node.mask = masks[v].above if side.sign > 0 else masks[v].below
        node.degree = degree(graph, v)
        for arc in range(first, first + node.degree):
            best = max(best, heaviest[graph.heads[arc]])
        node.heaviest = heaviest[v] = best + weights[v]
        if 0 < node.degree <= NODE_HEADS:
            node.row.heads[0] = graph.heads[first]
            node.row.heads[1] = graph.heads[first + node.degree - 1]
        else:
            node.row.first_arc = first


cdef inline const vertex_t* _heads(const Direction* side, const Node* node) noexcept nogil:
    if node.degree <= NODE_HEADS:
        return <const vertex_t*>node.row.heads
    return side.graph.heads + node.row.first_arc


cdef inline void _fetch_rest(const Direction* side, vertex_t v) noexcept nogil:
    """Fetch what does not fit the node."""
    prefetch(_heads(side, side.nodes + v))
    prefetch(side.chunks + side.nodes[v].newest)


cdef inline int64_t _open_heads(
    const Direction* side, const Node* node, vertex_t* found, const bint close
) noexcept nogil:
    """List the heads that are not closed, without a branch on that. Returns their number."""
    cdef const vertex_t* heads = _heads(side, node)
    cdef uint8_t* closed = side.closed
    cdef int64_t i, count = 0, size = node.degree
    cdef vertex_t head
    for i in range(size):
        found[count] = head = heads[i]
        count += 1 - closed[head]
        if close:
            closed[head] = True
    return count


cdef inline vertex_t _heaviest_neighbour(const Direction* side, vertex_t v) noexcept nogil:
    """The neighbour that is no hub and starts the heaviest path, or -1."""
    cdef int64_t i, count = _open_heads(side, side.nodes + v, side.queue, False)
    cdef vertex_t best = side.queue[0] if count else -1
    for i in range(1, count):
        if side.nodes[side.queue[i]].heaviest > side.nodes[best].heaviest:
            best = side.queue[i]
    return best


cdef void _label(
    Direction* shared, const Direction* opposite, int32_t number, const vertex_t* path,
    int64_t length,
) noexcept nogil:
    """Search from each position of a path, the far end first, so that no vertex is seen twice.

    Of the opposite side this reads only the labels of hubs, which that side no longer writes.
    """
    cdef Direction side = shared[0]  # a local copy lives in registers
    cdef int64_t step, position, front = 0, size = 0
    cdef const Node* start
    cdef vertex_t v
    for step in range(1, min(length, AHEAD + 1)):
        _fetch_heads(&side, path[_position(side.sign, step, length)], 0)
    for step in range(1, length):  # the far end has only hubs for neighbours
        if step + AHEAD < length:
            _fetch_heads(&side, path[_position(side.sign, step + AHEAD, length)], size)
        position = _position(side.sign, step, length)
        size = _expand(&side, path[position], size)
        if front == size:
            continue
        start = opposite.nodes + path[position]
        _spread(side.positions, opposite, start, True)
        while front < size:
            _fetch_rest(&side, side.queue[min(front + AHEAD, size - 1)])
            v = side.queue[front]
            front += 1
            if not (side.nodes[v].mask & start.mask or _is_covered(&side, side.nodes + v)):
                _append(&side, v, pack(number, side.sign * position))
                side.entries += 1
                size = _expand(&side, v, size)
        _spread(side.positions, opposite, start, False)
    for front in range(size):
        side.closed[side.queue[front]] = False
    shared.used, shared.entries, shared.work = side.used, side.entries, side.work


cdef inline int64_t _position(int sign, int64_t step, int64_t length) noexcept nogil:
    return length - 1 - step if sign > 0 else step


cdef inline void _fetch_heads(const Direction* side, vertex_t v, int64_t size) noexcept nogil:
    """Fetch the nodes that a search from v will start with. The queue's end serves as scratch."""
    cdef int64_t i, count = _open_heads(side, side.nodes + v, side.queue + size, False)
    for i in range(size, size + count):
        prefetch(side.nodes + side.queue[i])


cdef inline int64_t _expand(Direction* side, vertex_t v, int64_t size) noexcept nogil:
    """Queue the heads that are new to this path's searches, and return the queue's new size."""
    cdef int64_t i, end = size + _open_heads(side, side.nodes + v, side.queue + size, True)
    side.work += side.nodes[v].degree
    for i in range(size, end):
        prefetch(side.nodes + side.queue[i])
    return end


cdef inline void _spread(
    uint32_t* positions, const Direction* side, const Node* node, const bint on
) noexcept nogil:
    """Write a label into the table of positions, or wipe it from there."""
    cdef uint64_t chunk = node.newest
    cdef const uint64_t* entries = &node.entries[0]
    cdef int i
    for i in range(NODE_ENTRIES):
        positions[high_half(entries[i])] = BIAS + low_half(entries[i]) if on else 0
    while chunk:
        entries, chunk = &side.chunks[chunk].entries[0], side.chunks[chunk].older
        for i in range(CHUNK_ENTRIES):
            positions[high_half(entries[i])] = BIAS + low_half(entries[i]) if on else 0
    positions[0] = 0


cdef inline bint _any_matches(
    const uint32_t* positions, const uint64_t* entries, const int count
) noexcept nogil:
    cdef int64_t best = 0
    cdef int i
    for i in range(count):
        best = max(best, <int64_t>positions[high_half(entries[i])] + low_half(entries[i]))
    return best >= BIAS


cdef inline bint _is_covered(const Direction* side, const Node* node) noexcept nogil:
    """Whether an earlier path lies between the start of the search and this vertex."""
    cdef uint64_t chunk = node.newest
    if _any_matches(side.positions, node.entries, NODE_ENTRIES):
        return True
    while chunk:
        prefetch(side.chunks + side.chunks[chunk].older)
        if _any_matches(side.positions, side.chunks[chunk].entries, CHUNK_ENTRIES):
            return True
        chunk = side.chunks[chunk].older
    return False


cdef inline void _append(Direction* side, vertex_t v, uint64_t entry) noexcept nogil:
    cdef Node* node = side.nodes + v
    cdef uint32_t index = node.length
    node.length += 1
    if index < NODE_ENTRIES:
        node.entries[index] = entry
        return
    index = (index - NODE_ENTRIES) % CHUNK_ENTRIES
    if index == 0:
        side.chunks[side.used].older, node.newest = node.newest, side.used
        side.used += 1
    side.chunks[node.newest].entries[index] = entry


cdef inline int64_t _copy(
    const Direction* side, int64_t v, uint64_t* row, uint64_t* entries, int64_t start
) noexcept nogil:
    """Write v's label from `start` on, so that its paths ascend. Returns where it ends."""
    cdef const Node* node = side.nodes + v
    cdef uint64_t* label = entries + start
    cdef uint64_t chunk = node.newest
    cdef int64_t i, size, left = node.length
    if v + 4 * AHEAD < side.graph.n:
        prefetch(side.chunks + node[4 * AHEAD].newest)
        prefetch(side.chunks + side.chunks[node[2 * AHEAD].newest].older)
    for i in range(NODE_ENTRIES):
        label[i] = _final(node.entries[i], side.sign)
    while chunk:
        size = (left - NODE_ENTRIES - 1) % CHUNK_ENTRIES + 1
        left -= size
        for i in range(size):
            label[left + i] = _final(side.chunks[chunk].entries[i], side.sign)
        chunk = side.chunks[chunk].older
    row[0] = row_of(entries, start, start + node.length)
    return start + node.length


cdef inline uint64_t _final(uint64_t entry, int sign) noexcept nogil:
    return pack(high_half(entry), sign * low_half(entry))
