"""True distances in a DAG, for 16 searches in one sweep.

A row holds the vertices behind its own, and those have lower ids. So a search runs forward by
pulling from each row in ascending order, and backward by pushing into it in descending order.
`ends[0]` flags the vertices where a path may begin, and `ends[1]` those where it may end.

Work O(n + m) for 16 searches, with a batch of them for each thread. Workspace: 16 bytes per vertex
and thread.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport UINT8_MAX, int64_t, uint8_t, uint64_t
from libc.string cimport memset

from ..buffers import empty

from ..base cimport bytes_of, draw, ids_of, thread_number, vertex_t
from ..csr cimport Arcs, Csr
from ..run cimport POLL_BOUND, Run

cdef extern from "lanes.h" nogil:
    enum: LANES "REACH_LANES"
    ctypedef struct Lanes "reach_lanes":
        pass
    Lanes all_lanes "reach_lanes_all"(uint8_t value)
    Lanes larger "reach_lanes_max"(Lanes one, Lanes other)
    Lanes step "reach_lanes_step"(Lanes lanes)
    Lanes depth "reach_lanes_depth"(Lanes lanes)
    bint any_lane "reach_lanes_any"(Lanes lanes)
    bint exceeds "reach_lanes_exceed"(Lanes one, Lanes other)

# The most hops that a lane can count.
HORIZON = UINT8_MAX - 1

cdef enum:
    # Each search after the first starts from the farthest vertex of the one before, and turns back.
    TURNS = 3


cdef struct Farthest:
    Lanes depths
    vertex_t vertices[LANES]


def sampled_hops(Run run, Csr graph, ends, int batches):
    """A lower bound of the most hops between two ends, and at most HORIZON."""
    cdef int64_t n = graph.n
    cdef int parts = min(run.team(n + graph.m), batches), batch, turn
    space, farthest = empty(parts * n * LANES, "uint8"), np.zeros((TURNS, batches), np.int32)
    cdef Lanes* lanes = <Lanes*>bytes_of(space)
    cdef const uint8_t* end = bytes_of(ends)
    cdef vertex_t* hops = ids_of(farthest)
    starts = np.empty((batches, LANES), np.int32)
    cdef vertex_t* start = ids_of(starts)
    for batch in range(batches):
        _draw_starts(end + batch % 2 * n, n, draw(run.seed, batch), start + batch * LANES)
    cdef int first, last, between_polls = parts * (1 + POLL_BOUND // (TURNS * (n + graph.m)))
    for first in range(0, batches, between_polls):
        last = min(batches, first + between_polls)
        for batch in prange(first, last, nogil=True, num_threads=parts, schedule="dynamic"):
            for turn in range(TURNS):
                hops[turn * batches + batch] = _search(
                    graph.arcs, end, (batch + turn) % 2, start + batch * LANES,
                    lanes + thread_number() * n,
                )
        run.poll()
    run.work += TURNS * batches * graph.m
    return int(farthest.max())


cdef void _draw_starts(
    const uint8_t* allowed, int64_t n, uint64_t seed, vertex_t* starts
) noexcept nogil:
    cdef int lane
    for lane in range(LANES):
        starts[lane] = draw(seed, lane) % n
        while not allowed[starts[lane]]:
            starts[lane] = (starts[lane] + 1) % n


cdef int _search(
    Arcs graph, const uint8_t* ends, bint backward, vertex_t* starts, Lanes* lanes
) noexcept nogil:
    """Return the most hops from any start, and move each to the farthest end that it has found."""
    cdef Farthest farthest
    cdef int64_t v, arc, lowest = graph.n, highest = 0
    cdef int lane, most = 1
    cdef Lanes near
    memset(lanes, 0, graph.n * sizeof(Lanes))
    farthest.depths = all_lanes(0)
    for lane in range(LANES):
        (<uint8_t*>(lanes + starts[lane]))[lane] = UINT8_MAX
        lowest, highest = min(lowest, starts[lane]), max(highest, starts[lane])
    if backward:
        for v in range(highest, -1, -1):
            if any_lane(lanes[v]):
                _push(graph, v, lanes)
                if ends[v]:
                    _note(&farthest, lanes[v], v)
    else:
        for v in range(lowest, graph.n):
            near = all_lanes(0)
            for arc in range(graph.offsets[v], graph.offsets[v + 1]):
                near = larger(near, lanes[graph.heads[arc]])
            lanes[v] = near = larger(lanes[v], step(near))
            if ends[graph.n + v]:
                _note(&farthest, near, v)
    for lane in range(LANES):
        if (<uint8_t*>&farthest.depths)[lane]:
            starts[lane] = farthest.vertices[lane]
            most = max(most, (<uint8_t*>&farthest.depths)[lane])
    return most - 1


cdef inline void _push(Arcs graph, int64_t v, Lanes* lanes) noexcept nogil:
    cdef Lanes near = step(lanes[v])
    cdef int64_t arc
    for arc in range(graph.offsets[v], graph.offsets[v + 1]):
        lanes[graph.heads[arc]] = larger(lanes[graph.heads[arc]], near)


cdef inline void _note(Farthest* farthest, Lanes near, vertex_t v) noexcept nogil:
    cdef Lanes depths = depth(near)
    cdef int lane
    if exceeds(depths, farthest.depths):
        for lane in range(LANES):
            if (<uint8_t*>&depths)[lane] > (<uint8_t*>&farthest.depths)[lane]:
                farthest.vertices[lane] = v
        farthest.depths = larger(farthest.depths, depths)
