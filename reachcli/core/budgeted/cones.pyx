"""Pivots for a wide residue, where one path at a time gets nowhere: a whole separator at once.

Every path from above a depth to below it enters at some *gate*. Each gate gets its two *cones*, the
trees of shortest paths from the terminals above and to those below. Cones overlap, so this pays
only while they are small. But they show true distances, and a gate whose cones are short is free.

Work O(the arcs of all cones), with the gates shared among the threads. Workspace: an id per vertex
and thread, and 8 bytes per vertex of a cone that is kept.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset

from ..base cimport bytes_of, ids_of, offsets_of, pack, share, thread_number, vertex_t
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport Bag, Bags, put
from .link_trees cimport count_links, is_linked
from ..pair_bags import PairBags
from .residue cimport on_side
from ..run cimport Run

cdef enum:
    # Gates between two looks at the work limit and at Ctrl-C.
    BATCH = 64


cdef struct Cones:  # what all cones of one separator share
    Arcs[2] graphs
    const uint8_t* terminals[2]
    const vertex_t* lengths  # of side 0
    int64_t depth, hops


cdef struct Search:
    vertex_t* seen  # all zero between searches
    vertex_t* queue
    vertex_t* parents  # places in the queue


def grow(Run run, sides, gates, int64_t depth, int64_t hops, int64_t most_work):
    """Return ((vertices, parents, borders), the work). It gives up once past `most_work`.

    Cone i lies between borders i and i + 1, its gate first; cones come in pairs, side 0 first.
    Parents count from the cone's start. Gates that no pair needs for `hops` are left out.
    """
    cdef Cones cones
    cdef int s
    for s in range(2):
        cones.graphs[s], cones.terminals[s] = (<Csr>sides[s][0]).arcs, bytes_of(sides[s][1])
    cones.lengths, cones.depth, cones.hops = ids_of(sides[0][2]), depth, hops
    cdef int64_t n = cones.graphs[0].n, count = len(gates), work = 0, first, size
    cdef int parts = min(run.team(n), BATCH), part
    scratch = np.zeros((parts, 3, n), np.int32)
    cdef vertex_t* space = ids_of(scratch)
    cdef const vertex_t* gate = ids_of(gates)
    cdef Bags entries = PairBags(parts), sizes = Bags(parts)
    batches = [(*entries.take(run), sizes.to_array())]
    for first in range(0, count, BATCH):
        size = min(BATCH, count - first)
        for part in prange(parts, nogil=True, num_threads=parts):
            work += _grow_some(
                &cones, gate + first + share(size, part, parts),
                share(size, part + 1, parts) - share(size, part, parts), space + 3 * n * part,
                entries.each + part, sizes.each + part,
            )
        run.poll()
        batches.append((*entries.take(run), sizes.to_array()))
        sizes.clear()
        if work > most_work:
            del batches[1:]
            break
    run.work += work
    vertices, parents, cone_sizes = map(np.concatenate, zip(*batches))
    return (vertices, parents, np.append(0, cone_sizes.cumsum(dtype=np.int64))), work


cdef int64_t _grow_some(
    const Cones* cones, const vertex_t* gates, int64_t count, vertex_t* space, Bag* entries,
    Bag* sizes,
) noexcept nogil:
    cdef int64_t n = cones.graphs[0].n, work = 0, i, start, middle, found, height
    cdef Search search = Search(space, space + n, space + 2 * n)
    for i in range(count):
        start = entries.size
        found = _search(cones, 0, gates[i], search, &work)
        height = _keep_useful(cones, 0, search, found, entries)
        middle = entries.size
        found = _search(cones, 1, gates[i], search, &work)
        if height + _keep_useful(cones, 1, search, found, entries) <= cones.hops:
            entries.size = start
        else:
            put(sizes, middle - start)
            put(sizes, entries.size - middle)
    return work


cdef int64_t _search(
    const Cones* cones, int s, vertex_t gate, Search search, int64_t* work
) noexcept nogil:
    cdef Arcs graph = cones.graphs[s]
    cdef int64_t place = 0, found = 1, arc
    cdef vertex_t v, w
    search.queue[0], search.parents[0] = on_side(gate, graph.n, s), 0
    while place < found:
        v = search.queue[place]
        work[0] += 1 + degree(graph, v)
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            w = graph.heads[arc]
            if not search.seen[w] and (s or cones.lengths[w] < cones.depth):
                search.seen[w], search.queue[found], search.parents[found] = True, w, place
                found += 1
        place += 1
    for place in range(found):
        search.seen[search.queue[place]] = False
    return found


cdef int64_t _keep_useful(
    const Cones* cones, int s, Search search, int64_t found, Bag* entries
) noexcept nogil:
    """Bag the part of the tree that leads to terminals, and return its height."""
    cdef vertex_t* new_place = search.seen  # before that, whether a place is of use
    cdef int64_t place, last = 0, height = 0, kept = 1, n = cones.graphs[0].n
    for place in range(found - 1, 0, -1):
        new_place[search.parents[place]] |= (
            new_place[place] | cones.terminals[s][search.queue[place]]
        )
    new_place[0] = 0
    put(entries, pack(on_side(search.queue[0], n, s), -1))
    for place in range(1, found):
        if new_place[place] or cones.terminals[s][search.queue[place]]:
            put(entries, pack(
                on_side(search.queue[place], n, s), new_place[search.parents[place]] or -1
            ))
            new_place[place], last = kept, place
            kept += 1
    memset(new_place, 0, found * sizeof(vertex_t))
    while last:
        last, height = search.parents[last], height + 1
    return height


def thin(Run run, vertices, parents, borders, int64_t hops, Bags bags=None):
    """Count the links that bring every pair through its gate in `hops`, or put them in a bag."""
    cdef const vertex_t* vertex = ids_of(vertices)
    cdef const vertex_t* parent = ids_of(parents)
    cdef const int64_t* border = offsets_of(borders)
    cdef int64_t gates = len(borders) // 2, widest = np.diff(borders).max(initial=0) + 2
    cdef int64_t count = 0, gate
    cdef bint writing = bags is not None
    cdef int parts = 1 if writing else run.team(len(parents))
    cdef Bag* bag = NULL
    if writing:
        bag = bags.each
    scratch = np.empty((parts, 3 * widest), np.int32)
    cdef vertex_t* space = ids_of(scratch)
    for gate in prange(gates, nogil=True, num_threads=parts, schedule="dynamic", chunksize=BATCH):
        count += _thin_gate(
            vertex, parent, border + 2 * gate, hops, space + 3 * widest * thread_number(), widest,
            bag,
        )
    run.work += len(parents)
    run.poll()
    return count


cdef int64_t _count_deeper(const vertex_t* parents, int64_t size, vertex_t* deeper) noexcept nogil:
    """Return a cone's height, and set `deeper[k]` to its vertices more than k hops from the gate.

    It lies in breadth-first order, so a level ends where the parents pass the end of the last.
    """
    cdef int64_t height = 0, level_start = 0, place
    for place in range(1, size):
        if place == 1 or parents[place] >= level_start:
            deeper[height], level_start = size - place, place
            height += 1
    deeper[height] = 0
    return height


cdef int64_t _thin_gate(
    const vertex_t* vertices, const vertex_t* parents, const int64_t* border, int64_t hops,
    vertex_t* space, int64_t widest, Bag* bag,
) noexcept nogil:
    cdef vertex_t* above = space + widest
    cdef vertex_t* below = space + 2 * widest
    cdef int64_t up = _count_deeper(parents + border[0], border[1] - border[0], above)
    cdef int64_t down = _count_deeper(parents + border[1], border[2] - border[1], below)
    if up + down <= hops:
        return 0
    cdef int64_t k, stride = hops - 1, count = 0, first, size, place
    cdef double guess, least = 2.0 * widest
    for k in range(max(1, hops - max(down, 1)), min(hops - 1, up) + 1):
        guess = <double>above[k] / k + <double>below[min(hops - k, down)] / (hops - k)
        if guess < least:
            least, stride = guess, k
    cdef int s
    for s in range(2):
        first, size = border[s], border[s + 1] - border[s]
        memset(space, 0, size * sizeof(vertex_t))
        count += count_links(parents + first, 0, size, stride, space)
        for place in range(size if bag != NULL else 0):
            if is_linked(parents + first, space, place, stride):
                put(bag, pack(vertices[first + (0 if s else place)], vertices[first + s * place]))
        stride = hops - stride
    return count
