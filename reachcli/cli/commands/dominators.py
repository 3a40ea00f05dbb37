"""Find the vertices that every path from the sources must pass.

Examples:
  reach dominators deps.csv -s app --sizes | sort -t$'\\t' -k3nr | head  # the heaviest
  reach dominators deps.csv -s app --vertices sizes.csv --sum size  # what dropping each saves
  reach dominators flow.tsv -s exit --reverse  # post-dominators

Prints `vertex dominator` for each reached vertex, in vertex order. The dominator of a vertex is
the last vertex before it that lies on every path from the sources. That field is empty for a
source, and for a vertex whose paths from several sources have no other vertex in common.

--sizes and --sum tell what would be lost without a vertex. They cover the vertex itself, and all
that the sources reach only through it.
"""

from ...algorithms.dominators import dominated_sums, dominators
from ...io.printing.columns import Column, number_labels
from ...support.records import flag
from ..answers import Rows
from ..command import command
from ..job import Job
from ..options import Sources, Summing


@command(writes="table")
def run(
    job: Job,
    sources: Sources,
    summing: Summing,
    reverse: bool = flag("Follow arcs backward, which gives the post-dominators."),
    sizes: bool = flag("Add how many vertices could not be reached without this one."),
) -> None:
    sources.require()
    graph = job.inputs.graph()
    starts = job.inputs.sources(graph, sources)
    found = dominators(graph, starts, reverse=reverse, sizes=sizes, **job.common)
    columns = [Column(ids, graph.labels) for ids in found[:2]] + [*map(Column, found[2:])]
    names = ["vertex", "dominator", "size"][: len(columns)]
    if summing.sum is not None:
        sums = dominated_sums(graph, found, job.inputs.chooser.numbers(graph, summing.sum))
        names, columns = [*names, "sum"], [*columns, Column(labels=number_labels(sums))]
    job.output.write(Rows(names, [columns]))
