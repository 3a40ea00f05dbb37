"""The parameters of Algorithms 3 and 4, with their defaults."""

from typing import Any

from ....core.arrays import Offsets
from ....core.buffers import array_of
from ....support.arguments import whole_number
from ....support.errors import ArgumentError, spelled
from ...methods import Paper


class Parameters:
    """The keywords of `Paper`, with the defaults for a graph of n vertices filled in.

    The proof's values exceed n at every real size. These were picked with bench/, as the
    cheapest that left well under sqrt(n) hops on its first six families at every seed tried.
    """

    def __init__(self, n: int, **keywords: Any) -> None:
        given = Paper(**keywords)
        if given.falling_offset and given.offset is not None:
            raise ArgumentError(
                f"{spelled('offset')} is fixed and {spelled('falling_offset')} is not; "
                "give only one of them"
            )
        # A pass divides the hops of a path by about 60: enough for each 2^11 in n.
        self.passes = _or(given.passes, max(2, (n.bit_length() + 10) // 11))
        self.runs = _or(given.runs, 1)
        self.levels = level_cap(_or(given.levels, 5), n)
        self.distance = _or(given.distance, 16)
        self.layers = _or(given.layers, 4)
        self.offset = _or(given.offset, 2)
        self.falling_offset = given.falling_offset
        self.cutoff = max(_or(given.cutoff, 32), 1)
        self.batch_ends = batch_ends(n, given.growth or 1.0)
        # The paper's bounds on a run, with constants that leave room at small n too.
        lg = max(n.bit_length(), 8)
        self.max_tags = _or(given.max_tags, 4 * lg)
        self._max_work, self._visits_per_arc = given.max_work, lg**2
        self.max_shortcuts = _or(given.max_shortcuts, n * lg**2)

    def max_work(self, size: int) -> int:
        """Return the limit on the work of one run.

        `size` counts the vertices and the arcs, including the shortcuts of earlier passes.
        """
        return size * self._visits_per_arc if self._max_work is None else self._max_work

    def offset_at(self, levels_left: int, batch: int) -> int:
        """The layers that a core spans beyond the random ones. Batches count from 0."""
        if not self.falling_offset:
            return self.offset
        batches = 2 * len(self.batch_ends)  # N_k
        return (levels_left * batches - (batch + 1)) * self.layers


def level_cap(levels: int, n: int) -> int:
    """Return the most levels of recursion to allow, where `levels=0` asks for no limit.

    Each level removes at least one vertex, so a limit of n is as good as none.
    """
    return min(whole_number("levels", levels), n) or n


def batch_ends(n: int, growth: float = 1.0) -> Offsets:
    """The running total of the growing batches' sizes, until they hold half of n pivots.

    >>> batch_ends(20).tolist(), batch_ends(20, 0.5).tolist()
    ([2, 6, 14], [1, 3, 6, 11])
    """
    ends = [int(1 + growth)]
    while 2 * ends[-1] < n:
        ends.append(ends[-1] + int((1 + growth) ** (len(ends) + 1)))
    return array_of(ends, "int64")


def _or(value: int | None, default: int) -> int:
    return default if value is None else value
