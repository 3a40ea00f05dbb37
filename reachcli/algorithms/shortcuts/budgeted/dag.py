"""The DAG on which shortcuts are planned: a graph with its cycles unfolded."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ....core import csr
from ....core.arrays import MAX_VERTICES, Bytes, Flags, Ids
from ....core.budgeted.residue import Residue
from ....core.budgeted.unfold import mirrored, unfold
from ....core.csr import Csr
from ....core.new_arcs import new_arcs
from ....core.pair_bags import joined
from ....core.run import Run
from ....core.search import distances
from ....graph.results import Arcs
from ....support.errors import LimitError
from ...condensation import Condensation
from ...hops import depth_from
from . import tuning


def concatenated(pieces: Sequence[tuple[Ids, Ids]]) -> Arcs:
    """One (tails, heads) for several."""
    filled = [piece for piece in pieces if len(piece[0])]
    if len(filled) == 1:
        return Arcs(*filled[0])
    tails, heads = (
        np.concatenate([np.empty(0, np.int32), *(piece[end] for piece in filled)]) for end in (0, 1)
    )
    return Arcs(tails, heads)


class Dag:
    """The DAG that the strategies work on.

    Its `n` vertices are copies of those of the graph `arcs`, numbered so that every arc ascends.

    Without cycles, each vertex has one copy. `vertices` has the graph's vertex for each copy.
    `sides[0]` lists the predecessors of each copy. `sides[1]` lists the successors and numbers the
    copies backward, so that one sweep serves both. `terminals` flags, for each side, the copies
    where its paths may begin. `passing` flags the members of strong components with `least_passed`
    vertices or more, but for their hubs.
    """

    def __init__(self, run: Run, arcs: Csr, least_passed: int) -> None:
        self.run, self.arcs = run, arcs
        parts = Condensation.find(run, arcs)
        self.n = 2 * arcs.n - parts.count
        if self.n > MAX_VERTICES // 2:
            raise LimitError(
                f"the method auto takes up to {MAX_VERTICES // 2:,} vertices, and counts those on "
                "cycles twice; work on the condensation or on a part of the graph"
            )
        self.has_cycles = parts.count < arcs.n
        self.passing: Flags
        self.terminals: list[Bytes]
        if self.has_cycles:
            members = parts.members()
            ordered = csr.quotient(run, arcs, csr.inverse(run, members.heads), arcs.n)
            copied, self.passing, self.sides, self.terminals = unfold(
                run, ordered, csr.transpose(run, ordered), members.offsets, least_passed
            )
            self.vertices = csr.gather(run, members.heads, copied, copied)
        else:
            ordered = parts.quotient()
            self.vertices = csr.inverse(run, parts.component)
            self.sides = [csr.transpose(run, ordered), mirrored(run, ordered)]
            self.passing = np.zeros(self.n, np.bool_)
            self.terminals = [np.full(self.n, 255, np.uint8)] * 2
        self.predecessors = self.sides[0]
        self.size = self.n + self.predecessors.m

    def residue(self, by_component: bool = True) -> Residue:
        """A new one, with all pairs still to be covered."""
        terminals = [flags.copy() for flags in self.terminals]
        return Residue(self.run, self.sides, terminals, self.passing, tuning.JUNCTION, by_component)

    @cached_property
    def lengths(self) -> tuple[Ids, Ids]:
        """The longest path behind each copy, and ahead of it."""
        residue = self.residue(by_component=False)
        return residue.side(0)[2], residue.side(1)[2][::-1]

    @cached_property
    def longest(self) -> int:
        return int(self.lengths[0].max())

    @cached_property
    def hops(self) -> int:
        """The `sampled_hops` without shortcuts."""
        return self.sampled_hops(concatenated([]))

    def exceeds(self, hops: int) -> bool:
        """Whether `self.hops` is more than this. A few short searches show it for a deep graph."""
        return depth_from(self.run, self.predecessors, hops + 1) > hops or self.hops > hops

    def with_arcs(self, arcs: Arcs) -> Csr:
        """The predecessors of each copy, once these arcs are added."""
        added = csr.group(self.run, arcs.heads, arcs.tails, self.n)
        return joined(self.run, self.predecessors, added)

    def sampled_hops(self, arcs: Arcs) -> int:
        """A lower bound of the hops that these arcs leave, or `longest` if they are too many."""
        affordable = tuning.SPARE_WORK // (tuning.SWEEPS * self.size)
        batches = max(min(affordable, self.n // tuning.SAMPLE), 2)
        ends = np.stack([self.terminals[0], self.terminals[1][::-1]])
        hops = distances.sampled_hops(self.run, self.with_arcs(arcs), ends, batches)
        return hops if hops < distances.HORIZON else self.longest

    def in_graph(self, arcs: Arcs) -> Arcs:
        """Turn arcs of the DAG into the graph's ids, and return the new ones, sorted by tail."""
        tails, heads = (csr.gather(self.run, self.vertices, ends) for ends in arcs)
        return Arcs(*new_arcs(self.run, self.arcs, tails, heads))
