from libc.stdint cimport uint64_t

from ..base cimport vertex_t


cdef struct Node:
    # A set of the original vertices: one vertex, a strongly connected set, or a chain of these.
    vertex_t leader  # its least vertex, and in the end the least of its whole component
    vertex_t height  # the greatest among its settled heads, and in the end its own
    vertex_t length  # the components in the chain, or 0 once it shares a cycle with another node


cdef struct Contracted:
    # The nodes of a piece are consecutive, and arcs among them lead to lower numbers.
    Node* nodes
    vertex_t* offsets
    vertex_t* heads
    const uint64_t* pieces  # (first node, last node + 1) of each
