"""Count how many other vertices each vertex reaches.

Examples:
  reach count deps.csv --reverse --top 10  # the packages that most others need
  reach count deps.csv  # how much each package pulls in
  reach count deps.csv --vertices sizes.csv --sum size  # the same in bytes
  reach count citations.tsv --approx  # for a graph that is huge and wide

Prints `vertex count`, in vertex order. With --top, equal counts are in vertex order too. With
--sum, it prints the total of an attribute over the vertices that are reached, and an empty cell
counts as 0.

Exact counts can take quadratic time. --approx takes linear time, and has a standard error of 2.3%.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...algorithms.count import reach_counts, reach_sums
from ...io.printing.columns import Column, number_labels
from ...support.records import flag, whole
from ..answers import Rows
from ..command import command
from ..job import Job
from ..options import Summing


@command(writes="table", excludes=[("approx", "sum")])
def run(
    job: Job,
    summing: Summing,
    reverse: bool = flag("Follow arcs backward, to count the vertices that reach each one."),
    top: int | None = whole("K", "Print only the K largest counts, largest first."),
    approx: bool = flag("Estimate the counts if counting exactly would take long."),
) -> None:
    graph = job.inputs.graph()
    counts: NDArray[Any]
    if summing.sum is None:
        counts = np.asarray(reach_counts(graph, reverse=reverse, approx=approx, **job.common))
    else:
        values = job.inputs.chooser.numbers(graph, summing.sum)
        counts = reach_sums(graph, values, reverse=reverse, **job.common)
    shown = None
    if top is not None:
        candidates = job.inputs.shown(np.arange(graph.n, dtype=np.int32))
        shown = candidates[_largest(counts[candidates], top)]
        counts = counts[shown]
    if summing.sum is None:
        name, column = "count", Column(counts)
    else:
        name, column = "sum", Column(labels=number_labels(counts))
    job.output.write(Rows(["vertex", name], [[Column(shown, graph.labels), column]]))


def _largest(counts: NDArray[Any], most: int) -> NDArray[np.intp]:
    """The indices of the largest counts, ties in order."""
    least = np.partition(counts, -most)[-most] if 0 < most < len(counts) else -np.inf
    indices = np.flatnonzero(counts >= least)
    return indices[np.argsort(-counts[indices], kind="stable")[:most]]
