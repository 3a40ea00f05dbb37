"""Sifting: each vertex in turn moves to where its backward arcs weigh least.

Only its place among its own neighbours matters, so sorting those finds the best. It also moves
where that gains nothing, to the first or the last of its best places at random: the order drifts,
and opens gains that no single move had.

A pass takes O(m log d) work for degrees up to d, and is serial.
"""

import numpy as np

from libc.stdint cimport int64_t, uint64_t

from ..base cimport address, draw, prefetch, vertex_t
from ..frontier cimport AHEAD
from .order cimport Keyed, Order, sort_by_key
from ..run cimport POLL_STEPS, Run
from .weighted cimport Adjacency, Weighted, weight


def sift(Run run, Weighted graph, Order order, uint64_t number):
    """One pass. Each `number` gives other random choices.

    Every vertex must have arcs, and none may be a loop, a repeat or the opposite of another.
    """
    cdef int64_t widest = np.diff(graph.forward.offsets + graph.reverse.offsets).max(initial=0)
    space = np.empty(widest * sizeof(Keyed), np.uint8)
    cdef Keyed* around = <Keyed*>address(space, 1)
    cdef int64_t count, m = graph.forward.m, unpolled = 0
    cdef uint64_t seed = draw(run.seed, number)
    cdef vertex_t v
    with nogil:
        for v in range(graph.out.arcs.n):
            count = _gather(graph.out, m, v, order.key, 1, around)
            count += _gather(graph.into, m, v, order.key, -1, around + count)
            sort_by_key(around, count)
            _settle(order, v, around, count, draw(seed, v) & 1)
            unpolled += count
            if unpolled > POLL_STEPS:
                unpolled = 0
                run.poll()
    run.work += 2 * m


cdef inline int64_t _gather(
    Adjacency side, int64_t m, vertex_t v, const uint64_t* keys, double sign, Keyed* around
) noexcept nogil:
    """The neighbours on one side, each with what it costs v to move behind it."""
    cdef int64_t arc, first = side.arcs.offsets[v], last = side.arcs.offsets[v + 1]
    cdef vertex_t other
    for arc in range(first, last):
        prefetch(keys + side.arcs.heads[min(arc + 2 * AHEAD, m - 1)])
        other = side.arcs.heads[arc]
        around[arc - first] = Keyed(keys[other], other, sign * weight(side, arc))
    return last - first


cdef inline void _settle(
    Order order, vertex_t v, const Keyed* around, int64_t count, bint late
) noexcept nogil:
    """Gap g is the place behind g neighbours, and its cost is counted from that of gap 0."""
    cdef int64_t gap, best = 0
    cdef double cost = 0, least = 0
    for gap in range(1, count + 1):
        cost += around[gap - 1].weight
        if cost < least or (late and cost == least):
            best, least = gap, cost
    cdef Keyed item = Keyed(0, v, 0)
    if best == 0 or (late and best < count):
        order.move(&item, 1, around[best].vertex, False)
    else:
        order.move(&item, 1, around[best - 1].vertex, True)
