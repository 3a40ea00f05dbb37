"""The union of several runs of SeqSC2 (Fineman, Algorithm 2), or of SeqSC1 without a cap."""

import numpy as np

from ....core import csr
from ....core.arrays import Ids
from ....core.csr import Csr
from ....core.fineman.seqsc import SeqSC
from ....core.pair_bags import PairBags
from ....core.run import Run
from ....core.search import packed
from ....support import memory
from ....support.arguments import whole_number
from .augmented import Augmented
from .level import BYTES_PER_ARC, BYTES_PER_VERTEX
from .parameters import level_cap

# One run left up to 400 of a grid's 998 hops, two about 300, well under the 500 aimed at.
RUNS = 2
# In units of lg n. A path recurses 1.39 deep on average, so the paper's 1 leaves long stretches.
LEVELS = 1.5


def shortcuts(
    run: Run, arcs: Csr, budget: int | None = None, *, runs: int = RUNS, levels: int | None = None
) -> tuple[Ids, Ids]:
    """(tails, heads). `levels` caps the recursion, and 0 turns the cap off."""
    cap = level_cap(int(LEVELS * arcs.n.bit_length()) if levels is None else levels, arcs.n)
    runs = whole_number("runs", runs, least=1)
    memory.require(BYTES_PER_VERTEX * arcs.n + BYTES_PER_ARC * arcs.m, "the paper's searches")
    graph, found, recursion = Augmented(run, arcs, budget), PairBags(1), _prepare(run, arcs)
    for number in range(runs):
        recursion.solve(cap, run.draw(number), found)
        graph.add(found)
    graph.end_pass()
    return graph.shortcuts()


def _prepare(run: Run, arcs: Csr) -> SeqSC:
    """Rows keep their order in both directions, so renumbering changes nothing but the speed."""
    if not packed.worth_packing(arcs):
        return SeqSC(run, arcs, csr.transpose(run, arcs), np.arange(arcs.n, dtype=np.int32))
    new_ids = csr.inverse(run, np.argsort(packed.Packed(run, arcs).places).astype(np.int32))
    tails, heads = (csr.gather(run, new_ids, ends) for ends in (csr.tails(run, arcs), arcs.heads))
    forward, backward = csr.group(run, tails, heads, arcs.n), csr.group(run, heads, tails, arcs.n)
    return SeqSC(run, forward, backward, new_ids)
