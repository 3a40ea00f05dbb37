"""List the vertices that the sources reach.

Examples:
  reach set deps.csv -s curl  # all that curl depends on
  reach set deps.csv -s zlib --reverse --count  # how many depend on zlib
  reach set roads.gr -s 1 --max-hops 3 --hops  # what is near, and how near
  reach set deps.csv -s curl --arcs -o curl.svg

Prints one vertex per line, in vertex order. The sources are included, since a vertex reaches
itself. With --arcs it prints each arc between those vertices once, and --reverse does not turn
these arcs round.
"""

from typing import Any

from ...algorithms import derived
from ...algorithms.methods import Paper, given_to
from ...algorithms.reachable import METHODS, distances, reachable
from ...graph.graph import Graph
from ...io.printing.columns import Column
from ...support.errors import ArgumentError
from ...support.records import flag, whole
from ..answers import Rows, number, vertex_list
from ..command import command
from ..job import Job
from ..options import Sources, methods


@command(
    writes="table",
    graph_with="arcs",
    keeps=True,
    excludes=[("count", "hops", "arcs")],
    needs={"keep": "arcs"},
    spark=True,
)
def run(
    job: Job,
    sources: Sources,
    *,
    reverse: bool = flag("Follow arcs backward, to list what reaches the sources."),
    max_hops: int | None = whole("K", "Follow at most K arcs from a source."),
    hops: bool = flag("Add each vertex's distance from the sources."),
    exclude_sources: bool = flag("Leave the sources out."),
    arcs: bool = flag("Print the arcs between the vertices, as a graph."),
    count: bool = flag("Print only how many vertices there are."),
    method: str = methods(
        METHODS,
        "All give the same answer. bfs is a breadth-first search, which auto speeds up. "
        "shortcut is the search of Fineman's paper, and needs more rounds than bfs unless the "
        "graph is thousands of hops deep. The paper compares it with the last three. sample "
        "is Ullman and Yannakakis's algorithm. spencer follows Spencer's algorithm, but lacks "
        "its bound on work. squaring squares the adjacency matrix.",
    ),
    rho: int | None = whole(
        "R",
        "Make sample and spencer take about n / R rounds. A larger R costs more work. Default: 64.",
        least=1,
    ),
    paper: Paper,
) -> None:
    sources.require()
    keywords = given_to("reachable", method, {"rho": rho, **paper.given()})
    if method not in ("auto", "bfs") and (hops or max_hops is not None):
        needy = "--hops" if hops else "--max-hops"
        raise ArgumentError(
            f"--method {method} hides the distances that {needy} needs; use --method bfs"
        )
    keywords.update(
        job.common,
        reverse=reverse,
        max_hops=max_hops,
        exclude_sources=exclude_sources,
        method=method,
    )
    job.output.write(_answer(job, sources, hops, arcs, count, **keywords))


def _answer(
    job: Job, sources: Sources, hops: bool, arcs: bool, count: bool, **keywords: Any
) -> Rows | Graph:
    """Work out the answer in a function of its own, so that the graph is freed before printing."""
    graph = job.inputs.graph()
    starts = job.inputs.sources(graph, sources)
    if hops:
        ids, far = distances(graph, starts, **keywords)
        return Rows(["vertex", "hops"], [[Column(ids, graph.labels), Column(far)]])
    ids = reachable(graph, starts, **keywords)
    if arcs:
        return derived.induced(job.run, graph, ids)
    ids = job.inputs.shown(ids)
    return number(len(ids)) if count else vertex_list(ids, graph.labels)
