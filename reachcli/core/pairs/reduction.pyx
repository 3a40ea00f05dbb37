"""Judge the arcs of a DAG without a search: does a longer path imply them?

Levels clear most arcs at once, and hub labels decide every arc with a detour through a hub.
`detours.pyx` searches for the rest.

Work O(m) for the levels, and O(label length) for an arc by labels.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint64_t

from ..base cimport bytes_of, high_half, ids_of, low_half, vertex_t
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport look_ahead
from ..run cimport POLL_STEPS, Run
from .dag cimport Levels, levels_allow
from .lookup cimport NO, OPEN, YES, HubLabels, HubArrays, label_start

cpdef enum:
    # What is known about an arc: the answer to "is there a detour?"
    NEEDED = NO
    IMPLIED = YES
    DOUBTFUL = OPEN


def judge_by_levels(Run run, Csr dag, levels):
    """A verdict for each arc: DOUBTFUL if the levels leave room for a detour, else NEEDED."""
    result = np.empty(dag.m, np.uint8)
    cdef uint8_t* verdicts = bytes_of(result)
    cdef const Levels* level = <const Levels*>ids_of(levels)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v, arc
    cdef int _team = run.team(dag.n + dag.m)
    for v in prange(dag.n, nogil=True, num_threads=_team, schedule="static"):
        for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
            verdicts[arc] = DOUBTFUL * levels_allow(level[v], level[arcs.heads[arc]], 2)
    run.work += dag.m
    return result


def doubtful_tails(Csr dag, verdicts):
    """The vertices with a doubtful arc, ascending."""
    result = np.empty(dag.n, np.int32)
    cdef vertex_t* tails = ids_of(result)
    cdef const uint8_t* verdict = bytes_of(verdicts)
    cdef int64_t v, arc, count = 0
    cdef bint doubtful
    with nogil:
        for v in range(dag.arcs.n):
            doubtful = False
            for arc in range(dag.arcs.offsets[v], dag.arcs.offsets[v + 1]):
                doubtful |= verdict[arc] == DOUBTFUL
            tails[count] = v
            count += doubtful
    return result[:count]


def judge_by_labels(Run run, Csr dag, HubLabels labels, hubs, verdicts):
    """Decide the doubtful arcs, but for those that may have a detour without a hub.

    The rows of the DAG must ascend: only an earlier head can reach a later one.
    """
    places = np.full(dag.n + 1, INT32_MAX, np.int32)
    cdef int32_t* place = ids_of(places)
    cdef const uint8_t* hub = bytes_of(hubs)
    cdef uint8_t* verdict = bytes_of(verdicts)
    cdef vertex_t tail
    with nogil:
        for tail in range(dag.arcs.n):
            if degree(dag.arcs, tail) > 1:
                _judge_row(dag.arcs, tail, labels.tables, hub, place, verdict)
            if tail % POLL_STEPS == 0:
                run.poll()
    run.work += dag.m


cdef void _judge_row(
    Arcs dag, vertex_t tail, HubArrays tables, const uint8_t* hubs, int32_t* places,
    uint8_t* verdicts,
) noexcept nogil:
    """`places` and `below` gather the out-labels and masks of the heads so far."""
    cdef int64_t arc, i, head
    cdef uint64_t below = 0
    cdef bint only_hubs = True
    for arc in range(dag.offsets[tail], dag.offsets[tail + 1]):
        head = dag.heads[arc]
        if verdicts[arc] == DOUBTFUL:
            if below & tables.masks[head].above or _is_reached(tables, places, head):
                verdicts[arc] = IMPLIED
                continue
            if only_hubs or hubs[head]:
                verdicts[arc] = NEEDED
        only_hubs &= hubs[head]
        below |= tables.masks[head].below
        for i in range(label_start(tables, 2 * head), label_start(tables, 2 * head + 1)):
            places[high_half(tables.entries[i])] = min(
                places[high_half(tables.entries[i])], low_half(tables.entries[i])
            )
    for arc in range(dag.offsets[tail], dag.offsets[tail + 1]):
        head = dag.heads[arc]
        if verdicts[arc] != IMPLIED:
            for i in range(label_start(tables, 2 * head), label_start(tables, 2 * head + 1)):
                places[high_half(tables.entries[i])] = INT32_MAX


cdef inline bint _is_reached(HubArrays tables, const int32_t* places, int64_t head) noexcept nogil:
    cdef int64_t i
    for i in range(label_start(tables, 2 * head + 1), label_start(tables, 2 * head + 2)):
        if places[high_half(tables.entries[i])] <= low_half(tables.entries[i]):
            return True
    return False


def input_arcs(Run run, Csr graph, component, Csr members, Csr reduced, out_parents, in_parents):
    """Flag one input arc for each arc of the reduced condensation and of the two forests.

    The forests span each component from its root and towards it. Their arrays are used up.
    """
    result, owners = np.zeros(graph.m, np.bool_), np.full(reduced.n, -1, np.int32)
    cdef uint8_t* chosen = bytes_of(result)
    cdef vertex_t* wanted_by = ids_of(owners)
    cdef const vertex_t* number = ids_of(component)
    cdef vertex_t* out_parent = ids_of(out_parents)
    cdef vertex_t* in_parent = ids_of(in_parents)
    cdef Arcs arcs = graph.arcs
    cdef vertex_t c, tail, head
    cdef int64_t arc, i
    with nogil:
        for c in range(reduced.arcs.n):
            for arc in range(reduced.arcs.offsets[c], reduced.arcs.offsets[c + 1]):
                wanted_by[reduced.arcs.heads[arc]] = c
            for i in range(members.arcs.offsets[c], members.arcs.offsets[c + 1]):
                look_ahead(arcs, members.arcs.heads, i, arcs.n)
                tail = members.arcs.heads[i]
                for arc in range(arcs.offsets[tail], arcs.offsets[tail + 1]):
                    head = arcs.heads[arc]
                    if number[head] != c:
                        chosen[arc] = _use(wanted_by + number[head], c)
                    else:
                        chosen[arc] = _use(out_parent + head, tail) | _use(in_parent + tail, head)
    run.work += graph.m
    return result


cdef inline bint _use(vertex_t* wish, vertex_t offer) noexcept nogil:
    """Whether the offer is what was wished for. A wish is met once, so repeats are left out."""
    if wish[0] != offer:
        return False
    wish[0] = -1
    return True
