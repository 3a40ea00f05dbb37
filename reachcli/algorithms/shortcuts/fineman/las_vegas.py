"""Reachability as in the paper: shortcut, search a limited number of hops, repeat if not done."""

import math
from typing import Any

from ....core.arrays import Flags, Ids
from ....core.csr import Csr
from ....core.run import Run
from ....core.search.bfs import Bfs
from .parallel import ParDiam


def reached(run: Run, arcs: Csr, sources: Ids, **parameters: Any) -> Flags:
    """A flag for each vertex that the sources reach."""
    return finished_search(ParDiam(run, arcs, **parameters), sources).reached


def first_hop_limit(n: int) -> int:
    """What the paper's shortcuts leave, but for its logarithms."""
    return round(math.pow(n, 2 / 3)) + 1


def finished_search(reduction: ParDiam, sources: Ids) -> Bfs:
    """A search of the shortcut graph whose frontier is empty, so that its answer is exact.

    Each failure adds a pass and doubles the limit. So even if every run aborts, at most lg n
    attempts fail.
    """
    graph = reduction.reduce()
    hops = first_hop_limit(graph.forward.n)
    while True:
        search = Bfs(reduction.run, graph.forward, sources, parents=reduction.keep_trees)
        if search.advance(hops).finished:
            return search
        reduction.one_pass()
        hops *= 2
