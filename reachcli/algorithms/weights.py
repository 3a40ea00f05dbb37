"""The numbers that give a path its length: a weight for each arc, a duration for each vertex."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..core.arrays import Reals
from ..graph.graph import Graph
from ..support import lazy_numpy as np
from ..support.errors import ArgumentError
from ..support.stats import Stats

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# Floats add whole numbers exactly up to here.
EXACT = 2**53
# Nanoseconds, written as seconds.
MOST_DECIMALS = 9
# Trying a scale on this many numbers first makes a wrong one cheap.
SAMPLE = 1024


class Weights:
    """`arcs` and `vertices` hold the numbers times `scale`, or None.

    Where a power of ten makes all of them whole, that is the scale. So 0.1 + 0.2 is 0.3, and paths
    that are equally long on paper come out equal.

    >>> scaled = Weights(Graph.from_arrays([0], [1]), [0.25], [1, 0.1])
    >>> scaled.scale, scaled.arcs.tolist(), scaled.vertices.tolist()
    (100, [25.0], [100.0, 10.0])
    """

    def __init__(self, graph: Graph, weights: ArrayLike | None, durations: ArrayLike | None):
        self.arcs: Reals | None = None
        self.vertices: Reals | None = None
        if weights is not None:
            self.arcs = finite_numbers("weights", weights, graph.m, "arc of graph.arcs()")
        if durations is not None:
            self.vertices = finite_numbers("durations", durations, graph.n, "vertex")
        given = [numbers for numbers in (self.arcs, self.vertices) if numbers is not None]
        self.scale = decimal_scale(given) if given else 1
        for numbers in given if self.scale > 1 else ():
            np.rint(numbers * self.scale, out=numbers)

    def report(self, scaled_length: float, stats: Stats | None) -> None:
        if stats is not None:
            length = scaled_length / self.scale
            stats.details["length"] = int(length) if length.is_integer() else length


def finite_numbers(name: str, values: ArrayLike, count: int, each: str) -> Reals:
    """A copy, which the caller's later writes cannot reach."""
    try:
        numbers = np.asarray(values)
    except ValueError:
        numbers = np.asarray(None)
    if numbers.shape != (count,) or numbers.dtype.kind not in "biuf":
        raise ArgumentError(f"{name} is not {count:,} numbers; pass one for each {each}")
    if not np.isfinite(numbers).all():
        raise ArgumentError(
            f"{name} holds {numbers[~np.isfinite(numbers)][0]}; pass finite numbers"
        )
    return numbers.astype(np.float64)


def decimal_scale(given: list[Reals]) -> int:
    """The least power of ten that makes the numbers whole and keeps their sum exact, or 1."""
    with np.errstate(over="ignore"):
        total = sum(float(np.abs(numbers).sum()) for numbers in given)
    if total == float("inf"):
        raise ArgumentError(
            "the weights or other numbers add up to more than 1e308; scale them down"
        )
    parts = [numbers[:SAMPLE] for numbers in given] + given
    for decimals in range(MOST_DECIMALS + 1):
        scale: int = 10**decimals
        if total * scale >= EXACT:
            break
        if all(np.array_equal(np.rint(part * scale) / scale, part) for part in parts):
            return scale
    return 1
