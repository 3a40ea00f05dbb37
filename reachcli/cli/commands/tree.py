"""Span what a source reaches with a tree of input arcs.

Examples:
  reach tree deps.csv -s curl  # one reason for each dependency
  reach tree deps.csv -s curl --to outline  # indented, to read
  reach tree deps.csv -s curl -o curl.svg

Prints `parent child` for each reached vertex other than the source. A vertex appears as a child
before it appears as a parent. Several sources give several trees. With --to outline the sources
are at the top, even with --reverse.
"""

from ...algorithms import derived
from ...algorithms.methods import Paper, given_to
from ...algorithms.tree import METHODS, tree_arcs
from ...support import lazy_numpy as np
from ...support.errors import ArgumentError
from ...support.records import flag
from ..answers import input_arc_list
from ..command import command
from ..job import Job
from ..options import Sources, methods


@command(writes="arcs", keeps=True, spark=True)
def run(
    job: Job,
    sources: Sources,
    *,
    reverse: bool = flag(
        "Follow arcs backward. The tree then leads into the source, and its arcs are printed "
        "as `child parent`."
    ),
    method: str = methods(
        METHODS,
        "bfs gives a tree of shortest paths. shortcut is the algorithm of Fineman's paper, "
        "and takes the parameters below.",
    ),
    paper: Paper,
) -> None:
    sources.require()
    parameters = given_to("tree", method, paper.given())
    graph = job.inputs.graph()
    roots = job.inputs.sources(graph, sources)
    if method == "shortcut" and len(roots) != 1:
        raise ArgumentError("--method shortcut takes one source; name one, or use --method bfs")
    parents, children = tree_arcs(
        graph, roots, reverse=reverse, method=method, **parameters, **job.common
    )
    if job.output.format == "outline":
        forest = graph.with_arcs(job.run, parents, children)
        job.output.write(derived.induced(job.run, forest, np.union1d(roots, children)))
        return
    arcs = (children, parents) if reverse else (parents, children)
    answer = input_arc_list(job.run, graph, *arcs)
    del graph
    job.output.write(answer)
