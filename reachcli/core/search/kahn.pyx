"""The topological order that always takes the ready vertex of least key (Kahn's algorithm).

Work O(n + m), serial. Workspace: an id for each vertex and for each possible key.
"""

from libc.stdint cimport int64_t

from ..buffers import empty, zeros
from ..csr import scatter

from ..base cimport ids_of, vertex_t, words_of
from ..csr cimport Arcs, Csr
from .least_first cimport LeastFirst, lay_out, pop, push
from ..run cimport POLL_STEPS, Run


def least_first_order(Run run, Csr dag, keys, int64_t bound):
    """The vertices in order. The keys are distinct and below `bound`."""
    cdef Arcs graph = dag.arcs
    order, owners = empty(dag.n, "int32"), empty(bound, "int32")
    scatter(run, owners, keys)
    unmet = zeros(dag.n, "int32")
    cdef LeastFirst ready
    sets = zeros(lay_out(&ready, NULL, bound), "uint64")
    lay_out(&ready, words_of(sets), bound)
    cdef int64_t i, arc
    cdef const vertex_t* key = ids_of(keys)
    cdef const vertex_t* owner = ids_of(owners)
    cdef vertex_t* waits = ids_of(unmet)
    cdef vertex_t* result = ids_of(order)
    cdef vertex_t v
    with nogil:
        for arc in range(dag.m):
            waits[graph.heads[arc]] += 1
        for v in range(graph.n):
            if not waits[v]:
                push(&ready, key[v])
        for i in range(graph.n):
            result[i] = v = owner[pop(&ready)]
            for arc in range(graph.offsets[v], graph.offsets[v + 1]):
                waits[graph.heads[arc]] -= 1
                if not waits[graph.heads[arc]]:
                    push(&ready, key[graph.heads[arc]])
            if i % POLL_STEPS == 0:
                run.poll()
    run.work += dag.m
    return order
