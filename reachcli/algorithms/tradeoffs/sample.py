"""Ullman and Yannakakis's search: O(n / rho) rounds, for rho log n searches and their closure.

With rho ln n random samples, a shortest path very likely meets one in every O(n / rho) hops. Search
that far from all samples and the sources at once, and square the matrix of which met which. A last
search starts from all samples that the sources reach. It has no limit, so an unlucky sample costs
rounds and never an error.
"""

from math import ceil, log

import numpy as np

from ...core.arrays import Flags, Ids
from ...core.csr import Csr
from ...core.fineman.subproblems import shuffled
from ...core.run import Run
from ...core.search import multi_source_bfs
from ...core.search.bfs import Bfs
from ...core.tradeoffs import bit_matrix
from ...support import memory
from .rho import checked_rho
from .squaring import closure_from, with_root

# In units of n / rho. At 1, one seed in twenty leaves a gap in a path of 10,000, and at this one
# in thousands.
HOPS = 1.5


def reached(run: Run, arcs: Csr, sources: Ids, rho: int | None = None) -> Flags:
    """A flag for each vertex that the sources reach."""
    n, rho = arcs.n, checked_rho(rho, arcs.n)
    count = min(n, ceil(rho * log(n + 1))) + 1  # the root is one
    memory.require(
        multi_source_bfs.size_in_bytes(n + 1, count) + bit_matrix.size_in_bytes(count),
        f"{count:,} searches at once on {n:,} vertices, as rho = {rho:,} asks",
    )
    rooted = with_root(arcs, sources)
    samples = np.r_[np.int32(n), shuffled(run, np.array([0, n], np.int64), run.seed)[: count - 1]]
    matrix = bit_matrix.BitMatrix(run, count)
    hops = ceil(HOPS * n / rho)
    for word, bits in enumerate(multi_source_bfs.arrivals(run, rooted, samples, hops)):
        matrix.add_columns(word, bits)
    return Bfs(run, rooted, samples[closure_from(matrix, 0)]).advance().reached[:n]
