"""Reachability by squaring the adjacency matrix: O(log n) rounds, and cubic work in each."""

import numpy as np

from ...core.arrays import Flags, Ids
from ...core.csr import Csr
from ...core.run import Run
from ...core.tradeoffs import bit_matrix
from ...support import memory


def reached(run: Run, arcs: Csr, sources: Ids) -> Flags:
    """A flag for each vertex that the sources reach."""
    order = arcs.n + 1
    memory.require(
        bit_matrix.size_in_bytes(order), f"squaring a matrix of {order:,} by {order:,} bits"
    )
    matrix = bit_matrix.BitMatrix(run, order)
    matrix.add_arcs(with_root(arcs, sources))
    return closure_from(matrix, arcs.n)[: arcs.n]


def with_root(arcs: Csr, sources: Ids) -> Csr:
    """The graph and one more vertex, n, with an arc to each source."""
    return Csr(np.append(arcs.offsets, arcs.m + len(sources)), np.r_[arcs.heads, sources])


def closure_from(matrix: bit_matrix.BitMatrix, root: int) -> Flags:
    """Square until the root gains nothing: if twice the hops add no vertex, no more hops do."""
    known = matrix.reached_from(root)
    while not known.all():
        matrix.square()
        before, known = known, matrix.reached_from(root)
        if np.array_equal(before, known):
            break
    return known
