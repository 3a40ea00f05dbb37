"""List the simple cycles.

Examples:
  reach cycles imports.tsv --through app.models  # why it imports itself
  reach cycles payments.csv --max-length 4 --count

Prints each cycle that repeats no vertex, one per line and the shorter ones first. A line starts
and ends with the vertex of the cycle that comes first in vertex order. An arc from a vertex to
itself is a cycle too.

A graph can have exponentially many cycles, so this stops with an error after 1,000, unless you
give --limit. To find a few arcs that break all cycles, use `reach cut`.
"""

from ...algorithms.simple_paths import listing
from ...support.records import flag, option, whole
from ..command import command
from ..job import Job
from ..listings import write_listing


@command(writes="walks")
def run(
    job: Job,
    limit: int | None = whole("K", "Stop after K cycles. 0 means no limit."),
    max_length: int | None = whole("K", "List only cycles of at most K arcs."),
    through: str | None = option("V", "List only the cycles that pass through this vertex."),
    any_order: bool = flag("Print them as they are found, which is faster on a large graph."),
    count: bool = flag("Print only how many there are."),
) -> None:
    graph = job.inputs.graph()
    vertex = None if through is None else job.inputs.vertex(graph, through)
    with listing(graph, limit, max_length, **job.common) as found:
        write_listing(job, "cycle", found.of_cycles(vertex, any_order), graph.labels, count)
