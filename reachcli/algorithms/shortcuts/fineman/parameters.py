"""The parameters of Algorithms 3 and 4, with their defaults."""

import numpy as np

from ....core.arrays import Offsets
from ....support.arguments import whole_number
from ....support.errors import ArgumentError


class Parameters:
    """For a graph with n vertices. docs/algorithms.md says what each one does.

    The proof's values exceed n at every real size. These were picked with bench/, as the
    cheapest that left well under sqrt(n) hops on its first six families at every seed tried.
    """

    def __init__(
        self,
        n: int,
        *,
        passes: int | None = None,
        runs: int = 1,
        levels: int = 5,
        distance: int = 16,
        layers: int = 4,
        offset: int | None = None,
        falling_offset: bool = False,
        growth: float = 1.0,
        cutoff: int = 32,
        max_tags: int | None = None,
        max_work: int | None = None,
        max_shortcuts: int | None = None,
    ) -> None:
        if falling_offset and offset is not None:
            raise ArgumentError("offset is fixed and falling_offset is not; give only one of them")
        if not (isinstance(growth, (int, float, np.integer, np.floating)) and 0 < growth <= 1):
            raise ArgumentError(f"growth is {growth!r}; give a number above 0 and up to 1")
        # A pass divides the hops of a path by about 60: enough for each 2^11 in n.
        self.passes = _or_default("passes", passes, max(2, (n.bit_length() + 10) // 11), least=1)
        self.runs = whole_number("runs", runs, least=1)
        self.levels = level_cap(levels, n)
        self.distance = whole_number("distance", distance, least=1)
        self.layers = whole_number("layers", layers, least=2)
        self.offset = _or_default("offset", offset, 2)
        self.falling_offset = bool(falling_offset)
        self.cutoff = max(whole_number("cutoff", cutoff), 1)
        self.batch_ends = batch_ends(n, float(growth))
        # The paper's bounds on a run, with constants that leave room at small n too.
        lg = max(n.bit_length(), 8)
        self.max_tags = _or_default("max_tags", max_tags, 4 * lg, least=1)
        self._max_work = None if max_work is None else whole_number("max_work", max_work)
        self._visits_per_arc = lg**2
        self.max_shortcuts = _or_default("max_shortcuts", max_shortcuts, n * lg**2)

    def max_work(self, size: int) -> int:
        """For a run on this many vertices plus arcs, the shortcuts of earlier passes among them."""
        return size * self._visits_per_arc if self._max_work is None else self._max_work

    def offset_at(self, levels_left: int, batch: int) -> int:
        """The layers that a core spans beyond the random ones. Batches count from 0."""
        if not self.falling_offset:
            return self.offset
        batches = 2 * len(self.batch_ends)  # N_k
        return (levels_left * batches - (batch + 1)) * self.layers


def level_cap(levels: int, n: int) -> int:
    """No cap, which is written 0, is a cap of n: each level removes a vertex at least."""
    return min(whole_number("levels", levels), n) or n


def batch_ends(n: int, growth: float = 1.0) -> Offsets:
    """The running total of the growing batches' sizes, until they hold half of n pivots.

    >>> batch_ends(20).tolist(), batch_ends(20, 0.5).tolist()
    ([2, 6, 14], [1, 3, 6, 11])
    """
    ends = [int(1 + growth)]
    while 2 * ends[-1] < n:
        ends.append(ends[-1] + int((1 + growth) ** (len(ends) + 1)))
    return np.array(ends, np.int64)


def _or_default(name: str, value: int | None, default: int, least: int = 0) -> int:
    return default if value is None else whole_number(name, value, least)
