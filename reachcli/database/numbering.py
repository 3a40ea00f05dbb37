"""The numbers under which positions are stored, chosen so that a new graph changes few rows."""

from __future__ import annotations

import numpy as np

from ..algorithms.rectangles import Rectangles
from ..core.arrays import Offsets
from ..core.ranges.spacing import NEW, respace

# Between two new positions. Sixteen vertices can come in at the worst place before any moves.
GAP = 1 << 16
# Below every position, and far enough from the limit of 64 bits for sums with it.
LOWEST = -(1 << 60)


def numbered(found: Rectangles, old: list[Offsets]) -> tuple[list[Offsets], list[Offsets]]:
    """(the tail and head positions of the vertices, the four bounds of the rectangles).

    `old` has the two positions that each vertex had, or NEW. A range starts just past the position
    before it, so it stays as it is when a new vertex becomes its first.
    """
    positions = [found.tail_positions, found.head_positions]
    sides = [1, 0] if found.reverse else [0, 1]
    numbers = []
    for side, position in zip(sides, positions, strict=True):
        kept = np.full(found.count, NEW, np.int64)
        np.maximum.at(kept, position, old[side])
        respace(kept, GAP)
        numbers.append(kept)
    ends = found.bounds(numbers[1])
    bounds = []
    for side in sides:
        lows = np.append(LOWEST, numbers[side] + 1)
        bounds += [lows[ends[2 * side]], numbers[side][ends[2 * side + 1]]]
    return [numbers[side][positions[side]] for side in sides], bounds
