"""The component of a hub in a shallow graph, without building the reverse graph.

Among the vertices that the hub reaches, one is in its component if it has an arc to a member. A
sweep tests that for every open vertex, as a bottom-up BFS level does, and most stop at their first
arc. Members join between sweeps, so the number of sweeps does not depend on the threads.

Work O(m) per sweep. Workspace: two bits per vertex.
"""

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint64_t

from ..buffers import zeros
from ..vectors import ids_in

from ..base cimport draw, has_bit, lowest_bit, set_bit, vertex_t, words_of
from ..csr cimport Arcs, Csr, degree
from ..run cimport Run

cdef enum:
    SAMPLES = 1024
    # The sweeps give up after this many times the work of one search, where Tarjan's would win.
    PATIENCE = 4


def likely_hub(Csr graph):
    """The vertex of highest out-degree among the heads of some sampled arcs."""
    cdef vertex_t best = graph.arcs.heads[0], head
    cdef int sample
    for sample in range(SAMPLES):
        head = graph.arcs.heads[draw(0, sample) % graph.m]
        if degree(graph.arcs, head) > degree(graph.arcs, best):
            best = head
    return best


def component_of(Run run, Csr graph, vertex_t hub, reached):
    """(the hub's component, the rest of what it reaches), or None after too many sweeps.

    `reached` is the bit set of what the hub reaches.
    """
    members, joining = zeros(len(reached), "uint64"), zeros(len(reached), "uint64")
    cdef const uint64_t* candidate = words_of(reached)
    cdef uint64_t* member = words_of(members)
    cdef uint64_t* new = words_of(joining)
    cdef int64_t word, words = len(reached), joined = 1, work = 0, budget
    cdef int _team = run.team(graph.n)
    set_bit(member, hub)
    budget = PATIENCE * (graph.n + graph.m)
    with nogil:
        while joined and budget > 0:
            work = joined = 0
            for word in prange(words, num_threads=_team, schedule="dynamic", chunksize=256):
                work += _sweep(graph.arcs, candidate, member, new, word)
            for word in range(words):
                member[word] |= new[word]
                joined += new[word] != 0
            budget -= work + words
            run.work += work
            run.poll()
    if joined:
        return None
    for word in range(words):
        new[word] = candidate[word] & ~member[word]
    return ids_in(members), ids_in(joining)


cdef int64_t _sweep(
    Arcs graph, const uint64_t* reached, const uint64_t* members, uint64_t* joining, int64_t word
) noexcept nogil:
    cdef int64_t v, arc, work = 0
    cdef uint64_t open_bits = reached[word] & ~members[word]
    joining[word] = 0
    while open_bits:
        v = 64 * word + lowest_bit(open_bits)
        open_bits &= open_bits - 1
        work += 1
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            if has_bit(members, graph.heads[arc]):
                set_bit(joining, v)
                break
            work += 1
    return work
