"""What the driver asks of a strategy, and what it gets back. All ids are those of the `Dag`."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ....core.arrays import Flags
from ....graph.results import Arcs
from .dag import Dag


class Rest(NamedTuple):
    """Where the pairs lie that some shortcuts have not served."""

    vertices: Flags
    longest: int  # no path between such a pair has more arcs


class Proposal(NamedTuple):
    """Shortcuts, each with a path from its tail to its head. Repeats and old arcs are harmless."""

    arcs: Arcs
    bound: int | None = None  # the hops that they provably leave; if None, the driver samples them
    rest: Rest | None = None  # if given, they are just a start, for later strategies to build on
    final: bool = False  # no other strategy is worth a try


class Task(NamedTuple):
    dag: Dag
    base: Proposal  # the shortcuts that are there already, which may be none
    budget: int  # the most arcs that a proposal may add to those
    aim: int  # fewer hops than this are not worth any arcs
    to_beat: int  # the hops of the best proposal so far
    work: float  # what a strategy may spend; one that needs more proposes nothing

    @property
    def is_fresh(self) -> bool:
        """Whether there is nothing to build on."""
        return self.base.rest is None and not len(self.base.arcs.tails)

    @property
    def rest(self) -> Rest:
        """The part of the DAG that is still to be served."""
        return self.base.rest or Rest(np.ones(self.dag.n, np.bool_), self.dag.longest)


Strategy = Callable[[Task], Iterator[Proposal]]
