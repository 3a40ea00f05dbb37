"""The workspaces of bit-parallel sweeps, and what a sample of sweeps tells about the others."""

from collections.abc import Callable

import numpy as np

from ...core.arrays import Ids
from ...core.csr import Csr
from ...core.pairs import sweep
from ...core.run import Run
from ...support import memory

# Sweeps in a sample, spread evenly. It is fixed, so that threads never change the method.
SAMPLE = 8


def sweeps_for(run: Run, dag: Csr, jobs: int) -> sweep.Sweeps:
    """Workspaces for as many threads as there are jobs and memory for."""
    each, count = sweep.bytes_each(dag.n), min(run.threads, jobs)
    memory.require(each, "a bit-parallel search")
    if count * each > memory.UNCHECKED:
        count = min(count, memory.available() // (2 * each))
    return sweep.Sweeps(dag.n, max(count, 1))


class Blocks:
    """A list of sources in blocks, one for each sweep. `left` has the starts of those to do."""

    def __init__(self, run: Run, dag: Csr, items: int) -> None:
        self.items, self.size = items, dag.n + dag.m
        self.left = np.arange(0, items, sweep.SOURCES, dtype=np.int32)
        self.sweeps = sweeps_for(run, dag, len(self.left)) if items else sweep.Sweeps(0, 1)

    def take(self, count: int | None = None) -> Ids:
        taken = self.left[:count]
        self.left = self.left[len(taken) :]
        return taken

    def sample(self, do: Callable[[Ids], int]) -> float:
        """Do a few blocks, and return the work that the others promise, per vertex and arc.

        `do` returns the number of arcs that it visited.
        """
        count = min(SAMPLE, len(self.left))
        if not count:
            return 0
        places = (2 * np.arange(count) + 1) * len(self.left) // (2 * count)
        work = do(self.left[places])
        self.left = np.delete(self.left, places)
        return work / count * len(self.left) / self.size
