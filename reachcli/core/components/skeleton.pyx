"""The skeleton of contracted pieces: the nodes that may still lie on a cycle through several.

Such a cycle enters a piece and leaves it again. So a node is a whole component, and is left out,
if it reaches no exit or if no arc from another piece reaches it. A chain of nodes with no branch
lies on a cycle as a whole or not at all, and becomes one vertex of the skeleton.

The *height* of a component is the number of components on the longest path that starts with it.
A node that reaches no exit gets its height at once, and the others once the skeleton is solved.

Work O(n + m) for the contracted graph, in a few passes that share out the pieces.
"""

cimport cython
from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t

from .. import csr
from ..buffers import empty, zeros

from ..base cimport (
    bytes_of, fetch_add32, high_half, ids_of, low_half, offsets_of, prefetch, share, vertex_t,
    words_of,
)
from ..csr cimport Csr
from ..run cimport Run
from .pieces cimport Contracted, Node

cdef extern from "shim.h" nogil:
    void store_state "reach_store"(uint8_t* state, uint8_t value)

cdef enum:  # the states of a node
    UNREACHED = 0  # no arc from another piece reaches it
    CHAINED = 1  # it continues the chain of its only tail in the skeleton
    KEPT = 2  # it starts a vertex of the skeleton
    SETTLED = 3  # its leader and height are final

cdef enum:
    AHEAD = 32  # arcs between asking for an exit's node and using it

ctypedef void (*Step)(Skeleton skeleton, vertex_t first, vertex_t last) noexcept nogil


@cython.final
cdef class Skeleton:
    """`graph` is the skeleton of some `Pieces`, and `nodes` has a `Node` for each vertex."""

    cdef Run run
    cdef object pieces, _states, _vertices
    cdef Contracted whole
    cdef int64_t piece_count
    cdef int team
    cdef uint8_t* states
    cdef vertex_t* vertex_of  # of a kept or chained node
    cdef vertex_t count
    cdef Node* vertices
    cdef int64_t* offsets
    cdef vertex_t* heads
    cdef public Csr graph
    cdef readonly object nodes

    def __init__(self, Run run, pieces):
        cdef int64_t n = len(pieces.nodes) // sizeof(Node)
        self.run, self.pieces, self.piece_count = run, pieces, len(pieces.pieces)
        self.team = max(1, min(run.team(n + len(pieces.heads)), self.piece_count))
        self.whole = Contracted(
            <Node*>bytes_of(pieces.nodes), ids_of(pieces.offsets), ids_of(pieces.heads),
            words_of(pieces.pieces),
        )
        self._states, self._vertices = zeros(n, "uint8"), empty(n, "int32")
        self.states, self.vertex_of = bytes_of(self._states), ids_of(self._vertices)
        self._follow_exits(ids_of(pieces.node_of), len(pieces.heads))
        self._for_each_piece(_choose)
        self.nodes = empty(self.count * sizeof(Node), "uint8")
        offsets = zeros(self.count + 1, "int64")
        self.vertices, self.offsets = <Node*>bytes_of(self.nodes), offsets_of(offsets)
        self._for_each_piece(_describe)
        csr.add_up(run, offsets)
        heads = empty(self.offsets[self.count], "int32")
        self.heads = ids_of(heads)
        self._for_each_piece(_copy_rows)
        self.graph = Csr(offsets, heads)

    def settle(self):
        """Once `nodes` is final, make the nodes of the pieces final, and then their inputs."""
        self._for_each_piece(_take_over)
        self._for_each_piece(_settle_rest)
        if self.pieces.inputs is None:
            return
        cdef Node* inputs = <Node*>bytes_of(self.pieces.inputs)
        cdef const vertex_t* node_of = ids_of(self.pieces.node_of)
        cdef int64_t v, n = len(self.pieces.node_of)
        cdef Node node
        for v in prange(n, nogil=True, num_threads=self.team, schedule="static"):
            node = self.whole.nodes[node_of[v]]
            inputs[v] = Node(node.leader, node.height, inputs[v].length if node.length else 0)

    cdef void _follow_exits(self, const vertex_t* node_of, int64_t arcs) noexcept:
        cdef int part
        for part in prange(self.team, nogil=True, num_threads=self.team):
            _follow(self, node_of, share(arcs, part, self.team), share(arcs, part + 1, self.team))

    cdef int _for_each_piece(self, Step step) except -1:
        cdef int64_t i
        for i in prange(self.piece_count, nogil=True, num_threads=self.team, schedule="dynamic"):
            step(self, high_half(self.whole.pieces[i]), low_half(self.whole.pieces[i]))
        return self.run.poll()


cdef void _follow(
    Skeleton skeleton, const vertex_t* node_of, int64_t first, int64_t last
) noexcept nogil:
    """Lead each exit among these arcs to the node of its head, and keep that node."""
    cdef vertex_t* heads = skeleton.whole.heads
    cdef int64_t arc
    for arc in range(first, last):
        prefetch(node_of + max(~heads[min(arc + AHEAD, last - 1)], 0))
        if heads[arc] < 0:
            heads[arc] = node_of[~heads[arc]]
            store_state(skeleton.states + heads[arc], KEPT)


