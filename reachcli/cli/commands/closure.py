"""List every pair of vertices with a path: the transitive closure.

Examples:
  reach closure deps.csv --count  # look before you list
  reach closure deps.csv --limit 10000000 -o needs.parquet
  reach closure deps.csv --sources-file flawed.txt --reverse  # whom each flaw affects

Prints `tail head` for each pair of different vertices with a path, in vertex order. If you give
sources, it prints only the pairs that start at one of them. There can be n(n - 1) pairs, so if you
need only some, `reach query` is faster.
"""

from ...algorithms.closure import closure_blocks, transitive_closure
from ...support.records import flag, whole
from ..answers import arc_stream, number
from ..command import command
from ..job import Job
from ..options import Sources


@command(writes="arcs")
def run(
    job: Job,
    sources: Sources,
    reverse: bool = flag(
        "Reverse the arcs, so that the second vertex of each pair reaches the first."
    ),
    count: bool = flag("Print only the number of pairs."),
    limit: int | None = whole("PAIRS", "Print nothing and fail if there are more pairs than this."),
) -> None:
    graph = job.inputs.graph()
    starts = job.inputs.sources(graph, sources) if sources else None
    if count:
        pairs = transitive_closure(
            graph, sources=starts, reverse=reverse, limit=limit, count=True, **job.common
        )
        job.output.write(number(pairs))
        return
    with closure_blocks(
        graph, sources=starts, reverse=reverse, limit=limit, **job.common
    ) as blocks:
        job.output.write(arc_stream(blocks, graph.labels))
