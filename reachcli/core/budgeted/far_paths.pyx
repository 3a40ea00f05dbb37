"""Sample the longest shortest paths, and score the arcs that would shorten them.

Each vertex has a random rank, which tends to be higher where more arcs meet. On a sampled path, a
vertex proposes an arc from the nearest one before it that outranks it, as in a skip list. So the
proposals have all lengths, and paths that share a stretch propose the same arcs for it. An arc
scores the hops that it saves, weighted by the length of the path, for each search that proposes it.

Work O(what the searches visit), with the walkers shared among the threads. Workspace: 17 bytes per
vertex and thread, and 32 bytes per proposal.
"""

import numpy as np

from cython.parallel cimport prange
from libc.math cimport sqrt
from libc.stdint cimport int64_t, uint8_t, uint64_t

from ..buffers import empty, zeros
from ..csr import group
from ..pair_bags import PairBags

from ..base cimport (
    address, bytes_of, draw, ids_of, offsets_of, pack, share, thread_number, vertex_t,
)
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport Bag, Bags, put
from ..run cimport Run

cdef enum:
    # Each search after the first starts from a far vertex of the one before, and turns back.
    TURNS = 3


cdef struct Sampling:
    Arcs[2] graphs  # forward and backward
    const vertex_t* weights  # of a path, by its hops
    int64_t most  # the last index of `weights`
    int64_t work  # for each walker
    const float* ranks
    uint64_t seed


cdef struct Step:  # a vertex in a tree of shortest paths; the links are indexes of steps
    vertex_t vertex, parent, depth
    vertex_t deepest  # the depth of the deepest step below


def propose(Run run, Csr forward, Csr backward, weights, int walkers, int64_t work, uint64_t seed):
    """Return (tails, heads, scores) of distinct arcs, and the most hops that a search has found.

    Each walker searches until it has visited `work` vertices and arcs. A path of h hops has the
    weight `weights[h]`, or the last one.
    """
    cdef Sampling sampling
    sampling.graphs[0], sampling.graphs[1] = forward.arcs, backward.arcs
    sampling.weights = ids_of(weights)
    sampling.most, sampling.work, sampling.seed = len(weights) - 1, work, seed
    cdef int64_t n = forward.n, v
    ranks = empty(n, "int32").view(np.float32)
    cdef float* rank = <float*>address(ranks, sizeof(float))
    cdef int _team = run.team(n)
    for v in prange(n, nogil=True, num_threads=_team, schedule="static"):
        rank[v] = <float>(draw(~seed, v) >> 40) * degree(forward.arcs, v) * degree(backward.arcs, v)
    sampling.ranks = rank
    cdef int parts = min(run.team(walkers * work), walkers), walker
    steps, seen = empty(4 * parts * n, "int32"), zeros(parts * n, "uint8")
    depths = zeros(walkers, "int32")
    cdef Step* step = <Step*>ids_of(steps)
    cdef uint8_t* flags = bytes_of(seen)
    cdef vertex_t* depth = ids_of(depths)
    cdef Bags arcs = PairBags(walkers), scores = Bags(walkers)
    for walker in prange(walkers, nogil=True, num_threads=parts, schedule="dynamic"):
        depth[walker] = _walk(
            &sampling, walker, step + n * thread_number(), flags + n * thread_number(),
            arcs.each + walker, scores.each + walker,
        )
    run.poll()
    tails, heads = arcs.take(run)
    return _added_up(run, n, tails, heads, scores.to_array()) + (max(depths.tolist()),)


cdef vertex_t _walk(
    const Sampling* sampling, int walker, Step* steps, uint8_t* seen, Bag* arcs, Bag* scores
) noexcept nogil:
    cdef uint64_t seed = draw(sampling.seed, walker)
    cdef int64_t work = 0, turn = 0, size = 0
    cdef vertex_t source, most = 0
    cdef int side
    while work < sampling.work or turn % TURNS:
        side = (walker + turn) % 2
        if turn % TURNS == 0:
            source = draw(seed, turn) % sampling.graphs[0].n
        else:  # one of the deepest few, so that the walkers do not all end up at the same pair
            source = steps[size - 1 - draw(seed, turn) % (<int64_t>sqrt(size))].vertex
        size = _search(sampling.graphs[side], source, steps, seen, &work)
        most = max(most, steps[size - 1].depth)
        if sampling.weights[min(steps[size - 1].depth, sampling.most)]:
            _propose_in_tree(sampling, side, steps, size, arcs, scores)
        turn += 1
    return most


cdef int64_t _search(
    Arcs graph, vertex_t source, Step* steps, uint8_t* seen, int64_t* work
) noexcept nogil:
    """Breadth first. Returns the number of steps, and leaves `seen` all zero."""
    cdef int64_t i = 0, size = 1, arc
    cdef vertex_t v, w, depth
    steps[0], seen[source] = Step(source, 0, 0, 0), True
    while i < size:
        v, depth = steps[i].vertex, steps[i].depth + 1
        work[0] += 1 + degree(graph, v)
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            w = graph.heads[arc]
            if not seen[w]:
                steps[size], seen[w] = Step(w, i, depth, depth), True
                size += 1
        i += 1
    for i in range(size):
        seen[steps[i].vertex] = False
    return size


cdef void _propose_in_tree(
    const Sampling* sampling, int side, Step* steps, int64_t size, Bag* arcs, Bag* scores
) noexcept nogil:
    cdef int64_t i, weight, above, saved
    cdef vertex_t v, w
    for i in range(size - 1, 0, -1):
        above = steps[i].parent
        steps[above].deepest = max(steps[above].deepest, steps[i].deepest)
        weight = sampling.weights[min(steps[i].deepest, sampling.most)]
        if not weight:
            continue
        v, saved = steps[i].vertex, 0
        while above and sampling.ranks[steps[above].vertex] < sampling.ranks[v]:
            above, saved = steps[above].parent, saved + 1
        w = steps[above].vertex
        if saved and sampling.ranks[w] >= sampling.ranks[v]:
            put(arcs, pack(v, w) if side else pack(w, v))
            put(scores, weight * saved)


cdef tuple _added_up(Run run, int64_t n, tails, heads, scores):
    """Each arc once, with the sum of its scores."""
    cdef Csr by_tail = group(run, tails, None, n)
    cdef int parts = run.team(n + by_tail.m), part
    sums = zeros(parts * n, "int64")
    cdef int64_t* total = offsets_of(sums)
    cdef const int64_t* score = offsets_of(scores)
    cdef const vertex_t* head = ids_of(heads)
    cdef Bags arcs = PairBags(parts), totals = Bags(parts)
    for part in prange(parts, nogil=True, num_threads=parts):
        _add_rows(
            by_tail.arcs, head, score, share(n, part, parts), share(n, part + 1, parts),
            total + part * n, arcs.each + part, totals.each + part,
        )
    return arcs.take(run) + (totals.to_array(),)


cdef void _add_rows(
    Arcs by_tail, const vertex_t* heads, const int64_t* scores, int64_t first, int64_t last,
    int64_t* sums, Bag* arcs, Bag* totals,
) noexcept nogil:
    cdef int64_t v, i
    cdef vertex_t w
    for v in range(first, last):
        for i in range(by_tail.offsets[v], by_tail.offsets[v + 1]):
            sums[heads[by_tail.heads[i]]] += scores[by_tail.heads[i]]
        for i in range(by_tail.offsets[v], by_tail.offsets[v + 1]):
            w = heads[by_tail.heads[i]]
            if sums[w]:
                put(arcs, pack(v, w))
                put(totals, sums[w])
                sums[w] = 0
