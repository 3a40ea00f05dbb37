"""Jambulapati, Liu and Sidford's shortcuts, in the form whose searches have no hop limit.

At depth r, each vertex becomes a pivot with a chance of k^(r + 1) / n, where n stays that of the
whole graph. All pivots search at once, and link to their ancestors and descendants within their
subproblems. Unlike Fineman's, none takes vertices from another. Vertices recurse together if the
same pivots reach them and they reach the same pivots. A pivot's strong component drops out.
"""

from math import log2

import numpy as np

from ....core import csr
from ....core.arrays import Ids, ids_where
from ....core.csr import Csr
from ....core.fineman import signatures
from ....core.fineman.batch import BatchSearch
from ....core.fineman.partition import Partition
from ....core.pair_bags import PairBags
from ....core.run import Run
from ....support import memory
from ....support.arguments import whole_number
from ....support.errors import ArgumentError
from .augmented import Augmented
from .level import RandomChoices, RecursionLevel

# k - 1. A path gets 2 (k - 1) log_k n shortcuts for each vertex, so k = lg n is dear.
GROWTH, MOST_GROWTH = 1, 31
CUTOFF = 32
# One run left 400 or more of a grid's 998 hops, and five about 200.
RUNS = 5
# For a shortcut, from its bag through the sorts that drop its repeats.
BYTES_PER_VISIT = 32


def shortcuts(
    run: Run,
    arcs: Csr,
    budget: int | None = None,
    *,
    runs: int | None = None,
    growth: float = GROWTH,
    cutoff: int = CUTOFF,
) -> tuple[Ids, Ids]:
    """(tails, heads) of the union of `runs` runs, with k = 1 + `growth`.

    By default there are `RUNS`, or fewer if one more is likely to pass 2 n lg n shortcuts.
    """
    if not (
        isinstance(growth, (int, float, np.integer, np.floating)) and 1 <= growth <= MOST_GROWTH
    ):
        raise ArgumentError(f"growth is {growth!r}; for jls, give a number from 1 to {MOST_GROWTH}")
    most = RUNS if runs is None else whole_number("runs", runs, least=1)
    cutoff = max(2, min(whole_number("cutoff", cutoff), arcs.n))
    graph, choices = Augmented(run, arcs, budget), RandomChoices(run)
    whole = RecursionLevel.whole(graph.forward, graph.backward)
    for _ in range(most):
        before = graph.pending
        graph.add(_one_run(run, whole, choices, 1 + float(growth), cutoff))
        if runs is None and 2 * graph.pending - before > 2 * arcs.n * log2(arcs.n + 1):
            break
    graph.end_pass()
    return graph.shortcuts()


def _one_run(
    run: Run, level: RecursionLevel, choices: RandomChoices, k: float, cutoff: int
) -> PairBags:
    found, chance = PairBags(run.threads), 1 / max(level.n, 1)
    while level.n:
        chance *= k
        if not len(pivots := choices.sample(level, chance)):
            continue
        search = BatchSearch(run, level.forward, level.backward)
        search.explore(pivots)
        memory.require(BYTES_PER_VISIT * (found.size + search.size), "the shortcuts of jls")
        Partition(run, search, level.origin, found).settle(0)
        classes, count = _classes(run, level, search, choices.draw())
        members = csr.group(run, classes, None, count)
        recurs = np.diff(members.offsets) >= cutoff
        recurs[classes[pivots]] = False  # to share a pivot's labels is to be in its component
        level = level.below(run, members, ids_where(recurs))
    return found


def _classes(run: Run, level: RecursionLevel, search: BatchSearch, seed: int) -> tuple[Ids, int]:
    """(the class of each vertex, their count). A collision would cost hops, but no wrong arc."""
    sums = level.subproblem_of().astype(np.int64)
    signatures.add_searches(run, search, seed, sums)
    distinct, classes = np.unique(sums, return_inverse=True)
    return classes.astype(np.int32), len(distinct)