cdef inline void _settle(Contracted whole, vertex_t node) noexcept nogil:
    """Give a node that shares no cycle its height. Its heads must have theirs."""
    cdef vertex_t arc, height = whole.nodes[node].height
    for arc in range(whole.offsets[node], whole.offsets[node + 1]):
        height = max(height, whole.nodes[whole.heads[arc]].height)
    whole.nodes[node].height = height + whole.nodes[node].length


cdef inline bint _in_skeleton(uint8_t state) noexcept nogil:
    return state == KEPT or state == CHAINED


cdef void _choose(Skeleton skeleton, vertex_t first, vertex_t last) noexcept nogil:
    """Settle the nodes that reach no exit. Then, tails first, number those that are reached."""
    cdef Contracted whole = skeleton.whole
    cdef uint8_t* states = skeleton.states
    cdef vertex_t* vertex_of = skeleton.vertex_of
    cdef vertex_t node, arc, end, head, count = 0
    cdef bint leads_on
    for node in range(first, last):
        for arc in range(whole.offsets[node], whole.offsets[node + 1]):
            if not first <= whole.heads[arc] < last or states[whole.heads[arc]] != SETTLED:
                break
        else:
            _settle(whole, node)
            states[node] = SETTLED
    for node in range(last - 1, first - 1, -1):
        if not _in_skeleton(states[node]):
            continue
        if states[node] == KEPT:
            vertex_of[node] = count
            count += 1
        arc, end = whole.offsets[node], whole.offsets[node + 1]
        leads_on = end - arc == 1 and whole.nodes[node].height == 0
        for arc in range(arc, end):
            head = whole.heads[arc]
            if first <= head < last and states[head] != SETTLED:
                states[head] = CHAINED if leads_on and states[head] == UNREACHED else KEPT
                vertex_of[head] = vertex_of[node]
    cdef vertex_t start = fetch_add32(&skeleton.count, count)
    for node in range(first, last):
        if _in_skeleton(states[node]):
            vertex_of[node] += start


cdef void _describe(Skeleton skeleton, vertex_t first, vertex_t last) noexcept nogil:
    """Sum up each chain, and count its arcs. An arc to a settled node only leaves a height."""
    cdef Contracted whole = skeleton.whole
    cdef vertex_t node, arc, head, arcs
    cdef Node own
    cdef Node* chain
    for node in range(last - 1, first - 1, -1):
        if not _in_skeleton(skeleton.states[node]):
            continue
        own, arcs, chain = whole.nodes[node], 0, skeleton.vertices + skeleton.vertex_of[node]
        for arc in range(whole.offsets[node], whole.offsets[node + 1]):
            head = whole.heads[arc]
            arcs += skeleton.states[head] == KEPT
            if skeleton.states[head] == SETTLED:
                own.height = max(own.height, whole.nodes[head].height)
        if skeleton.states[node] == CHAINED:
            own.leader, own.length = min(own.leader, chain.leader), own.length + chain.length
        chain[0] = own
        skeleton.offsets[skeleton.vertex_of[node] + 1] = arcs  # the chain's last node has them all


cdef void _copy_rows(Skeleton skeleton, vertex_t first, vertex_t last) noexcept nogil:
    cdef Contracted whole = skeleton.whole
    cdef vertex_t node, arc
    cdef vertex_t* row
    for node in range(first, last):
        if not _in_skeleton(skeleton.states[node]):
            continue
        row = skeleton.heads + skeleton.offsets[skeleton.vertex_of[node]]
        for arc in range(whole.offsets[node], whole.offsets[node + 1]):
            if skeleton.states[whole.heads[arc]] == KEPT:
                row[0] = skeleton.vertex_of[whole.heads[arc]]
                row += 1


cdef void _take_over(Skeleton skeleton, vertex_t first, vertex_t last) noexcept nogil:
    """Settle all nodes on cycles of the skeleton, and the first node of every other chain."""
    cdef vertex_t node
    cdef Node solved
    for node in range(first, last):
        if not _in_skeleton(skeleton.states[node]):
            continue
        solved = skeleton.vertices[skeleton.vertex_of[node]]
        if solved.length == 0:
            skeleton.whole.nodes[node], skeleton.states[node] = solved, SETTLED
        elif skeleton.states[node] == KEPT:
            skeleton.whole.nodes[node].height, skeleton.states[node] = solved.height, SETTLED


cdef void _settle_rest(Skeleton skeleton, vertex_t first, vertex_t last) noexcept nogil:
    """Heads come first within the piece, and the heads of exits are settled already."""
    cdef vertex_t node
    for node in range(first, last):
        if skeleton.states[node] != SETTLED:
            _settle(skeleton.whole, node)
