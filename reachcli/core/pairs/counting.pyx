"""Count the ancestors of each vertex of a DAG, or all pairs with a path, without listing them.

Trees need no search. A vertex with one way in and none out adds its weight to its parent, and one
with one way out hands its tails on to its successor. Only the forks that remain start bit-parallel
searches, 512 at a time, and those skip the vertices with one way in and one out.

Nor does a pair need one if a longest path, the spine, lies between its ends. With the forks sorted
by where they first reach the spine, those that reach a vertex through it are a prefix. A sweep
drops their bits there, and so ends where the spine has taken over: soon, if paths mix.

The weights are 32-bit sizes for a count, and any 64-bit integers for a sum.

Work O(n + m), plus O(m) for every 512 forks at worst. Parallel over sweeps.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from ..base cimport (
    address, bytes_of, draw, fetch_add64, ids_of, offsets_of, prefetch, set_bit, thread_number,
    vertex_t,
)
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport AHEAD
from ..run cimport Run
from .sweep cimport (
    ROW_BITS, ROW_WORDS, BitRow, Sweep, Sweeps, add_source, clear_row, drop_first, fetch_ahead,
    pass_on, take_level,
)

cdef extern from "row_weight.h" nogil:
    int64_t row_weight "reach_row_weight"(
        const uint64_t* row, const uint64_t* planes, int count, int words
    )


cdef struct Weights:  # an array of either width
    void* data
    int64_t width


cdef Weights _weights(array) except *:
    """None has the width 0."""
    cdef Weights weights
    weights.width = 0 if array is None else array.itemsize
    weights.data = NULL if array is None else address(array, weights.width)
    return weights


cdef inline int64_t _get(Weights weights, int64_t index) noexcept nogil:
    if weights.width == 8:
        return (<int64_t*>weights.data)[index]
    return (<int32_t*>weights.data)[index]


cdef inline void _add(Weights weights, int64_t index, int64_t value) noexcept nogil:
    if weights.width == 8:
        (<int64_t*>weights.data)[index] += value
    else:
        (<int32_t*>weights.data)[index] += <int32_t>value


cdef inline Weights _from(Weights weights, int64_t index) noexcept nogil:
    weights.data = <char*>weights.data + index * weights.width
    return weights


cdef object _ways_in(Csr dag):
    """The arcs into each vertex, counted as far as 2."""
    result = np.zeros(dag.n, np.uint8)
    cdef uint8_t* ways_in = bytes_of(result)
    cdef const vertex_t* heads = dag.arcs.heads
    cdef int64_t arc, m = dag.m
    with nogil:
        for arc in range(m):
            ways_in[heads[arc]] += ways_in[heads[arc]] < 2
    return result


def fold_leaves(Run run, Csr dag, weights):
    """Add the weight of each hanging tree to the vertex it hangs from. Flag the arcs that stay."""
    result = np.empty(dag.m, np.bool_)
    entries, exits = _ways_in(dag), np.zeros(dag.n, np.uint8)
    cdef uint8_t* stays = bytes_of(result)
    cdef const uint8_t* ways_in = bytes_of(entries)
    cdef uint8_t* has_exit = bytes_of(exits)
    cdef Weights weight = _weights(weights)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v, arc
    cdef vertex_t head
    with nogil:
        for v in range(arcs.n - 1, -1, -1):
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                head = arcs.heads[arc]
                stays[arc] = ways_in[head] > 1 or has_exit[head]
                has_exit[v] |= stays[arc]
                if not stays[arc]:
                    _add(weight, v, _get(weight, head))
    run.work += 2 * dag.m
    return result


def unfold_leaves(Run run, Csr dag, stays, weights, counts):
    """Give each folded vertex its parent's count and its own weight, as it was before folding."""
    cdef const uint8_t* stayed = bytes_of(stays)
    cdef Weights weight = _weights(weights), count = _weights(counts)
    cdef vertex_t head
    cdef Arcs arcs = dag.arcs
    cdef int64_t v, arc
    with nogil:
        for v in range(arcs.n):
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                if not stayed[arc]:
                    head = arcs.heads[arc]
                    _add(count, head, _get(count, v) + _get(weight, head) - _get(count, head))
    run.work += dag.m


