"""The levels of the recursion. Each covers some pairs, and can be priced for any hop target."""

from abc import ABC, abstractmethod

import numpy as np

from ......core.arrays import Ids, Offsets, ids_where
from ......core.budgeted import cones, link_trees, pivot_chains
from ......core.budgeted.residue import Residue
from ......core.budgeted.spans import Spans
from ......core.csr import gather
from ......core.pair_bags import PairBags
from ......core.run import Run
from ......support import memory
from ... import tuning

# For each vertex of a cone: itself, its copy while it grows, and its share of the shortcuts.
CONE_BYTES = 24
MOST = 2**62


class Level(ABC):
    """One level of a plan, which can shorten its paths to a target number of hops.

    No arcs are chosen until `shortcuts` is called. A target of `longest` or more needs none.
    """

    def __init__(self, run: Run, residue: Residue) -> None:
        self.run, self.longest = run, residue.longest
        self.names, self.borders = residue.names, residue.borders
        self._counts: dict[int, int] = {}

    def estimate(self, hops: int) -> float:
        """About `count`, but quicker. It tends to be low."""
        return self.count(hops)

    def count(self, hops: int) -> int:
        """How many shortcuts bring the pairs that are covered here within `hops`."""
        if hops not in self._counts:
            self._counts[hops] = self._emit(hops, None) if hops < self.longest else 0
        return self._counts[hops]

    def shortcuts(self, hops: int) -> tuple[Ids, Ids]:
        """Return this level's shortcuts for a target of `hops`, in the ids of the DAG."""
        bags = PairBags(2 * len(self.borders))
        if hops < self.longest:
            self._emit(hops, bags)
        tails, heads = bags.take(self.run)
        if self.names is not None:
            for ends in tails, heads:
                gather(self.run, self.names, ends, ends)
        return tails, heads

    @abstractmethod
    def _emit(self, hops: int, bags: PairBags | None) -> int:
        """Count the shortcuts, and put them in the bags if there are any."""


class ChainLevel(Level):
    """A pivot chain in each component. Pairs travel up a tree, along the chain and down a tree.

    The hops are shared out: at most `stride` for each tree, and the rest for the chain.
    `largest` counts the vertices of the largest component; pass that of the level before.
    """

    def __init__(
        self, run: Run, residue: Residue, spans: Spans, hops: int, seed: int, largest: int
    ) -> None:
        super().__init__(run, residue)
        split = int(tuning.PAYING * largest)
        chains = pivot_chains.choose(residue, hops, seed, tuning.LEAST_WORTH, split)
        self.stops, borders, self.gaps, self.needs, owners, self.largest = chains
        # Where every vertex is a stop, as in a history without merges, no tree or rest is left.
        self.is_complete = len(self.stops) - len(borders) == len(owners)
        if self.is_complete:
            depths, branches = np.zeros((2, len(self.needs)), np.int32), np.zeros(1, np.int64)
        else:
            self.parents, depths, branches = link_trees.grow(residue, owners, len(self.needs), hops)
        # A small level remembers how far each vertex had to go, and is always priced exactly. A
        # long run of levels then wastes nothing on pairs that a risen target has made near enough.
        self.bounds = None
        if tuning.SWEEPS**2 * len(owners) <= tuning.SPARE_WORK:
            self.bounds = np.stack([residue.side(1 - side)[1][::-1] for side in range(2)])
        self.spans, self.firsts, self.lengths = spans, borders[:-1] + 1, np.diff(borders) - 1
        self.depths = depths.astype(np.int64)
        self.deepest = int(self.depths.max())
        self.branches_from = branches[::-1].cumsum()[::-1]
        self._plans: dict[int, tuple[float, int]] = {}

    def estimate(self, hops: int) -> float:
        quick = self.bounds is None and hops < self.longest
        return self._plan(hops)[0] if quick else self.count(hops)

    def _emit(self, hops: int, bags: PairBags | None) -> int:
        stride, deep = self._plan(hops)[1], self.needs > hops
        chains = self.firsts[deep], self.lengths[deep], _rest(hops, self.depths[:, deep], stride)
        count = self.spans.connect(self.stops, self.gaps, *chains, bags)
        if stride < self.deepest:
            resting = None if self.bounds is None else self.bounds <= min(hops, 254)
            count += link_trees.thin(self.run, self.parents, self.borders, resting, stride, bags)
        return count

    def _plan(self, hops: int) -> tuple[float, int]:
        """(the estimated cost, the stride) of the best way to share out the hops."""
        if hops not in self._plans:
            deep = self.needs > hops
            lengths, depths = self.lengths[deep], self.depths[:, deep]
            fixed = int(np.count_nonzero(self.gaps))
            self._plans[hops] = min(
                (
                    fixed
                    + int(self.branches_from[stride::stride].sum())
                    + self.spans.estimate(lengths, _rest(hops, depths, stride)),
                    stride,
                )
                for stride in _strides(hops, self.deepest)
            )
        return self._plans[hops]


