"""Cut a graph into pieces that fit the cache, and contract the strong components of each.

A thread grows a piece breadth first from a vertex that no thread has claimed, and copies its rows
as it goes. It then runs Tarjan's search on the copy. Each component of the piece becomes a *node*
of the contracted graph. An arc that leaves the piece is an *exit*.

Threads race for vertices, so the pieces differ from run to run. Only the running time depends on
them: `numbering.pyx` orders the components by what the graph alone decides.

Work O(n + m), with no barrier between pieces. Workspace: 8 bytes per vertex and a piece for each
thread, and the result takes up to 20 bytes per vertex and 4 per arc.
"""

cimport cython
from cython.parallel cimport prange
from libc.stdint cimport INT32_MAX, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from ..buffers import empty, room_for, zeros

from ..base cimport (
    bytes_of, draw, fetch_add64, high_half, ids_of, load64, low_half, pack, prefetch, share,
    vertex_t, words_of,
)
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport Bag, Bags, put
from ..run cimport POLL_WORK, Run
from ..search.slots cimport (
    degree_in, fetch_row, is_claimed, replace_slot, row_in, slot_of, store_slot,
)

cdef enum:
    BATCH = 64  # vertices that are expanded together: enough to hide a cache miss
    SEARCHES = 32  # that a narrow piece grows from at once, for the same reason
    SEEDS = 1024  # ids that a thread takes at once to start searches from
    # The sample is this many pieces of this many vertices and arcs, which take 1 to 4 ms.
    SAMPLES = 3
    SAMPLE_SIZE = 16384
    FINISHED = 0x7FFFFFFF  # the link of a vertex in the piece's node k is FINISHED - k
    EXIT = -1  # the one index that all exits share in `links` and `last_tail`


cdef struct Frame:  # a step of the depth-first path
    vertex_t vertex, arc, low, first_out


cdef struct Shared:
    Arcs graph
    Node* inputs  # what each vertex stands for; NULL in the original graph
    uint64_t* slots  # once claimed: ~(a worker's base + the local id), and later the node
    Contracted result
    bint alone  # whether there is only one worker
    char padding[128]
    int64_t next_seed
    int64_t filled  # (nodes, arcs) of the result in one word, so that both are reserved at once


cdef struct Worker:
    int64_t seed, last_seed
    vertex_t base
    Bag* pieces
    # The piece, with local ids. The head of an exit is the complement of the graph's id.
    vertex_t count, size, limit  # its vertices; those plus their arcs; when to stop claiming
    uint64_t* slots
    vertex_t* ids
    vertex_t* offsets
    vertex_t* heads
    # Tarjan's search. `outs` has the arcs from vertices on the stack to finished nodes and exits.
    vertex_t* links
    vertex_t* stack
    Frame* path
    vertex_t* outs
    # The piece's nodes, and their rows.
    vertex_t node_count
    Node* nodes
    vertex_t* node_offsets
    vertex_t* node_heads
    vertex_t* last_tail  # the last node with an arc to this one, which tells repeats
    char padding[128]


