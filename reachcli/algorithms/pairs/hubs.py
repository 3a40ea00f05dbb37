"""Pick the hubs of a DAG and label it, for the pair index and the transitive reduction."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ...core import csr
from ...core.arrays import Flags, Ids
from ...core.csr import Csr
from ...core.pairs import dag as passes
from ...core.pairs.labelling import Labelling
from ...core.pairs.lookup import MOST_ENTRIES, HubLabels, look_up
from ...core.pairs.pruned_search import PrunedSearch
from ...core.run import Run
from ...support import memory

# One bit of a mask each.
SUPPORTS = 64
# Label entries per vertex, on average, after each stage. The first entries do most of the good, and
# the time to add one grows with their number. Histories and package graphs need up to 7 to be
# complete, and a grid of a million vertices 25.
STAGES = (2, 8, 32)
# Arc visits that the labelling may spend, per entry allowed and per vertex or arc. This binds only
# where searches keep being pruned without adding entries.
WORK_PER_ENTRY = 2
# Weights vary at random by this factor, so that even graphs get pivots in no pattern.
JITTER = 1.25
# Labels are on their way to being complete if, at this rate, so many entries would cover every arc.
COMPLETE_WITHIN = 20
SAMPLE_PAIRS = 2048
# Searches of this many arcs on average are too short to repay the stage after 2 entries, and after
# 8. The last take about as long as merging two full labels.
SHORT_SEARCH = {2: 64, 8: 16}
# Labels that prove less than this share of the sample are of no use. Random DAGs stay below 1/200,
# and meshes reach 1/10.
LEAST_PROVEN = 1 / 32
# What a labelling allocates, touched or not: per vertex, and per entry allowed.
_VERTEX_BYTES, _ENTRY_BYTES = 320, 27


class Cover:
    """Labels for the walks through hubs, and a search of the other arcs, if there are any."""

    def __init__(self, run: Run, labels: HubLabels, rest: Csr | None) -> None:
        self.labels, self.rest, self.search, self.method = labels, rest, None, "labels"
        if rest is not None:
            transposed, levels = csr.transpose(run, rest), passes.levels(run, rest)
            self.search = PrunedSearch(labels, rest, transposed, levels)
            self.method = "labels+search"

    def reaches(self, run: Run, component: Ids, tails: Ids, heads: Ids) -> Flags:
        return self.answer(run, component, tails, heads)[0]

    def answer(self, run: Run, component: Ids, tails: Ids, heads: Ids) -> tuple[Flags, int]:
        """(the answers, the arcs that searches visited for them)."""
        run.method = self.method
        answers = look_up(run, self.labels, component, tails, heads, self.search is None)
        work = self.search.settle(run, component, tails, heads, answers) if self.search else 0
        return answers.view(np.bool_), work


def covers(run: Run, dag: Csr, stages: Sequence[int], eager: bool = False) -> Iterator[Cover]:
    """Ever fuller covers, one for each stage, for as long as more labels promise to help.

    If `eager`, a stage is passed over where that is known without trying its cover.
    """
    for stage, (pack, is_hub) in zip(stages, label(run, dag, stages), strict=True):
        untouched = None if is_hub.all() else passes.untouched(run, dag, is_hub)
        left = 0 if untouched is None else np.count_nonzero(untouched)
        is_last = stage == stages[-1] or left == 0
        may_complete = not is_last and dag.m - left >= dag.m * stage / COMPLETE_WITHIN
        if eager and may_complete:
            continue
        rest = passes.only_arcs(dag, untouched) if untouched is not None and left else None
        cover = Cover(run, pack(), rest)
        yield cover
        if is_last or not (may_complete or _would_shorten(run, cover, SHORT_SEARCH[stage])):
            return


def _would_shorten(run: Run, cover: Cover, short: int) -> bool:
    """Whether searches are still long, and hubs lie between enough pairs to shorten them."""
    n = len(cover.labels.masks) // 2
    pairs = np.arange(n, dtype=np.int32), *_sample_pairs(run, n)
    _, work = cover.answer(run, *pairs)
    proven = np.count_nonzero(look_up(run, cover.labels, *pairs, complete=True))
    is_long = work > short * SAMPLE_PAIRS
    return is_long and bool(proven >= LEAST_PROVEN * SAMPLE_PAIRS)


def _sample_pairs(run: Run, n: int) -> tuple[Ids, Ids]:
    """Pairs at every scale of distance in the topological order, and as many at random."""
    places = np.arange(SAMPLE_PAIRS)
    tails = places * n // SAMPLE_PAIRS
    near = tails + (1 << places // 2 % n.bit_length())
    far = places**2 * (run.draw(0) >> 32)
    tails, heads = np.sort([tails, np.where(places % 2, near, far) % n], 0).astype(np.int32)
    return tails, heads


def label(
    run: Run, dag: Csr, stages: Sequence[int]
) -> Iterator[tuple[Callable[[], HubLabels], Flags]]:
    """(what packs the labels, a flag for each hub) at each of these entries per vertex."""
    # Beyond its budget, each vertex may get two entries of its own and one from the last path.
    room = max(0, min(max(stages) * dag.n, MOST_ENTRIES - 3 * dag.n))
    fixed = dag.n * _VERTEX_BYTES
    if fixed + room * _ENTRY_BYTES > memory.UNCHECKED:
        room = max(0, min(room, (memory.available() - fixed) // _ENTRY_BYTES))
    transposed = csr.transpose(run, dag)
    weights = passes.centralities(run, dag, transposed, JITTER)
    pivots = _heaviest_first(weights.view(np.int32))  # positive floats sort as their bits do
    masks = passes.support_masks(run, dag, pivots[:SUPPORTS])
    if stages[0] == 0:  # which needs none of the workspace
        is_support = np.zeros(dag.n, np.bool_)
        is_support[pivots[:SUPPORTS]] = True
        rows = np.zeros(2 * dag.n + 1, np.uint64)
        yield lambda: HubLabels(masks, rows, np.empty(0, np.uint64)), is_support
    labelling = Labelling(run, dag, transposed, weights, pivots[:SUPPORTS], masks, room)
    for entries in filter(None, stages):
        work = min(WORK_PER_ENTRY * entries * (dag.n + dag.m), 2**62)
        labelling.cover(pivots, min(entries * dag.n, room), work)
        yield lambda: HubLabels(masks, *labelling.labels()), labelling.hub_flags()


def _heaviest_first(weights: Ids) -> Ids:
    """Sorting (weight, id) words is several times as fast as a stable argsort."""
    keys = weights.astype(np.int64)
    keys <<= 32
    keys |= np.arange(len(weights), dtype=np.int32)
    keys.sort()
    return keys[::-1].astype(np.int32)


def between(run: Run, dag: Csr, is_hub: Flags) -> Csr:
    """The arcs that touch no hub."""
    return passes.only_arcs(dag, passes.untouched(run, dag, is_hub))
