"""What the divide-and-conquer methods for ordered strong components share.

Each subproblem owns a range of places in a topological order of the vertices. It deals its
vertices into parts, such that no arc leads to an earlier part, and the parts share out its range.
"""

from collections.abc import Callable

import numpy as np

from ....core import csr
from ....core.arrays import Flags, Ids, Offsets, ids_where
from ....core.csr import Csr
from ....core.run import Run
from .level import RecursionLevel

# (the part of each vertex, whether each part is a strong component). Parts may be empty. They are
# numbered in their order, subproblem after subproblem.
Division = tuple[Ids, Flags]


def ordered_components(
    run: Run, forward: Csr, backward: Csr, divide: Callable[[RecursionLevel], Division]
) -> tuple[Ids, int]:
    """(the component of each vertex, their count)."""
    places = np.zeros(forward.n, np.int32)  # the first place of the vertex's part
    level = RecursionLevel.whole(forward, backward)
    while level.n:
        parts, is_component = divide(level)
        members = csr.group(run, parts, None, len(is_component))
        places[level.origin] += _shifts(level, members.offsets, parts)
        undecided = (np.diff(members.offsets) > 1) & ~is_component
        level = level.below(run, members, ids_where(undecided))
    taken = np.zeros(forward.n, np.bool_)
    taken[places] = True
    return np.cumsum(taken, dtype=np.int32)[places] - 1, int(np.count_nonzero(taken))


def _shifts(level: RecursionLevel, part_starts: Offsets, parts: Ids) -> Offsets:
    """How far into its subproblem's range the part of each vertex begins."""
    return part_starts[parts] - np.repeat(level.starts[:-1], np.diff(level.starts))