@cython.final
cdef class Pieces:
    """The contraction of a graph in pieces of about `limit` vertices and arcs.

    `inputs` holds a `Node` for each vertex, unless the graph is the original one.
    """

    cdef Run run
    cdef Csr graph
    cdef Shared shared
    cdef Worker* workers
    cdef Bags bags
    cdef list scratch
    cdef vertex_t limit
    cdef readonly object inputs, nodes, offsets, heads, pieces, node_of

    def __init__(self, Run run, Csr graph, int64_t limit, inputs=None):
        cdef int64_t n = graph.n, m = graph.m
        cdef int parts = min(run.team(n + m), (n + m + limit - 1) // limit), part
        self.run, self.graph, self.inputs, self.limit = run, graph, inputs, limit
        self.nodes, self.bags = empty(n * sizeof(Node), "uint8"), Bags(parts)
        self.offsets, self.heads = zeros(n + 1, "int32"), empty(m, "int32")
        self.scratch = [empty(n, "uint64"), zeros(parts * sizeof(Worker), "uint8")]
        self.shared.graph, self.shared.slots = graph.arcs, words_of(self.scratch[0])
        self.shared.alone = parts == 1
        self.shared.inputs = NULL if inputs is None else <Node*>bytes_of(inputs)
        self.shared.result = Contracted(
            <Node*>bytes_of(self.nodes), ids_of(self.offsets), ids_of(self.heads), NULL
        )
        self.workers = <Worker*>bytes_of(self.scratch[1])
        widths = empty(parts, "int32")
        cdef vertex_t* widest = ids_of(widths)
        for part in prange(parts, nogil=True, num_threads=parts):
            widest[part] = _fill_slots(
                graph.arcs, self.shared.slots, share(n, part, parts), share(n, part + 1, parts)
            )
        limit = max(limit, SAMPLE_SIZE)
        for part in range(parts):
            self._equip(part, min(limit, n), min(limit + max(widths.tolist()), m))

    cdef void _equip(self, int part, int64_t vertices, int64_t arcs) except *:
        cdef Worker* worker = self.workers + part
        worker.base, worker.pieces = part * vertices, &self.bags.each[part]
        worker.slots = <uint64_t*>self._room(vertices, sizeof(uint64_t))
        worker.path = <Frame*>self._room(vertices, sizeof(Frame))
        worker.nodes = <Node*>self._room(vertices, sizeof(Node))
        worker.ids, worker.offsets = self._ids(vertices), self._ids(vertices + 1)
        worker.links, worker.stack = self._ids(vertices + 1) + 1, self._ids(vertices)
        worker.node_offsets, worker.last_tail = self._ids(vertices + 1), self._ids(vertices + 1) + 1
        worker.heads, worker.outs = self._ids(arcs + 2), self._ids(arcs + 1)
        worker.node_heads = self._ids(arcs + 1)

    cdef uint8_t* _room(self, int64_t count, int64_t item_size) except NULL:
        room = room_for(count * item_size, "uint8")
        self.scratch.append(room)
        return bytes_of(room)

    cdef vertex_t* _ids(self, int64_t count) except NULL:
        return <vertex_t*>self._room(count, sizeof(vertex_t))

    def sample(self):
        """Contract a few small pieces, and return the share of their size that would be left.

        One thread does this before any other has started, so the figure is always the same.
        """
        cdef Worker* worker = self.workers
        cdef int64_t size = 0, left = 0
        cdef int i
        for i in range(SAMPLES):
            worker.seed, worker.last_seed = draw(0, i) % self.graph.n, self.graph.n
            if not _contract_piece(&self.shared, worker, SAMPLE_SIZE, 1):
                break
            size += worker.size
            left += worker.node_count + worker.node_offsets[worker.node_count]
        worker.seed = worker.last_seed = self.shared.next_seed = 0
        return left / <double>max(size, 1)

    def contract(self):
        """Contract all the rest, and fill in `node_of`. Returns self."""
        cdef int parts = self.bags.count, part, unfinished = 1
        with nogil:
            while unfinished:
                unfinished = 0
                for part in prange(parts, num_threads=parts):
                    unfinished += _contract_some(&self.shared, self.workers + part, self.limit)
                self.run.poll()
        self.pieces = self.bags.to_array()
        del self.scratch[1:]
        self.nodes = self.nodes[:high_half(self.shared.filled) * sizeof(Node)]
        self.heads = self.heads[:low_half(self.shared.filled)]
        self.node_of = empty(self.graph.n, "int32")
        cdef vertex_t* node_of = ids_of(self.node_of)
        cdef int64_t v
        for v in prange(self.graph.n, nogil=True, num_threads=parts, schedule="static"):
            node_of[v] = low_half(self.shared.slots[v])
        self.scratch = self.graph = None
        return self


cdef vertex_t _fill_slots(Arcs graph, uint64_t* slots, int64_t first, int64_t last) noexcept nogil:
    """Returns the greatest degree."""
    cdef int64_t v, widest = 0
    for v in range(first, last):
        slots[v] = slot_of(graph, v)
        widest = max(widest, degree(graph, v))
    return <vertex_t>widest


cdef bint _contract_some(Shared* shared, Worker* worker, vertex_t limit) noexcept nogil:
    """Go on until it is time to poll. Returns whether there may be more."""
    for _ in range(POLL_WORK // limit + 1):
        if not _contract_piece(shared, worker, limit, SEARCHES):
            return False
    return True


cdef bint _contract_piece(
    Shared* shared, Worker* worker, vertex_t limit, int searches
) noexcept nogil:
    """Returns whether any vertex was left to make a piece of."""
    cdef vertex_t v
    worker.count = worker.size = worker.node_count = 0
    worker.limit = limit
    _grow(shared, worker, searches)
    if worker.count == 0:
        return False
    memset(worker.links, 0, worker.count * sizeof(vertex_t))
    worker.links[EXIT], worker.node_offsets[0] = FINISHED, 0
    for v in range(worker.count):
        if worker.links[v] == 0:
            _search(shared, worker, v)
    _publish(shared, worker)
    return True


cdef void _grow(Shared* shared, Worker* worker, int searches) noexcept nogil:
    """Claim vertices up to the limit, and copy their rows.

    One ball has the fewest exits, but a narrow frontier waits for memory at every step. So the
    longer the frontier stays narrow, the more searches run beside it, up to `searches`.
    """
    cdef vertex_t done = 0, stop, least_width, narrow_steps = 0
    worker.offsets[0] = 0
    while True:
        narrow_steps = 0 if worker.count - done > 2 * BATCH else narrow_steps + 1
        least_width = min((narrow_steps + 1) // 2, searches)
        while worker.count - done < least_width and _start_search(shared, worker):
            pass
        if done == worker.count:
            return
        stop = min(worker.count, done + BATCH)
        _copy_rows(shared, worker, done, stop)
        _claim_heads(shared, worker, worker.offsets[done], worker.offsets[stop])
        done = stop


cdef inline bint _start_search(Shared* shared, Worker* worker) noexcept nogil:
    """Claim the next free vertex, if there is one and the piece has room for it."""
    cdef int64_t n = shared.graph.n
    cdef uint64_t slot
    while worker.size < worker.limit:
        if worker.seed == worker.last_seed:
            worker.seed = min(fetch_add64(&shared.next_seed, SEEDS), n)
            worker.last_seed = min(worker.seed + SEEDS, n)
            if worker.seed == n:
                return False
        slot = load64(shared.slots + worker.seed)
        worker.seed += 1
        if not is_claimed(slot) and _claim(shared, worker, worker.seed - 1, slot):
            return True
    return False


cdef inline bint _claim(Shared* shared, Worker* worker, vertex_t v, uint64_t slot) noexcept nogil:
    cdef uint32_t claim = ~(worker.base + worker.count)
    if shared.alone:  # which saves a sixth of the time
        shared.slots[v] = claim
    elif not replace_slot(shared.slots + v, slot, claim):
        return False
    fetch_row(shared.graph, slot)
    worker.ids[worker.count], worker.slots[worker.count] = v, slot
    worker.count += 1
    worker.size += 1 + degree_in(slot)
    return True


cdef inline void _copy_rows(
    const Shared* shared, Worker* worker, vertex_t first, vertex_t last
) noexcept nogil:
    cdef vertex_t v, k, arc = worker.offsets[first]
    cdef vertex_t[2] pair
    cdef const vertex_t* row
    for v in range(first, last):
        row = row_in(shared.graph, worker.slots[v], pair)
        for k in range(degree_in(worker.slots[v])):
            prefetch(shared.slots + row[k])
            worker.heads[arc] = row[k]
            arc += 1
        worker.offsets[v + 1] = arc


cdef inline void _claim_heads(
    Shared* shared, Worker* worker, vertex_t first, vertex_t last
) noexcept nogil:
    """Claim the free heads of these arcs, and give those within the piece their local ids."""
    cdef vertex_t arc, head
    cdef uint32_t local
    cdef uint64_t slot
    for arc in range(first, last):
        head = worker.heads[arc]
        slot = load64(shared.slots + head)
        if is_claimed(slot):
            local = <uint32_t>~low_half(slot) - <uint32_t>worker.base
            worker.heads[arc] = <vertex_t>local if local < <uint32_t>worker.count else ~head
        elif worker.size < worker.limit and _claim(shared, worker, head, slot):
            worker.heads[arc] = worker.count - 1
        else:
            worker.heads[arc] = ~head


cdef inline void _search(Shared* shared, Worker* worker, vertex_t v) noexcept nogil:
    """Tarjan's search from v. An unfinished vertex's link is its position on the stack, from 1."""
    cdef const vertex_t* offsets = worker.offsets
    cdef const vertex_t* heads = worker.heads
    cdef vertex_t* links = worker.links
    cdef vertex_t* outs = worker.outs
    cdef vertex_t count = worker.count, depth = 0, waiting = 0, out = 0
    cdef vertex_t low, arc, end, first_out, head = 0, link
    cdef Frame frame
    while True:
        worker.stack[waiting] = v
        waiting += 1
        links[v] = low = waiting
        arc, end, first_out = offsets[v], offsets[v + 1], out
        while True:
            while arc < end:
                head = heads[arc]
                link = links[max(head, <vertex_t>EXIT)]
                if link == 0:
                    break
                low = min(low, link)
                outs[out] = min(head, 0) + (FINISHED - link)
                out += link > count
                arc += 1
            if arc < end:
                break
            if low == links[v]:
                _add_node(shared, worker, low - 1, waiting)
                _add_row(worker, first_out, out)
                waiting, out = low - 1, first_out
            if depth == 0:
                return
            depth -= 1
            frame = worker.path[depth]  # its arc is looked at again, now that the head is visited
            v, arc, low, first_out = frame.vertex, frame.arc, min(low, frame.low), frame.first_out
            end = offsets[v + 1]
        worker.path[depth] = Frame(v, arc, low, first_out)
        depth += 1
        v = head


cdef inline void _add_node(
    Shared* shared, Worker* worker, vertex_t first, vertex_t last
) noexcept nogil:
    """Make one node of this part of the stack."""
    cdef Node node = Node(INT32_MAX, 0, 1)
    cdef Node* member
    cdef vertex_t i, v
    for i in range(first, last):
        v = worker.stack[i]
        worker.links[v] = FINISHED - worker.node_count
        if shared.inputs == NULL:
            node.leader = min(node.leader, worker.ids[v])
            continue
        member = shared.inputs + worker.ids[v]
        node.leader, node.height = min(node.leader, member.leader), max(node.height, member.height)
        if last - first == 1:
            node.length = member.length
        else:
            member.length = 0
    worker.nodes[worker.node_count] = node
    worker.last_tail[worker.node_count] = -1


cdef inline void _add_row(Worker* worker, vertex_t first, vertex_t last) noexcept nogil:
    """Give the new node these `outs` for its arcs, with each node of the piece only once."""
    cdef vertex_t i, head, node = worker.node_count, arc = worker.node_offsets[node]
    for i in range(first, last):
        worker.node_heads[arc] = head = worker.outs[i]
        arc += (head < 0) | (worker.last_tail[max(head, <vertex_t>EXIT)] != node)
        worker.last_tail[max(head, <vertex_t>EXIT)] = node
    worker.node_offsets[node + 1] = arc
    worker.node_count += 1


cdef void _publish(Shared* shared, Worker* worker) noexcept nogil:
    """Append the piece's nodes to the result, and write the node of each vertex into its slot."""
    cdef vertex_t i, head, nodes = worker.node_count, arcs = worker.node_offsets[nodes]
    cdef uint64_t start = fetch_add64(&shared.filled, pack(nodes, arcs))
    cdef vertex_t first_node = high_half(start), first_arc = low_half(start)
    cdef Contracted result = shared.result
    memcpy(result.nodes + first_node, worker.nodes, nodes * sizeof(Node))
    for i in range(1, nodes + 1):
        result.offsets[first_node + i] = first_arc + worker.node_offsets[i]
    for i in range(arcs):
        head = worker.node_heads[i]
        result.heads[first_arc + i] = head if head < 0 else first_node + head
    for i in range(worker.count):
        if i + BATCH < worker.count:
            prefetch(shared.slots + worker.ids[i + BATCH])
        store_slot(shared.slots + worker.ids[i], first_node + (FINISHED - worker.links[i]))
    put(worker.pieces, pack(first_node, first_node + nodes))
