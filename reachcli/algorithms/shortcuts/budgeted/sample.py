"""Ullman and Yannakakis: sample vertices, search a few hops from each, and close the samples.

With r samples, a shortest path very likely meets one in every (n / r) ln n hops. So the searches
need go no farther, and with an arc for each related pair of samples, at most 2 (n / r) ln n + 1
hops are left. Work O(m r) for the searches, plus the closure of a graph on r vertices.
"""

from math import ceil, isqrt, log

import numpy as np

from ....core import csr
from ....core.arrays import Ids
from ....core.csr import Csr
from ....core.fineman.subproblems import shuffled
from ....core.new_arcs import new_arcs
from ....core.run import Run
from ....core.search import multi_source_bfs
from ...closure import Closure
from ...condensation import Condensation

# However large the budget, the samples stop at this many times sqrt(n), and so at 64n pairs.
MOST_SAMPLES = 8


def shortcuts(run: Run, arcs: Csr, budget: int | None = None) -> tuple[Ids, Ids]:
    """Return (tails, heads) of shortcuts between randomly sampled vertices.

    It samples as many as it can while all their pairs fit the budget, which is n by default.
    """
    n = arcs.n
    count = (1 + isqrt(1 + 4 * (n if budget is None else budget))) // 2
    count = min(count, n, MOST_SAMPLES * isqrt(n))
    if count < 2:
        return np.empty(0, np.int32), np.empty(0, np.int32)
    samples = shuffled(run, np.array([0, n], np.int64), run.seed)[:count].copy()
    met = multi_source_bfs.meetings(run, arcs, samples, ceil(n / count * log(n)))
    closure = Closure(Condensation.find(run, csr.group(run, *met, count)))
    tails, heads = np.empty((2, closure.count(None, held=True)), np.int32)
    closure.listing().fill(tails, heads)
    run.method = "sample"  # the closure has put in its own
    return new_arcs(run, arcs, samples[tails], samples[heads])