def _rest(hops: int, depths: Offsets, stride: int) -> Offsets:
    """The hops that two trees leave to each chain."""
    rest: Offsets = hops - np.minimum(depths[0], stride) - np.minimum(depths[1], stride)
    return rest


def _strides(hops: int, deepest: int) -> set[int]:
    """Strides worth a try, for trees on both sides of a chain or on one."""
    chain_hops, strides = 0, {1}
    while chain_hops < hops:
        strides |= {(hops - chain_hops) // 2, hops - chain_hops}
        chain_hops += 1 + chain_hops // 4
    return {max(1, min(stride, deepest)) for stride in strides}


class SeparatorLevel(Level):
    """All gates of a narrow separator near half the depth. Pairs travel up a cone and down another.

    It is of no use if its `work` is past `most_work`.
    """

    def __init__(self, run: Run, residue: Residue, hops: int, most_work: float) -> None:
        super().__init__(run, residue)
        sides = residue.side(0), residue.side(1)
        (behind, _, lengths), (_, _, lengths_ahead) = sides
        # A vertex is a gate of the depths after that of its highest predecessor, up to its own.
        inner = ids_where(np.diff(behind.offsets) > 0)
        unsigned = lengths.view(np.uint32)  # so that -1, for no path from a terminal, is greatest
        highest = np.minimum.reduceat(unsigned[behind.heads], behind.offsets[inner])
        useful = (highest < lengths[inner]) & (lengths_ahead[::-1][inner] >= 0)
        inner, highest = inner[useful], highest[useful].astype(np.int32)
        self.depth = _narrowest(highest, lengths[inner])
        gates = inner[(highest < self.depth) & (self.depth <= lengths[inner])]
        if self.names is not None:  # their ids depend on the threads
            gates = gates[np.argsort(self.names[gates])]
        if len(gates) > (count := tuning.SAMPLE):  # a few cones tell what all will take
            sample = gates[np.arange(count) * len(gates) // count]
            (vertices, _, _), work = cones.grow(run, sides, sample, self.depth, hops, MOST)
            if (work := work * len(gates) // count) > 2 * most_work:
                self.work = work
                return
            memory.require(
                CONE_BYTES * len(vertices) * len(gates) // count,
                f"a bound of {hops} hops through a separator of {len(gates):,} vertices",
            )
        most_work = int(min(most_work, MOST))
        self.cones, self.work = cones.grow(run, sides, gates, self.depth, hops, most_work)

    def _emit(self, hops: int, bags: PairBags | None) -> int:
        return cones.thin(self.run, *self.cones, hops, bags)


def _narrowest(after: Ids, until: Ids) -> int:
    """The depth in the middle fifth that lies in the fewest of these intervals."""
    deepest = int(until.max())
    changes = np.bincount(after, minlength=deepest + 1) - np.bincount(until)
    first, last = 2 * deepest // 5, 3 * deepest // 5
    return first + 1 + int(changes.cumsum()[first : last + 1].argmin())
