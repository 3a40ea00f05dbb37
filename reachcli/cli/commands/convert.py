"""Write a graph in another format.

Examples:
  reach convert web.tsv.gz -o web.reach  # later commands skip the parsing
  reach convert deps.csv --index -o deps.reach  # and query skips the indexing
  reach convert imports.tsv --group '^[^.]+' --keep count  # packages instead of modules
  reach convert deps.csv -o deps.svg

Vertices without arcs, loops and repeated arcs are all kept. Matrix Market can only number its
vertices from 1, so any other labels are listed in its comments, and a note says so.
"""

from typing import cast

import reachcli

from ...core import csr
from ...graph.graph import Graph
from ...support.errors import ArgumentError
from ...support.records import flag
from ..command import command
from ..job import Job


@command(writes="graph", keeps=True)
def run(
    job: Job,
    reverse: bool = flag("Reverse every arc."),
    index: bool = flag("Store the index for `reach query` in the .reach file."),
) -> None:
    if index and job.output.format != "reach":
        raise ArgumentError("only a .reach file can hold an index; add -o FILE.reach or --to reach")
    graph = job.inputs.graph(job.inputs.reading.but(marks_zeros=job.output.format == "reach"))
    if job.output.shape:  # before an index is built
        graph = cast("Graph", job.output.shape(graph))
    if reverse:
        graph = _reversed(job, graph)
    stored = reachcli.Index(graph, **job.common).arrays() if index else graph.stored
    job.output.write_graph(graph, stored)


def _reversed(job: Job, graph: Graph) -> Graph:
    """A header such as `package,depends_on` would now be untrue, so it becomes the plain one.

    A file that is rewritten in place keeps its own, since it must lose nothing.
    """
    table, arcs = graph.arc_table, graph.forward
    if table and not job.output.replaces_graph:
        table = table.but(ends=("source", "target"), by_position=False).only((), all=True)
    tails, rows = csr.tails(job.run, arcs), table.rows if table else None
    return graph.but(arc_table=table).with_arcs(job.run, arcs.heads, tails, rows)