def follow_chains(Run run, Csr dag, tail_counts):
    """Hand the tails of each vertex with one way out on to its successor."""
    cdef Weights tails = _weights(tail_counts)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v
    with nogil:
        for v in range(arcs.n):
            if degree(arcs, v) == 1:
                _add(tails, arcs.heads[arcs.offsets[v]], _get(tails, v))
    run.work += dag.m


def bypass_links(Run run, Csr dag):
    """(The DAG that skips each vertex with one way in and one out, the anchor of each vertex).

    The anchor of such a link is its nearest ancestor that is none. Other vertices are their own.
    """
    offsets, heads = np.zeros(dag.n + 1, np.int64), np.empty(dag.m, np.int32)
    anchors, targets = np.arange(dag.n, dtype=np.int32), np.empty(dag.n, np.int32)
    entries = _ways_in(dag)
    cdef int64_t* offset = offsets_of(offsets)
    cdef vertex_t* kept = ids_of(heads)
    cdef vertex_t* anchor = ids_of(anchors)
    cdef vertex_t* target = ids_of(targets)  # the nearest descendant that is no link
    cdef const uint8_t* ways_in = bytes_of(entries)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v, arc, size = 0
    cdef vertex_t head
    with nogil:
        for v in range(arcs.n - 1, -1, -1):
            if ways_in[v] == 1 and degree(arcs, v) == 1:
                target[v] = target[arcs.heads[arcs.offsets[v]]]
            else:
                target[v] = v
        for v in range(arcs.n):
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                head = arcs.heads[arc]
                if target[head] != head:
                    anchor[head] = anchor[v]
                kept[size] = target[head]
                size += target[v] == v
            offset[v + 1] = size
    run.work += 2 * dag.m
    return Csr(offsets, heads[:size]), anchors


def spine_places(Run run, Csr dag, level_ends):
    """For each vertex: the first place on the spine that it reaches, and how many places reach it.

    The DAG must be numbered by height. A vertex that reaches no place gets the spine's length.
    """
    firsts, numbers = np.empty(dag.n, np.int32), np.zeros(dag.n, np.int32)
    cdef int32_t* first = ids_of(firsts)
    cdef int32_t* reaching = ids_of(numbers)
    cdef const vertex_t* ends = ids_of(level_ends)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v = 0, arc
    cdef int32_t place, length = 0
    with nogil:
        while v >= 0:
            length += 1
            reaching[v] = length
            v = _next_on_spine(arcs, ends, v, run.seed)
        for v in range(arcs.n - 1, -1, -1):
            place = reaching[v] - 1 if reaching[v] else length
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                place = min(place, first[arcs.heads[arc]])
            first[v] = place
        for v in range(arcs.n):
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                reaching[arcs.heads[arc]] = max(reaching[arcs.heads[arc]], reaching[v])
    run.work += 2 * dag.m
    return firsts, numbers


cdef vertex_t _next_on_spine(
    Arcs dag, const vertex_t* level_ends, vertex_t v, uint64_t seed
) noexcept nogil:
    """A head in the next level, or -1. A random one keeps away from the borders of a mesh."""
    cdef vertex_t head, best = -1
    cdef int64_t arc
    for arc in range(dag.offsets[v], dag.offsets[v + 1]):
        head = dag.heads[arc]
        if head < level_ends[level_ends[v]] and (best < 0 or draw(seed, head) > draw(seed, best)):
            best = head
    return best


cdef struct Census:
    Arcs dag
    const vertex_t* level_ends
    const vertex_t* forks
    Weights tails  # the weight of each of `forks`
    const int32_t* known  # by vertex: how many of the first forks reach it through the spine
    const int32_t* weights  # by vertex
    int64_t size  # of `forks`


cdef class ForkSweeps:
    """Searches from the forks of a DAG that is numbered by level, for what the spine misses."""

    cdef tuple arrays  # keeps alive what the pointers lead to
    cdef Census census
    cdef readonly int64_t work  # the arcs that the last call visited

    def __init__(self, Csr dag, level_ends, forks, tails, known, weights):
        self.arrays = dag, level_ends, forks, tails, known, weights
        self.census = Census(
            dag.arcs, ids_of(level_ends), ids_of(forks), _weights(tails), ids_of(known),
            ids_of(weights), len(forks),
        )

    def sweep(self, Run run, Sweeps sweeps, starts, counts=None):
        """Sweep from 512 forks at each of these places in their list. Return the pairs found.

        With `counts`, which has a row for each workspace, add the tails to each vertex instead.
        """
        cdef const int32_t* start = ids_of(starts)
        cdef Weights count = _weights(counts)
        cdef int64_t i, first, last, pairs = 0, jobs = len(starts), n = self.census.dag.n
        self.work = 0
        cdef int64_t wave = sweeps.per_poll(n + self.census.dag.offsets[n])
        for first in range(0, jobs, wave):
            last = min(first + wave, jobs)
            for i in prange(first, last, nogil=True, num_threads=sweeps.count, schedule="dynamic"):
                pairs += _sweep(
                    self.census, sweeps.of_thread(thread_number()), start[i],
                    _from(count, thread_number() * n), &self.work,
                )
            run.poll()
        run.work += self.work
        return pairs


