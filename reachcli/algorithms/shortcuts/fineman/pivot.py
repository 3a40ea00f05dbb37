"""Ordered strong components by random pivots (Coppersmith, Fleischer, Hendrickson and Pınar).

This is the paper's recursion without shortcuts, hop limits or fringes. What a pivot both reaches
and is reached from is its component. Its other ancestors go first, then what is unrelated to it,
then the component, then its other descendants. Expected work O((n + m) log n).
"""

import numpy as np

from ....core import csr
from ....core.arrays import Ids
from ....core.csr import Csr
from ....core.fineman.batch import BatchSearch
from ....core.fineman.partition import Partition
from ....core.run import Run
from .level import RandomChoices, RecursionLevel
from .ordering import Division, ordered_components
from .parameters import batch_ends


def components(run: Run, arcs: Csr) -> tuple[Ids, int]:
    """(the component of each vertex, their count)."""
    choices, backward = RandomChoices(run), csr.transpose(run, arcs)
    return ordered_components(run, arcs, backward, lambda level: _divide(run, level, choices))


def _divide(run: Run, level: RecursionLevel, choices: RandomChoices) -> Division:
    search = BatchSearch(run, level.forward, level.backward)
    partition = Partition(run, search, level.origin)
    pivots = []
    for _, candidates in level.batches(run, choices.order(level), batch_ends(level.n)):
        pivots.append(search.live(candidates))
        partition.settle(search.explore(pivots[-1]))
    before, component = _nest(run, level, np.concatenate(pivots))
    ahead, behind = partition.owners.view(np.uint32).reshape(-1, 2).T  # "none" is the highest
    owner = np.minimum(ahead, behind)
    parts = np.where(behind < ahead, before[owner], component[owner] + (ahead < behind))
    is_component = np.zeros(3 * len(before), np.bool_)
    is_component[component] = True
    return parts, is_component


def _nest(run: Run, level: RecursionLevel, pivots: Ids) -> tuple[Ids, Ids]:
    """The numbers of each pivot's parts V_P and V_B; V_S follows V_B.

    A later pivot lies in the V_R of the earlier ones, so the parts of a subproblem read
    P1 P2 ... Pk Bk Sk ... B2 S2 B1 S1.
    """
    home = level.subproblem_of()[pivots]
    by_home = csr.group(run, home, None, level.count)
    first, end = by_home.offsets[home], by_home.offsets[home + 1]
    rank = csr.inverse(run, by_home.heads) - first
    return (3 * first + rank).astype(np.int32), (3 * end - 2 * rank - 2).astype(np.int32)
