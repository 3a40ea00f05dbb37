"""One run of ParSC (Fineman, Algorithm 3), a whole level of its recursion at a time."""

from ....core import csr, vectors
from ....core.arrays import Ids
from ....core.fineman.batch import BatchSearch
from ....core.fineman.partition import Partition
from ....core.pair_bags import PairBags
from ....core.run import Run
from ....support import lazy_numpy as np
from ....support.errors import LimitError
from .level import RandomChoices, RecursionLevel
from .parameters import Parameters


class Aborted(Exception):
    """A run went past its bound on tags, work or shortcuts."""


class Trees:
    """The search trees of some levels, as the columns of a `Forest`."""

    def __init__(self) -> None:
        self.levels: list[tuple[Ids, ...]] = []

    def columns(self) -> list[Ids]:
        """Roots, vertices, trees, depths and parents, with the trees of all levels numbered on."""
        if 2 * sum(len(roots) + len(vertices) for roots, vertices, *_ in self.levels) >= 2**31:
            raise LimitError("the search trees have too many nodes to keep; use the method auto")
        rows, earlier = [(np.empty(0, np.int32),) * 5], 0
        for roots, vertices, trees, depths, parents in self.levels:
            rows.append((roots, vertices, trees + np.int32(2 * earlier), depths, parents))
            earlier += len(roots)
        return [np.concatenate(column) for column in zip(*rows, strict=True)]


class ParSC:
    """The paper's algorithm ParSC, which makes one run of shortcutting.

    `solve` leaves (tail, head) pairs in `shortcuts`, some of them repeated.
    """

    def __init__(
        self, run: Run, parameters: Parameters, choices: RandomChoices, keep_trees: bool
    ) -> None:
        self.run, self.parameters, self.choices = run, parameters, choices
        self.shortcuts = PairBags(run.threads)
        self.trees = Trees() if keep_trees else None
        self.work_limit = 0

    def solve(self, level: RecursionLevel) -> None:
        members = PairBags(self.run.threads)
        self.work_limit = self.run.work + self.parameters.max_work(level.n + level.forward.m)
        keep = self.trees is not None
        search = BatchSearch(
            self.run, level.forward, level.backward, self.parameters.max_tags, keep
        )
        while level.n and level.depth + 1 < self.parameters.levels:
            self._search(level, search, members)
            level = self._split(level, members, search.count)
            search.move_to(level.forward, level.backward)
            self._check_bounds()
        if level.n:
            self._search(level, search, None)

    def _search(self, level: RecursionLevel, search: BatchSearch, members: PairBags | None) -> None:
        """The loop over the batches."""
        run, parameters = self.run, self.parameters
        nodes, links = (None if self.trees is None else PairBags(run.threads) for _ in range(2))
        partition = Partition(run, search, level.origin, self.shortcuts, members, nodes, links)
        pivots = []
        for batch, candidates in level.batches(
            run, self.choices.order(level), parameters.batch_ends
        ):
            d = self.choices.layer(level, batch, parameters.layers)
            d += parameters.offset_at(parameters.levels - level.depth, batch)
            pivots.append(search.live(candidates))
            core = search.explore(pivots[-1], d * parameters.distance, parameters.distance)
            if search.overflowed:
                raise Aborted
            partition.settle(core)
            self._check_bounds()
        if self.trees is not None and nodes is not None and links is not None:
            roots = level.origin[np.concatenate(pivots)]
            self.trees.levels.append((roots, *nodes.take(run), *links.take(run)))

    def _split(self, level: RecursionLevel, members: PairBags, pivots: int) -> RecursionLevel:
        run = self.run
        by_vertex = csr.group(run, *members.take(run), level.n)  # undoes the order of the races
        by_tag = csr.group(run, by_vertex.heads, csr.tails(run, by_vertex), 2 * pivots)
        large = vectors.runs_of_at_least(by_tag.offsets, min(self.parameters.cutoff, level.n))
        return level.below(run, by_tag, vectors.ids_where(large))

    def _check_bounds(self) -> None:
        if self.run.work > self.work_limit or self.shortcuts.size > self.parameters.max_shortcuts:
            raise Aborted
