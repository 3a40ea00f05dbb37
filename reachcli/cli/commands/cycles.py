"""List the simple cycles.

Examples:
  reach cycles imports.tsv --through app.models  # why it imports itself
  reach cycles payments.csv --max-length 4 --count

Prints each cycle once, on a line, from its first vertex in vertex order and back to it. A loop
is a cycle, and shorter ones come first. There can be exponentially many, so more than
1,000 are an error unless --limit is given. `reach cut` finds a few arcs that break them all.
"""

from ...algorithms.simple_paths import listing
from ...support.records import flag, option, whole
from ..command import command
from ..job import Job
from ..listings import write_listing


@command(writes="walks")
def run(
    job: Job,
    limit: int | None = whole("K", "Stop at K; 0 for all."),
    max_length: int | None = whole("K", "At most K arcs each."),
    through: str | None = option("V", "Only the cycles that pass this vertex."),
    any_order: bool = flag("Print them as they are found, which is faster on a large graph."),
    count: bool = flag("Print only how many there are."),
) -> None:
    graph = job.inputs.graph()
    vertex = None if through is None else job.inputs.vertex(graph, through)
    with listing(graph, limit, max_length, **job.common) as found:
        write_listing(job, "cycle", found.of_cycles(vertex, any_order), graph.labels, count)