cdef struct Scales:
    uint64_t planes[31][ROW_WORDS]  # plane k has the sources whose weight has bit k
    int count
    # Large weights would need too many planes. This has the sum for each subset of four sources.
    int64_t sums[128][16]


cdef void _tabulate(Scales* scales, const int64_t* weights, int size) noexcept nogil:
    cdef int i, subset, bit
    for i in range(4 * 128):
        bit = 1 << (i % 4)
        scales.sums[i // 4][0] = 0
        for subset in range(bit):
            scales.sums[i // 4][bit + subset] = (
                scales.sums[i // 4][subset] + (weights[i] if i < size else 0)
            )


cdef inline int64_t _row_sum(const BitRow* row, const Scales* scales) noexcept nogil:
    cdef int64_t total = 0
    cdef uint64_t word
    cdef int i, nibble
    for i in range(ROW_WORDS):
        word = row.words[i]
        if word:
            for nibble in range(16):
                total += scales.sums[16 * i + nibble][word >> (4 * nibble) & 15]
    return total


cdef inline bint _has_any(const BitRow* row) noexcept nogil:
    cdef uint64_t bits = 0
    cdef int i
    for i in range(ROW_WORDS):
        bits |= row.words[i]
    return bits != 0


cdef void _calibrate(Scales* scales, const int32_t* weights, int size) noexcept nogil:
    cdef int i, plane
    scales.count = 0
    for i in range(size):
        while weights[i] >> scales.count:
            clear_row(<BitRow*>scales.planes[scales.count])
            scales.count += 1
        for plane in range(scales.count):
            if weights[i] >> plane & 1:
                set_bit(scales.planes[plane], i)


cdef int64_t _sweep(
    Census census, Sweep sweep, int64_t start, Weights counts, int64_t* total_work
) noexcept nogil:
    cdef Scales scales
    cdef int64_t i, size, tails, pairs = 0, work = 0
    cdef int64_t sources = min(census.size - start, ROW_BITS)
    cdef Weights by_vertex = counts
    cdef vertex_t* level = sweep.visited
    cdef vertex_t v = census.dag.n
    if counts.width == 0:
        by_vertex.data, by_vertex.width = <void*>census.weights, 4
    if counts.width == 8:
        _tabulate(&scales, <int64_t*>census.tails.data + start, sources)
    else:
        _calibrate(&scales, <int32_t*>census.tails.data + start, sources)
    for i in range(sources):
        add_source(sweep, census.forks[start + i], i)
        v = min(v, census.forks[start + i])
    size = take_level(sweep, census.level_ends, v, level)
    while size:
        for i in range(size):
            fetch_ahead(sweep, census.dag, level, i, size)
            if i + AHEAD < size:
                prefetch(census.known + level[i + AHEAD])
                prefetch(_from(by_vertex, level[i + AHEAD]).data)
            v = level[i]
            if census.known[v] < start + sources:
                drop_first(sweep.rows + v, census.known[v] - start)
                if counts.width == 8:
                    tails = _row_sum(sweep.rows + v, &scales)
                else:
                    tails = row_weight(
                        sweep.rows[v].words, scales.planes[0], scales.count, ROW_WORDS
                    )
                if counts.width:
                    _add(counts, v, tails)
                else:
                    pairs += tails * census.weights[v]
                if tails or (counts.width == 8 and _has_any(sweep.rows + v)):  # a sum may be 0
                    work += pass_on(sweep, census.dag, v)
            clear_row(sweep.rows + v)
        work += size
        size = take_level(sweep, census.level_ends, v, level)
    fetch_add64(total_work, work)
    return pairs
