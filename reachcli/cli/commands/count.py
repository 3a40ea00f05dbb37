"""Count how many other vertices each vertex reaches.

Examples:
  reach count deps.csv --reverse --top 10  # the packages that most others need
  reach count deps.csv  # how much each package pulls in
  reach count citations.tsv --approx  # for a graph that is huge and wide

Prints `vertex count` in vertex order, which also breaks the ties of --top. Exact counts can
take quadratic time. --approx takes linear time, with a standard error of 2.3%.
"""

import numpy as np

from ...algorithms.count import reach_counts
from ...core.arrays import Ids
from ...io.printing.columns import Column
from ...support.records import flag, whole
from ..answers import Rows
from ..command import command
from ..job import Job


@command(writes="table")
def run(
    job: Job,
    reverse: bool = flag("Follow arcs backward: how many reach each vertex."),
    top: int | None = whole("K", "Print only the K largest counts, largest first."),
    approx: bool = flag("Estimate where counting would take long."),
) -> None:
    graph = job.inputs.graph()
    counts, shown = reach_counts(graph, reverse=reverse, approx=approx, **job.common), None
    if top is not None:
        shown = _largest(counts, top)
        counts = counts[shown]
    job.output.write(Rows(["vertex", "count"], [[Column(shown, graph.labels), Column(counts)]]))


def _largest(counts: Ids, most: int) -> Ids:
    """The indices of the largest counts, ties in order."""
    keys = np.arange(len(counts)) - (counts.astype(np.int64) << 32)
    if most < len(keys):
        keys = np.partition(keys, most)[:most]
    return np.sort(keys).astype(np.int32)
