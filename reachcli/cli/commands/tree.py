"""Span what a source reaches with a tree of input arcs.

Examples:
  reach tree deps.csv -s curl  # one reason for each dependency
  reach tree deps.csv -s curl --to dot | dot -Tsvg > curl.svg

Prints `parent child` for each reached vertex but the source, parents first.
"""

from ...algorithms.methods import Paper, given_to
from ...algorithms.tree import METHODS, tree_arcs
from ...support.records import flag, option
from ..answers import input_arc_list
from ..command import command
from ..job import Job
from ..options import methods, one_vertex


@command(writes="arcs", keeps=True, spark=True)
def run(
    job: Job,
    *,
    source: str | None = option("V", "The root of the tree.", short="-s"),
    reverse: bool = flag("Print the in-tree, as `child parent`."),
    method: str = methods(
        METHODS, "bfs gives shortest paths. shortcut is the paper's, and takes its parameters."
    ),
    paper: Paper,
) -> None:
    label, parameters = one_vertex("source", source), given_to("tree", method, paper.given())
    graph = job.inputs.graph()
    root = job.inputs.vertex(graph, label)
    if picture := job.output.picture:
        picture.mark("source", [root])
    parents, children = tree_arcs(
        graph, root, reverse=reverse, method=method, **parameters, **job.common
    )
    arcs = (children, parents) if reverse else (parents, children)
    answer = input_arc_list(job.run, graph, *arcs)
    del graph
    job.output.write(answer)
