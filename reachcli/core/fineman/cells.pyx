"""Give each vertex to the nearest of some centres, whatever the direction of the arcs.

All centres search at once, a hop in each round. A vertex takes the least (round, centre) that it is
offered, so races decide only the order of a frontier, which has no bearing on the result.

Work O(n + m), with no serial step. Workspace: 8 bytes per vertex, and two frontiers.
"""

from cython.parallel cimport prange
from libc.stdint cimport UINT64_MAX, int64_t, uint64_t

from ..buffers import empty

from ..base cimport (
    fetch_min64, ids_of, load64, low_half, pack, prefetch, share, vertex_t, words_of,
)
from ..csr cimport Arcs, Csr
from ..frontier cimport Bag, look_ahead, put
from ..pair_bags cimport PairBags, fill_bytes
from ..run cimport Run

cdef enum:
    BLOCK = 64  # vertices whose neighbours are fetched together
    VERTEX_WORK = 8  # expanding a vertex both ways costs about as much as this many arcs


def grow_cells(Run run, Csr forward, Csr backward, centres, int hops):
    """The index of each vertex's centre, or the number of centres if none is within `hops`."""
    cdef int64_t n = forward.n, count = len(centres), width, first, last, v
    claims = empty(n, "uint64")
    fill_bytes(run, claims, 0xFF)
    cdef uint64_t* claim = words_of(claims)
    cdef const vertex_t* vertices = ids_of(centres)
    for v in range(count):
        claim[vertices[v]] = pack(0, v)
    cdef PairBags found = PairBags(run.threads)
    cdef int parts, part
    frontier = centres
    for _ in range(hops):
        vertices, width = ids_of(frontier), len(frontier)
        if width == 0:
            break
        parts = run.team(width * VERTEX_WORK)
        for part in prange(parts, nogil=True, num_threads=parts):
            first, last = share(width, part, parts), share(width, part + 1, parts)
            _offer(forward.arcs, claim, vertices, first, last, found.each + part)
            _offer(backward.arcs, claim, vertices, first, last, found.each + part)
        frontier = found.take(run)[1]
        run.rounds += 1
        run.poll()
    cells = empty(n, "int32")
    cdef vertex_t* cell = ids_of(cells)
    parts = run.team(n)
    for v in prange(n, nogil=True, num_threads=parts, schedule="static"):
        cell[v] = count if claim[v] == UINT64_MAX else low_half(claim[v])
    return cells


cdef void _offer(
    Arcs graph, uint64_t* claims, const vertex_t* frontier, int64_t first, int64_t last, Bag* found
) noexcept nogil:
    """Offer the heads of these vertices their centres, and bag those that had no offer yet."""
    cdef int64_t i, arc, end
    cdef uint64_t offer
    while first < last:
        end = min(first + BLOCK, last)
        for i in range(first, end):
            look_ahead(graph, frontier, i, last)
            prefetch(claims + frontier[i])
            for arc in range(graph.offsets[frontier[i]], graph.offsets[frontier[i] + 1]):
                prefetch(claims + graph.heads[arc])
        for i in range(first, end):
            offer = load64(claims + frontier[i]) + pack(1, 0)
            for arc in range(graph.offsets[frontier[i]], graph.offsets[frontier[i] + 1]):
                if fetch_min64(claims + graph.heads[arc], offer) == UINT64_MAX:
                    put(found, graph.heads[arc])
        first = end
