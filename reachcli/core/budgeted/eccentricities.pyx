"""Exact eccentricities: the most hops from a vertex to anything that it reaches.

`unproven` picks the vertices that need a search, `measure` searches from 64 of them at a time
(Then et al.'s multi-source BFS), and `link` adds arcs from those whose eccentricity is too high.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport INT32_MAX, int64_t, uint8_t, uint64_t
from libc.string cimport memset

from ..buffers import empty, zeros
from ..pair_bags import PairBags

from ..base cimport (
    address, bytes_of, ids_of, low_half, lowest_bit, pack, thread_number, vertex_t,
)
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport Bag, Bags, put
from ..run cimport POLL_BOUND, Run

UNKNOWN = INT32_MAX
BATCH = 64  # the bits of a word


def unproven(Csr dag, ends, known, int64_t hops, vertex_t guess):
    """The `ends` of a DAG, in ascending order, whose eccentricity may be more than `hops`.

    A row holds lower ids only. A vertex is at most one hop worse than the worst of its row, so a
    few `known` eccentricities bound many others. Each vertex that is picked is assumed to have the
    eccentricity `guess`. With a guess of `hops`, all that are not picked are proven.

    Work O(n + m), in one sweep.
    """
    bounds, picked = empty(dag.n, "int32"), np.zeros(dag.n, np.bool_)
    cdef vertex_t* bound = ids_of(bounds)
    cdef const vertex_t* exact = ids_of(known)
    cdef const uint8_t* end = bytes_of(ends)
    cdef uint8_t* pick = bytes_of(picked)
    cdef int64_t v, arc, most
    with nogil:
        for v in range(dag.n):
            most = 0
            for arc in range(dag.arcs.offsets[v], dag.arcs.offsets[v + 1]):
                most = max(most, bound[dag.arcs.heads[arc]] + 1)
            pick[v] = end[v] and most > hops and exact[v] == INT32_MAX
            bound[v] = guess if pick[v] else min(most, exact[v])
    return np.flatnonzero(picked).astype(np.int32)


cdef struct Visit:  # a bit for each search of a batch
    uint64_t seen, arriving


def measure(Run run, Csr graph, sources, int64_t hops):
    """Return (the eccentricity of each source, or hops + 1 if it is higher; the arcs visited).

    Sources that lie close together should stand together, since they share most of their work.
    Work O(hops * m) for each batch at worst, with the batches shared among the threads.
    Workspace: 36 bytes per vertex and thread.
    """
    cdef int64_t n = graph.n, count = len(sources), batches = (count + 63) // 64, batch, work = 0
    cdef int parts = max(1, min(run.team(batches * (n + graph.m)), batches))
    result, visits = zeros(count, "int32"), zeros(2 * parts * n, "uint64")
    lists, words = empty(3 * parts * (n + 1), "int32"), empty(parts * n, "uint64")
    cdef vertex_t* found = ids_of(result)
    cdef const vertex_t* source = ids_of(sources)
    cdef Visit* visit = <Visit*>address(visits, 8)
    cdef vertex_t* vertices = ids_of(lists)
    cdef uint64_t* word = <uint64_t*>address(words, 8)
    cdef int64_t first, last, between_polls = parts * (1 + POLL_BOUND // (1 + n + graph.m))
    for first in range(0, batches, between_polls):
        last = min(batches, first + between_polls)
        for batch in prange(first, last, nogil=True, num_threads=parts, schedule="dynamic"):
            work += _search_batch(
                graph.arcs, source + 64 * batch, min(64, count - 64 * batch), hops,
                visit + n * thread_number(), vertices + 3 * (n + 1) * thread_number(),
                word + n * thread_number(), found + 64 * batch,
            )
        run.poll()
    return result, work


cdef int64_t _search_batch(
    Arcs graph, const vertex_t* sources, int64_t count, int64_t hops, Visit* visits,
    vertex_t* frontier, uint64_t* searches, vertex_t* eccentricities,
) noexcept nogil:
    """`visits` is all zero before and after. `searches` says which ones stand on `frontier`."""
    cdef vertex_t* upcoming = frontier + graph.n + 1
    cdef vertex_t* touched = upcoming + graph.n + 1
    cdef int64_t size = count, touches = 0, depth = 0, work = 0, i, arc
    cdef uint64_t alive, new
    cdef Visit* visit
    for i in range(count):
        upcoming[i], visits[sources[i]].arriving = sources[i], <uint64_t>1 << i
    while size:
        frontier, upcoming, alive = upcoming, frontier, 0
        for i in range(size):
            visit = visits + frontier[i]
            touched[touches] = frontier[i]
            touches += visit.seen == 0
            searches[i] = visit.arriving
            alive |= visit.arriving
            visit[0] = Visit(visit.seen | visit.arriving, 0)
        while alive:
            eccentricities[lowest_bit(alive)] = depth
            alive &= alive - 1
        count, size = size if depth <= hops else 0, 0
        for i in range(count):
            work += 1 + degree(graph, frontier[i])
            for arc in range(graph.offsets[frontier[i]], graph.offsets[frontier[i] + 1]):
                visit = visits + graph.heads[arc]
                new = searches[i] & ~visit.seen
                upcoming[size] = graph.heads[arc]
                size += (new != 0) & (visit.arriving == 0)
                visit.arriving |= new
        depth += 1
    for i in range(touches):
        visits[touched[i]].seen = 0
    return work


cdef struct Tree:  # of shortest paths, in the order of a breadth-first search
    int64_t size, depth, work
    vertex_t* vertices
    vertex_t* parents  # indexes into `vertices`
    vertex_t* heights
    uint8_t* seen  # by vertex, and all zero between searches


def link(
    Run run, Csr graph, sources, followed, int64_t hops, double price, int64_t most_arcs,
    int64_t most_work,
):
    """(tails, heads) of arcs from the sources that leave each at most `hops` from all it reaches.

    The sources take turns, and each builds on the arcs of those before. One that is flagged as
    `followed` by later ones may aim below `hops`, so that those need no arcs of their own. Each hop
    of such slack may multiply its arcs by `price`. Returns None past either limit.

    Work O(n + m) for each source, on one thread.
    """
    cdef int64_t n = graph.n, i, aim, best
    space, seen, spans = empty(3 * n, "int32"), zeros(n, "uint8"), zeros(2 * n, "int64")
    cdef Tree tree = Tree(0, 0, 0, ids_of(space), ids_of(space) + n, ids_of(space) + 2 * n, NULL)
    tree.seen = bytes_of(seen)
    cdef int64_t* span = <int64_t*>address(spans, 8)  # where each vertex has its arcs in the bag
    cdef const vertex_t* source = ids_of(sources)
    cdef const uint8_t* has_followers = bytes_of(followed)
    cdef Bags links = PairBags(1)
    cdef double cost, least, allowed
    for i in range(len(sources)):
        with nogil:
            _grow(graph.arcs, links.each, span, source[i], &tree)
            if tree.depth > hops:
                best, least, allowed = hops, _thin(&tree, hops, NULL), 1
                for aim in range(hops - 1, 1 if has_followers[i] else hops, -1):
                    allowed *= price
                    if allowed > n:
                        break
                    cost = _thin(&tree, aim, NULL) / allowed
                    if cost > price * least:
                        break
                    if cost <= least:
                        best, least = aim, cost
                span[2 * source[i]] = links.each.size
                _thin(&tree, best, links.each)
                span[2 * source[i] + 1] = links.each.size
        run.poll()
        if links.total() > most_arcs or tree.work > most_work:
            return None
    return links.take(run)


cdef inline void _reach(Tree* tree, vertex_t v, int64_t parent) noexcept nogil:
    if not tree.seen[v]:
        tree.seen[v], tree.vertices[tree.size], tree.parents[tree.size] = True, v, parent
        tree.size += 1


cdef void _grow(
    Arcs graph, const Bag* links, const int64_t* spans, vertex_t source, Tree* tree
) noexcept nogil:
    cdef int64_t i = 0, level_end = 1, arc
    cdef vertex_t v
    tree.size = tree.depth = 0
    _reach(tree, source, 0)
    while i < tree.size:
        if i == level_end:
            tree.depth, level_end = tree.depth + 1, tree.size
        v = tree.vertices[i]
        tree.work += 1 + degree(graph, v)
        for arc in range(spans[2 * v], spans[2 * v + 1]):
            _reach(tree, low_half(links.items[arc]), i)
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            _reach(tree, graph.heads[arc], i)
        i += 1
    for i in range(tree.size):
        tree.seen[tree.vertices[i]] = False


cdef int64_t _thin(Tree* tree, int64_t hops, Bag* bag) noexcept nogil:
    """Count the fewest arcs from the root that leave the tree `hops` deep, and maybe bag them."""
    cdef int64_t i, count = 0
    memset(tree.heights, 0, tree.size * sizeof(vertex_t))
    for i in range(tree.size - 1, 0, -1):
        if tree.heights[i] + 1 < hops or tree.parents[i] == 0:
            tree.heights[tree.parents[i]] = max(tree.heights[tree.parents[i]], tree.heights[i] + 1)
            continue
        count += 1
        if bag != NULL:
            put(bag, pack(tree.vertices[0], tree.vertices[i]))
    tree.work += tree.size
    return count
