"""Describe a graph, and how its file was understood.

Examples:
  reach info deps.csv
  reach info web.mtx.gz --json | jq .largest_scc

Prints one `key value` per line. The first keys are format, vertices, arcs, loops, repeats, sccs,
largest_scc, depth and index. Repeated arcs count once in arcs, which includes the loops. depth is
the longest shortest path that a sample finds, so the true one may be longer. index says whether
the file stores an index for pairs. The other lines say what was guessed about the file.
"""

from ...algorithms.info import info
from ...support.records import flag
from ..answers import Figures
from ..command import command
from ..job import Job


@command(writes="table", shows=False, excludes=[("json", "to")])
def run(job: Job, json: bool = flag("Print one JSON object.")) -> None:
    if json:
        job.output.format = "json"
    job.output.write(Figures(info(job.inputs.graph(), **job.common)))
