"""The closure as ranges of positions (Agrawal, Borgida and Jagadish, 1989).

Number a spanning forest of the strong components in post-order. A subtree is then one range, and
all that a vertex reaches is the union of a few subtrees.
"""

from __future__ import annotations

from typing import NamedTuple

from ..core import csr, vectors
from ..core.arrays import Ids
from ..core.buffers import array_of
from ..core.ranges import forests, sampling
from ..core.ranges.merging import Merger
from ..core.run import Run
from ..graph.calls import running
from ..graph.graph import Graph
from ..support.arguments import budget_count
from ..support.errors import LimitError, spelled
from ..support.stats import Stats
from .condensation import Condensation

DEFAULT_BUDGET = "64n"
# The merging may take this many steps for each row that it is allowed. It stops quadratic work on a
# graph with few rows, and still lets a grid of ten million vertices through.
STEPS_PER_ROW = 128
# Once there are this many rows, and four for each component, a sample forecasts the rest. It leaves
# out its largest few and must pass the budget by half, so chance hardly refuses a graph that fits.
FORECAST_AFTER = 1 << 20
SAMPLES, OUTLIERS, MARGIN = 128, 4, 1.5


class Ranges(NamedTuple):
    """Row i says that `vertices[i]` reaches each v with `lows[i] <= positions[v] <= highs[i]`."""

    vertices: Ids
    lows: Ids
    highs: Ids
    positions: Ids


def ranges(
    graph: Graph,
    *,
    reverse: bool = False,
    budget: int | str = DEFAULT_BUDGET,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Ranges:
    """All that each vertex reaches, itself included, as disjoint ranges of positions.

    The rows ascend by vertex, and then by position. The vertices of a strong component share one
    position. Past `budget` rows, a count or a multiple of the vertices, it raises `LimitError`.

    >>> found = ranges(Graph.from_arrays([0, 1], [1, 2]))
    >>> found.positions.tolist(), found.lows.tolist(), found.highs.tolist()
    ([2, 1, 0], [0, 0, 0], [2, 1, 0])
    """
    with running(graph, threads, seed, stats) as run:
        most = budget_count(budget, graph.n)
        cover = Cover(run, Condensation.of(run, graph, reverse=reverse), inherit=False)
        cover.advance(most, most_steps(most, graph.n, graph.m), most)
        count = cover.merger.rows_of(cover.component) if cover.finished else None
        if count is None or count > most:
            needed = f"{count:,} ranges" if count else cover.progress()
            raise LimitError(
                f"the graph takes {needed}, and the budget is {most:,} rows; raise "
                f"{spelled('budget')}, or publish it to a database, which takes fewer"
            )
        run.method = "ranges"
        positions = csr.gather(run, cover.positions, cover.component)
        found = Ranges(*cover.merger.listed(cover.component), positions)
    if stats is not None:
        stats.details["rows"] = count
    return found


def most_steps(rows: int, n: int, m: int) -> int:
    """A small budget does not cut the time short, since even few rows can take long to find."""
    return min(STEPS_PER_ROW * (max(rows, budget_count(DEFAULT_BUDGET, n)) + m), 2**62)


class Cover:
    """A numbered forest of the components, and the `merger` that finds their ranges.

    The components are numbered anew, by falling height, and `component` has each vertex's. Within
    a height they follow `order`, which lists them, or else their old numbers. That settles ties.
    """

    def __init__(
        self, run: Run, parts: Condensation, *, inherit: bool, order: Ids | None = None
    ) -> None:
        dag, component, count = parts.quotient(), parts.component, parts.count
        names, layers = forests.by_height(dag, vectors.ascending(count) if order is None else order)
        dag = forests.renamed(run, dag, names)
        self.count, self.component = count, csr.gather(run, names, component)
        _, self.positions = forests.post_order(forests.deepest_parents(dag), parents_first=True)
        self.merger = Merger(run, dag, layers, self.positions, inherit)
        self._run, self._dag, self._inherit = run, dag, inherit
        self.forecast = 0  # of all rows, if there was a need for one

    @property
    def finished(self) -> bool:
        return self.merger.done == self.count

    def advance(self, rows: int, steps: int, budget: int) -> None:
        """Merge until it ends, passes so many rows or steps, or is clearly past the budget."""
        merger, early = self.merger, FORECAST_AFTER + 4 * self.count
        merger.advance(min(rows, early), steps)
        if merger.count > early and not self.finished and not self.forecast:
            self.forecast = merger.count + self._rows_to_come()
        if self.forecast <= MARGIN * budget:
            merger.advance(rows, steps)

    def _rows_to_come(self) -> int:
        """Estimate how many rows the remaining components will give.

        They are split into equal stretches, and one random component stands for each stretch.
        """
        run, left = self._run, self.count - self.merger.done
        drawn = [(i * left + run.draw(i) % left) // SAMPLES for i in range(SAMPLES)]
        counts = sampling.fewest_ranges(
            run, self._dag, self.positions, array_of(drawn, "int32"), self._inherit
        )
        return int(sum(sorted(counts.tolist())[:-OUTLIERS])) * left // SAMPLES

    def progress(self) -> str:
        """How far it got, for a refusal."""
        merger = self.merger
        rest = f", and by a sample {self.forecast:,} or more in all" * (
            self.forecast > merger.count
        )
        return (
            f"{merger.count:,} rows and {merger.work:,} steps for the first {merger.done:,} "
            f"of its {self.count:,} components{rest}"
        )
