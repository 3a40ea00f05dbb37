"""Split a strongly connected graph into ears.

Examples:
  reach ears ring.tsv --root a
  reach ears deps.csv --component libc6  # how one tangle is tied

An ear is a path or a cycle, and together the ears hold every distinct arc once. Prints the
vertices of one ear on each line. The first ear is a cycle through the root. Each later one starts
and ends on vertices of earlier ears, and has only new vertices in between. If the graph is not
strongly connected, it names two vertices without a path and exits with 1.
"""

from ...algorithms.ears import ears
from ...algorithms.methods import Paper, given_to
from ...algorithms.tree import METHODS
from ...support.errors import NotStronglyConnectedError
from ...support.records import option
from ..answers import GroupBatch, Groups
from ..command import command
from ..job import Job
from ..options import methods


@command(writes="table")
def run(
    job: Job,
    *,
    root: str | None = option("V", "The vertex that the first ear goes through."),
    component: str | None = option("V", "Decompose only the strong component of V."),
    method: str = methods(
        METHODS, "How to find the trees out of the root and into it, as for `reach tree`."
    ),
    paper: Paper,
) -> bool:
    parameters = given_to("tree", method, paper.given())
    graph = job.inputs.graph()
    start, inside = (None if v is None else job.inputs.vertex(graph, v) for v in (root, component))
    try:
        members, offsets = ears(
            graph, root=start, component=inside, method=method, **parameters, **job.common
        )
    except NotStronglyConnectedError as error:
        tail, head = graph.labels[[error.tail, error.head]]
        return job.no_result(
            f"not strongly connected: no path leads from '{tail}' to '{head}'; "
            "pick one strong component with --component V"
        )
    job.output.write(Groups(["ear", "vertex"], [GroupBatch(members, offsets, graph.labels)]))
    return True
