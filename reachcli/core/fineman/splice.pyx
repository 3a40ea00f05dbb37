"""Replace one pass's shortcuts in a spanning tree by the paths behind them (Fineman, section 6).

Pasting the paths in would repeat vertices. So each path arc only makes an offer to its head,
under a label (high, low): the rank of the tree vertex where the path begins, and the hops from
there. The lowest offer wins. Every tail has itself a lower offer than it makes, so no cycle forms.

Work O(size of the search trees), two parallel sweeps. Workspace: 16 bytes per vertex.
"""

cimport cython
from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..base cimport fetch_min32, fetch_min64, ids_of, offsets_of, pack, share, vertex_t, words_of
from ..csr cimport Arcs, Csr
from ..run cimport Run

from ...support import lazy_numpy as np
from ..csr import group


@cython.final
cdef class Forest:
    """The search trees of a pass. `roots[tree >> 1]` is the pivot of a tree.

    An even tree leads away from its root, and an odd one toward it. A node is a vertex other than
    the root in a tree, with its depth and its parent, the neighbour that is nearer to the root.
    """

    cdef readonly object roots, vertices, trees, depths, parents
    cdef Csr nodes  # by vertex
    cdef const vertex_t* root
    cdef const vertex_t* tree
    cdef const vertex_t* depth
    cdef const vertex_t* parent

    def __init__(self, Run run, int64_t n, roots, vertices, trees, depths, parents):
        self.roots, self.vertices, self.trees = roots, vertices, trees
        self.depths, self.parents = depths, parents
        self.nodes = group(run, vertices, None, n)
        self.root, self.tree = ids_of(roots), ids_of(trees)
        self.depth, self.parent = ids_of(depths), ids_of(parents)

    cdef int64_t node_under(self, vertex_t v, vertex_t root, bint backward) noexcept nogil:
        """The node of v in the lowest tree with this root and direction, or -1."""
        cdef Arcs nodes = self.nodes.arcs
        cdef int64_t place, node, best = -1
        for place in range(nodes.offsets[v], nodes.offsets[v + 1]):
            node = nodes.heads[place]
            if self.tree[node] & 1 == backward and self.root[self.tree[node] >> 1] == root:
                if best < 0 or self.tree[node] < self.tree[best]:
                    best = node
        return best

    cdef int64_t node_in(self, vertex_t v, vertex_t tree) noexcept nogil:
        cdef Arcs nodes = self.nodes.arcs
        cdef int64_t place
        for place in range(nodes.offsets[v], nodes.offsets[v + 1]):
            if self.tree[nodes.heads[place]] == tree:
                return nodes.heads[place]
        return -1


cdef struct Offers:
    const vertex_t* ranks
    uint64_t* labels  # by vertex: the lowest offer
    uint32_t* tails  # NULL in the first sweep; the second finds the lowest tail with that label


cdef inline void _offer(Offers offers, vertex_t tail, vertex_t head, uint64_t label) noexcept nogil:
    if offers.tails == NULL:
        fetch_min64(offers.labels + head, label)
    elif offers.labels[head] == label:
        fetch_min32(offers.tails + head, tail)


def splice(Run run, Forest forest, vertex_t source, parents, children):
    """Take a tree as (parents, children), parents first, and return it without these shortcuts."""
    cdef int64_t n = forest.nodes.n, count = len(children)
    ranks, labels = np.full(n, -1, np.int32), np.full(n, -1, np.int64).view(np.uint64)
    ranks[source], ranks[children] = 0, np.arange(1, count + 1, dtype=np.int32)
    tails = np.full(n, -1, np.int32)
    cdef Offers offers = Offers(ids_of(ranks), words_of(labels), NULL)
    cdef const vertex_t* parent = ids_of(parents)
    cdef const vertex_t* child = ids_of(children)
    cdef int parts = run.team(n + forest.nodes.m), part
    walks = np.zeros(parts, np.int64)
    cdef int64_t* longest = offsets_of(walks)
    cdef int64_t work = 0
    for _ in range(2):
        for part in prange(parts, nogil=True, num_threads=parts):
            work += _offer_forward_trees(
                forest, offers, share(n, part, parts), share(n, part + 1, parts)
            )
            work += _offer_tree_arcs(
                forest, offers, parent, child, share(count, part, parts),
                share(count, part + 1, parts), longest + part,
            )
        offers.tails = <uint32_t*>ids_of(tails)
        run.rounds += 1 + walks.max()
        run.poll()
    run.work += work
    children = children[np.argsort(labels[children], kind="stable")]  # offers to the source lapse
    return tails[children], children


cdef int64_t _offer_forward_trees(
    Forest forest, Offers offers, int64_t first, int64_t last
) noexcept nogil:
    """Every forward tree whose root is in the spanning tree offers all its arcs."""
    cdef Arcs nodes = forest.nodes.arcs
    cdef int64_t v, place, node
    cdef vertex_t high
    for v in range(first, last):
        if offers.ranks[v] < 0:
            continue
        for place in range(nodes.offsets[v], nodes.offsets[v + 1]):
            node = nodes.heads[place]
            high = offers.ranks[forest.root[forest.tree[node] >> 1]]
            if forest.tree[node] & 1 == 0 and high >= 0:
                _offer(offers, forest.parent[node], v, pack(high, forest.depth[node] - 1))
    return nodes.offsets[last] - nodes.offsets[first]


cdef int64_t _offer_tree_arcs(
    Forest forest, Offers offers, const vertex_t* parents, const vertex_t* children,
    int64_t first, int64_t last, int64_t* longest,
) noexcept nogil:
    """An old arc offers itself, and a shortcut of a backward tree offers its path to the root."""
    cdef int64_t i, node, low, work = 0, most = 0
    cdef vertex_t tail, head, high
    for i in range(first, last):
        tail, head = parents[i], children[i]
        high, low = offers.ranks[tail], 0
        if forest.node_under(head, tail, False) >= 0:
            continue
        node = forest.node_under(tail, head, True)
        if node < 0:
            _offer(offers, tail, head, pack(high, 0))
        while node >= 0:
            _offer(offers, tail, forest.parent[node], pack(high, low))
            tail, low = forest.parent[node], low + 1
            node = forest.node_in(tail, forest.tree[node])
        work += max(low, 1)
        most = max(most, low)
    longest[0] = most
    return work
