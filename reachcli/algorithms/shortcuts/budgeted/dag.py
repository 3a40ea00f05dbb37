"""The DAG on which shortcuts are planned: a graph with its cycles unfolded."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....core import csr
from ....core.arrays import MAX_VERTICES, Ids
from ....core.budgeted.residue import Residue
from ....core.budgeted.unfold import unfold
from ....core.csr import Csr
from ....core.new_arcs import new_arcs
from ....core.pair_bags import joined
from ....core.run import Run
from ....core.search import distances
from ....graph.results import Arcs
from ....support.errors import LimitError
from ...condensation import Condensation

# A sample takes about this many arc visits, in 2 to 16 batches of searches.
SAMPLE_WORK = 20_000_000


class Shortcuts(NamedTuple):
    """Arcs in the ids of a `Dag`, maybe repeated, and the hops that they leave."""

    tails: Ids
    heads: Ids
    hops: int
    proven: bool  # or else the hops are sampled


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
    """Its ids are topological. A chain stops only at the hub of a strong component that has
    `least_passed` vertices or more. `residue` is there for one `Plan` to use up."""

    def __init__(self, run: Run, arcs: Csr, least_passed: int) -> None:
        self.run, self.arcs = run, arcs
        parts = Condensation.find(run, arcs)
        if 2 * arcs.n - parts.count > MAX_VERTICES // 2:
            raise LimitError(
                f"the method auto takes up to {MAX_VERTICES // 2:,} vertices, and counts those on "
                "cycles twice; work on the condensation or on a part of the graph"
            )
        self.has_cycles = parts.count < arcs.n
        members = parts.members()
        del parts
        ordered = csr.quotient(run, arcs, csr.inverse(run, members.heads), arcs.n)
        places, passing, sides = unfold(
            run, ordered, csr.transpose(run, ordered), members.offsets, least_passed
        )
        self.vertices = csr.gather(run, members.heads, places, places)
        del members, ordered
        self._sides = [side[:2] for side in sides]
        self.ends = np.stack([sides[0][2], sides[1][2][::-1]])
        self.residue = Residue(run, sides, passing)
        self.n, self.size, self.longest = len(places), self.residue.size, self.residue.longest
        self.behind, self.ahead = self.residue.lengths()

    @cached_property
    def predecessors(self) -> Csr:
        return self.side(0)

    def side(self, side: int) -> Csr:
        return csr.with_degrees(self.run, *self._sides[side])

    @cached_property
    def hops(self) -> int:
        """Sampled, as by `sampled`."""
        return self._sampled_hops(self.predecessors)

    def with_arcs(self, tails: Ids, heads: Ids) -> Csr:
        """The predecessors of each vertex, once these arcs are added."""
        return joined(self.run, self.predecessors, csr.group(self.run, heads, tails, self.n))

    def sampled(self, tails: Ids, heads: Ids) -> Shortcuts:
        """These arcs with a lower bound of their hops, or the longest path if that is too far."""
        return Shortcuts(tails, heads, self._sampled_hops(self.with_arcs(tails, heads)), False)

    def _sampled_hops(self, predecessors: Csr) -> int:
        batches = min(max(SAMPLE_WORK // (6 * self.size), 1), 8) * 2
        hops = distances.sampled_hops(self.run, predecessors, self.ends, batches)
        return hops if hops < distances.HORIZON else self.longest

    def in_graph(self, found: Shortcuts) -> Arcs:
        """(tails, heads) of those that are new arcs of the graph, sorted by tail. Uses them up."""
        tails, heads = (csr.gather(self.run, self.vertices, ends, ends) for ends in found[:2])
        return Arcs(*new_arcs(self.run, self.arcs, tails, heads))
