"""Count who reaches whom in a DAG of weighted vertices: in all, or for each vertex."""

import numpy as np

from ...core import csr
from ...core.arrays import Ids, ids_where
from ...core.csr import Csr
from ...core.pairs import counting
from ...core.pairs import dag as passes
from ...core.run import Run
from .layers import Layers
from .sweeps import Blocks


class Census:
    """A vertex stands for `sizes` vertices that reach each other, and each reaches itself.

    Making one takes linear work, and settles all pairs but those that need a sweep. `pairs` is the
    number found so far. With `each`, the sizes may also be any 64-bit weights to add up, and then
    only `ancestors` has a meaning.
    """

    def __init__(self, run: Run, dag: Csr, sizes: Ids, each: bool = False) -> None:
        self.run, self.dag, self.sizes = run, dag, sizes
        self._counts_pairs = sizes.itemsize == 4
        weights, self.counts = sizes.copy(), sizes.copy()
        self.stays = counting.fold_leaves(run, dag, weights)
        core = dag if self.stays.all() else passes.only_arcs(dag, self.stays)
        counting.follow_chains(run, core, self.counts)
        forks = ids_where(np.diff(core.offsets) > 1)
        self.blocks = Blocks(run, core, len(forks))
        if len(forks):
            self._follow_spine(core, forks, weights)
        self.pairs = int(np.dot(self.counts.astype(np.int64), weights))
        self.found = np.zeros((self.blocks.sweeps.count, dag.n), sizes.dtype) if each else None

    def _follow_spine(self, core: Csr, forks: Ids, weights: Ids) -> None:
        run = self.run
        core, anchors = counting.bypass_links(run, core)
        layers = Layers(run, core)
        self.names = csr.gather(run, layers.names, anchors)
        firsts, places = counting.spine_places(run, layers.dag, layers.ends)
        by_place = csr.group(run, firsts[self.names[forks]], forks, int(firsts.max()) + 2)
        sources, tails = self.names[by_place.heads], self.counts[by_place.heads]
        known = csr.gather(run, by_place.offsets.astype(np.int32), places)
        by_spine = self._taken(np.r_[0, tails].cumsum(dtype=tails.dtype), known)
        self.counts[forks] = 0  # the spine or a sweep finds that a fork reaches itself
        self.counts += self._taken(by_spine, self.names)
        anchored = np.zeros(core.n, np.int32)
        if self._counts_pairs:
            anchored = np.bincount(self.names, weights, core.n).astype(np.int32)
        self.searches = counting.ForkSweeps(
            layers.dag, layers.ends, sources, tails, known, anchored
        )

    def _taken(self, values: Ids, indices: Ids) -> Ids:
        return csr.gather(self.run, values, indices) if self._counts_pairs else values.take(indices)

    def _sweep(self, starts: Ids) -> int:
        self.pairs += self.searches.sweep(self.run, self.blocks.sweeps, starts, self.found)
        return self.searches.work

    def work_left(self) -> float:
        """Sweep a sample, and tell from it what the rest will take for each vertex and arc."""
        return self.blocks.sample(self._sweep)

    def total(self, most: int) -> int:
        """The number of pairs, or some lower bound of it that exceeds `most`."""
        wave = 1  # grows from one sweep, which is often past the limit already
        while self.pairs <= most and len(starts := self.blocks.take(wave)):
            self._sweep(starts)
            wave = min(2 * wave, 256)
        return self.pairs

    def ancestors(self) -> Ids:
        """How many reach each vertex. The census must have been made with `each`."""
        assert self.found is not None
        if len(starts := self.blocks.take()):
            self._sweep(starts)
        if self.blocks.items:
            self.counts += self.found.sum(axis=0, dtype=self.found.dtype)[self.names]
        counting.unfold_leaves(self.run, self.dag, self.stays, self.sizes, self.counts)
        return self.counts
