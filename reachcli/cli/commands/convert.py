"""Write a graph in another format.

Examples:
  reach convert web.tsv.gz -o web.reach  # later commands skip the parsing
  reach convert deps.csv --index -o deps.reach  # and query skips the indexing
  reach convert deps.csv --to dot | dot -Tsvg > deps.svg

Isolated vertices, loops and repeated arcs are kept. Matrix Market numbers the vertices from 1,
so other labels go into its comments, with a note.
"""

import reachcli

from ...support.errors import ArgumentError
from ...support.records import flag
from ..command import command
from ..job import Job


@command(writes="graph", keeps=True)
def run(
    job: Job, index: bool = flag("Store the index for `reach query` in the .reach file.")
) -> None:
    if index and job.output.format != "reach":
        raise ArgumentError("only a .reach file can hold an index; add -o FILE.reach or --to reach")
    graph = job.inputs.graph(job.inputs.reading.but(marks_zeros=job.output.format == "reach"))
    stored = reachcli.Index(graph, **job.common).arrays() if index else graph.stored
    job.output.write_graph(graph, stored)
