"""Skip arcs for a wide DAG: halve its depth again and again, and keep the arcs with few paths.

The levels of the DAG are cut into bands of one or two. A *gate* is a vertex that an arc from
another band leads to, and the next graph joins each gate to those that it reaches across its band.
A skip that stands for many paths can be made up of others: across a mesh, it is a mix of the
straight ones. One with a single path cannot. So skips carry their number of paths, and those with
the fewest stay. In a mesh these are its lines, and where paths seldom meet they are all there are.

A row holds lower ids only. Work O(the paths of two arcs) for each halving, with the gates shared
among the threads. Workspace: an id per gate and thread.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from ..buffers import empty, zeros
from ..csr import add_up
from ..pair_bags import PairBags
from ..vectors import ids_where

from ..base cimport address, bytes_of, ids_of, offsets_of, pack, share, vertex_t
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport Bag, Bags, put
from ..run cimport Run
from .two_hops cimport MOST_ARCS, row_start

cdef enum:
    MOST_OFFERS = MOST_ARCS * MOST_ARCS
    # A mark is a skip's paths as a float, with the halving that made it for its lowest byte.
    BIRTH = 0xFF
    ONE_PATH = 0x3F800000
    # Skips are ranked in grades, four for each doubling of the paths.
    GRADE_SHIFT = 21
    GRADES = 1 + (0x7F800000 - ONE_PATH >> GRADE_SHIFT)


cdef inline float _paths(uint32_t mark) noexcept nogil:
    cdef float paths
    mark &= ~BIRTH
    memcpy(&paths, &mark, sizeof(float))
    return paths


cdef inline uint32_t _mark(float paths, uint32_t birth) noexcept nogil:
    cdef uint32_t mark
    memcpy(&mark, &paths, sizeof(float))
    return mark & ~BIRTH | birth


cdef struct Halving:
    Arcs graph
    const uint32_t* marks  # NULL where the arcs are the DAG's own
    const vertex_t* bands
    const vertex_t* gates
    const vertex_t* gate_ids
    uint32_t birth
    int64_t most
    float slack


cdef struct Offers:  # the skips of one gate
    vertex_t* places  # for each gate, where it may stand in `heads`
    int64_t count
    vertex_t heads[MOST_OFFERS]
    float paths[MOST_OFFERS]
    uint8_t births[MOST_OFFERS]
    uint64_t ranked[MOST_OFFERS]


def halve(Run run, Csr graph, marks, bands, uint32_t birth, int64_t work, float slack):
    """Return (the gates, the graph of skips among them, its marks).

    No path may have three vertices in one band. A gate keeps so few skips that the next halving
    looks at about `work` paths, and none with more than `slack` times the paths of its best.
    """
    cdef int64_t n = graph.n, v
    cdef const vertex_t* band = ids_of(bands)
    is_gate = zeros(n, "bool")
    cdef uint8_t* flag = bytes_of(is_gate)
    cdef int parts = run.team(n + graph.m), part
    for part in prange(parts, nogil=True, num_threads=parts):
        _flag_gates(graph.arcs, band, share(n, part, parts), share(n, part + 1, parts), flag)
    gates, gate_ids = ids_where(is_gate), empty(n, "int32")
    cdef int64_t count = len(gates), paths = 0
    cdef const vertex_t* gate = ids_of(gates)
    cdef vertex_t* gate_id = ids_of(gate_ids)
    for v in prange(count, nogil=True, num_threads=parts, schedule="static"):
        gate_id[gate[v]] = v

    cdef Halving halving = Halving(
        graph.arcs, NULL, band, gate, gate_id, birth,
        min(<int64_t>((2.0 * work / max(count, 1)) ** 0.5), <int64_t>MOST_ARCS), slack,
    )
    if marks is not None:
        halving.marks = <const uint32_t*>ids_of(marks)
    offsets, places = zeros(count + 1, "int64"), zeros(parts * count, "int32")
    space = np.empty(parts, f"V{sizeof(Offers)}")
    cdef Offers* offers = <Offers*>address(space, sizeof(Offers))
    cdef int64_t* degrees = offsets_of(offsets) + 1
    cdef Bags skips = PairBags(parts)
    for part in range(parts):
        offers[part].places = ids_of(places) + part * count
    for part in prange(parts, nogil=True, num_threads=parts):
        paths += _cross_bands(
            &halving, share(count, part, parts), share(count, part + 1, parts), offers + part,
            degrees, skips.each + part,
        )
    run.work += graph.m + paths
    run.poll()
    new_marks, heads = skips.take(run)
    return gates, Csr(add_up(run, offsets), heads), new_marks


cdef void _flag_gates(
    Arcs graph, const vertex_t* bands, int64_t first, int64_t last, uint8_t* flags
) noexcept nogil:
    """Threads that race for a flag all set it."""
    cdef int64_t v, arc
    for v in range(first, last):
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            if bands[graph.heads[arc]] != bands[v]:
                flags[graph.heads[arc]] = True


cdef inline uint32_t _mark_of(const Halving* halving, int64_t arc) noexcept nogil:
    return ONE_PATH if halving.marks == NULL else halving.marks[arc]


cdef int64_t _cross_bands(
    const Halving* halving, int64_t first, int64_t last, Offers* offers, int64_t* degrees, Bag* bag
) noexcept nogil:
    cdef Arcs graph = halving.graph
    cdef int64_t i, arc, onward, work = 0
    cdef vertex_t gate, inner
    cdef uint32_t mark
    for i in range(first, last):
        gate, offers.count = halving.gates[i], 0
        for arc in range(row_start(graph, gate), graph.offsets[gate + 1]):
            inner, mark = graph.heads[arc], _mark_of(halving, arc)
            if halving.bands[inner] != halving.bands[gate]:
                _offer(offers, halving.gate_ids[inner], _paths(mark), mark & BIRTH)
                continue
            work += degree(graph, inner)
            for onward in range(row_start(graph, inner), graph.offsets[inner + 1]):
                _offer(
                    offers, halving.gate_ids[graph.heads[onward]],
                    _paths(mark) * _paths(_mark_of(halving, onward)), halving.birth,
                )
        degrees[i] = _keep_best(offers, halving.most, halving.slack, bag)
    return work


cdef inline void _offer(Offers* offers, vertex_t head, float paths, uint8_t birth) noexcept nogil:
    cdef int64_t place = offers.places[head]
    if place < offers.count and offers.heads[place] == head:
        offers.paths[place] += paths
        offers.births[place] = min(offers.births[place], birth)
    else:
        offers.places[head] = place = offers.count
        offers.heads[place], offers.paths[place], offers.births[place] = head, paths, birth
        offers.count += 1


cdef inline int64_t _keep_best(Offers* offers, int64_t most, float slack, Bag* bag) noexcept nogil:
    """Bag up to `most` offers as (mark, head), those with the fewest paths first."""
    cdef int64_t i, place, kept = 0
    cdef float least = offers.paths[0]
    cdef uint64_t skip
    for i in range(1, offers.count):
        least = min(least, offers.paths[i])
    for i in range(offers.count):
        if offers.paths[i] > slack * least:
            continue
        skip, place = pack(_mark(offers.paths[i], offers.births[i]), offers.heads[i]), kept
        while place and offers.ranked[place - 1] >> 32 > skip >> 32:
            offers.ranked[place] = offers.ranked[place - 1]
            place -= 1
        offers.ranked[place] = skip
        kept = min(kept + 1, most)
    for i in range(kept):
        put(bag, offers.ranked[i])
    return kept


cdef struct Rung:
    Arcs graph
    const uint32_t* marks
    const vertex_t* vertices  # the DAG's vertex for each gate
    const uint8_t* wanted  # by vertex of the DAG


cdef Rung _rung(Csr graph, marks, vertices, wanted) except *:
    return Rung(graph.arcs, <const uint32_t*>ids_of(marks), ids_of(vertices), bytes_of(wanted))


cdef inline int _grade(const Rung* rung, int64_t gate, int64_t arc, uint32_t after) noexcept nogil:
    """The grade of a skip, or GRADES if it is no later than the halving `after`, or not wanted."""
    if rung.marks[arc] & BIRTH <= after:
        return GRADES
    if not rung.wanted[rung.vertices[gate]] & rung.wanted[rung.vertices[rung.graph.heads[arc]]]:
        return GRADES
    return rung.marks[arc] - ONE_PATH >> GRADE_SHIFT


def grades(Run run, Csr graph, marks, vertices, wanted, uint32_t after):
    """How many skips between `wanted` vertices, made after the halving `after`, have each grade."""
    return _grades_by_part(run, _rung(graph, marks, vertices, wanted), after).sum(axis=0)


cdef object _grades_by_part(Run run, Rung rung, uint32_t after):
    cdef int64_t n = rung.graph.n, gate, arc
    cdef int parts = run.team(rung.graph.offsets[n]), part
    counts = np.zeros((parts, 2 * GRADES), np.int64)  # wide, so that no two parts share a line
    cdef int64_t* count = offsets_of(counts)
    for part in prange(parts, nogil=True, num_threads=parts):
        for gate in range(share(n, part, parts), share(n, part + 1, parts)):
            for arc in range(rung.graph.offsets[gate], rung.graph.offsets[gate + 1]):
                count[2 * GRADES * part + _grade(&rung, gate, arc, after)] += 1
    return counts[:, :GRADES]


cdef struct Thinning:  # of the last grade: evenly, as a line is drawn on a screen
    int grade
    int64_t offered, taken, error


def best(Run run, Csr graph, marks, vertices, wanted, uint32_t after, int64_t count):
    """(tails, heads) in the DAG of the first `count` of those skips by grade, or of all."""
    cdef Rung rung = _rung(graph, marks, vertices, wanted)
    by_part = _grades_by_part(run, rung, after)
    sizes = by_part.sum(axis=0)
    count = min(count, sizes.sum())
    cdef int last = np.searchsorted(sizes.cumsum(), count), parts = len(by_part), part
    cdef int64_t offered = max(sizes[last], 1), taken = count - sizes[:last].sum(), n = graph.n
    before = by_part.cumsum(axis=0) - by_part
    thinned, errors = np.divmod(before[:, last] * taken, offered)
    places = before[:, :last].sum(axis=1) + thinned
    cdef const int64_t* error = offsets_of(errors)
    cdef const int64_t* place = offsets_of(places)
    tails, heads = empty(count, "int32"), empty(count, "int32")
    cdef vertex_t* tail = ids_of(tails)
    cdef vertex_t* head = ids_of(heads)
    for part in prange(parts, nogil=True, num_threads=parts):
        _take(
            &rung, after, Thinning(last, offered, taken, error[part]), share(n, part, parts),
            share(n, part + 1, parts), tail + place[part], head + place[part],
        )
    run.work += 2 * graph.m
    return tails, heads


cdef void _take(
    const Rung* rung, uint32_t after, Thinning thinning, int64_t first, int64_t last,
    vertex_t* tails, vertex_t* heads,
) noexcept nogil:
    cdef int64_t gate, arc, place = 0
    cdef int grade
    for gate in range(first, last):
        for arc in range(rung.graph.offsets[gate], rung.graph.offsets[gate + 1]):
            grade = _grade(rung, gate, arc, after)
            thinning.error += thinning.taken if grade == thinning.grade else 0
            if grade < thinning.grade or thinning.error >= thinning.offered:
                thinning.error -= thinning.offered if grade == thinning.grade else 0
                tails[place] = rung.vertices[rung.graph.heads[arc]]
                heads[place] = rung.vertices[gate]
                place += 1
