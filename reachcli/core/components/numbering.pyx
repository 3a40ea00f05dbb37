"""Number solved nodes by their components: by falling height, and then by their least vertices.

That order is topological, and it depends on nothing but the graph.

Work O(n), in parallel. Workspace: a bit per vertex, and 16 bytes per component.
"""

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint64_t

from .. import csr, vectors
from ..buffers import empty, zeros

from ..base cimport bytes_of, count_bits, ids_of, load32, offsets_of, store32, vertex_t, words_of
from ..run cimport Run
from ..shared_bits cimport claim_bit
from .pieces cimport Node


def number_nodes(Run run, nodes, int64_t n):
    """(the component of each node, their count), for the final nodes of a graph of n vertices."""
    cdef const Node* node = <Node*>bytes_of(nodes)
    cdef int64_t i, count = len(nodes) // sizeof(Node), words = n // 64 + 1
    cdef int _team = run.team(count)
    leaders, totals = zeros(words, "uint64"), zeros(words + 1, "int64")
    cdef uint64_t* bits = words_of(leaders)
    cdef int64_t* before = offsets_of(totals)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        claim_bit(bits, node[i].leader)
    for i in prange(words, nogil=True, num_threads=_team, schedule="static"):
        before[i + 1] = count_bits(bits[i])
    csr.add_up(run, totals)

    cdef int64_t components = before[words]
    ranks, heights = empty(count, "int32"), zeros(components, "int32")
    cdef vertex_t* rank = ids_of(ranks)
    cdef vertex_t* height = ids_of(heights)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        rank[i] = _rank(bits, before, node[i].leader)
        if load32(height + rank[i]) != node[i].height:  # all nodes of a component agree on it
            store32(height + rank[i], node[i].height)
    cdef vertex_t highest = vectors.extremes(heights)[1]
    for i in prange(components, nogil=True, num_threads=_team, schedule="static"):
        height[i] = highest - height[i]
    numbers = csr.scatter(run, heights, csr.group(run, heights, None, highest).heads)
    return csr.gather(run, numbers, ranks, ranks), components


cdef inline vertex_t _rank(const uint64_t* bits, const int64_t* before, vertex_t v) noexcept nogil:
    """How many members of the bit set are less than v."""
    return <vertex_t>before[v >> 6] + count_bits(bits[v >> 6] & ((<uint64_t>1 << (v & 63)) - 1))
