"""Find the vertices that every path from the sources must pass.

Examples:
  reach dominators deps.csv -s app --sizes | sort -t$'\\t' -k3nr | head  # the heaviest
  reach dominators flow.tsv -s exit --reverse  # post-dominators

Prints `vertex dominator` for each reached vertex, in vertex order. Its dominator is the nearest
other vertex on every path to it from the sources. The field is empty for a source, and where
the paths from several sources share no vertex. A size counts the vertex itself.
"""

from ...algorithms.dominators import dominators
from ...io.printing.columns import Column
from ...support.records import flag
from ..answers import Rows
from ..command import command
from ..job import Job
from ..options import Sources


@command(writes="table")
def run(
    job: Job,
    sources: Sources,
    reverse: bool = flag("Follow arcs backward: the post-dominators."),
    sizes: bool = flag("Add how many vertices go unreached without each."),
) -> None:
    sources.require()
    graph = job.inputs.graph()
    starts = job.inputs.sources(graph, sources)
    found = dominators(graph, starts, reverse=reverse, sizes=sizes, **job.common)
    columns = [Column(ids, graph.labels) for ids in found[:2]] + [*map(Column, found[2:])]
    job.output.write(Rows(["vertex", "dominator", "size"][: len(columns)], [columns]))
