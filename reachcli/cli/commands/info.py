"""Describe a graph, and how its file was understood.

Examples:
  reach info deps.csv
  reach info web.mtx.gz --json | jq .largest_scc

Prints `key value` for the format, vertices, arcs (distinct, loops included), loops, repeats,
sccs, largest_scc, depth (a sampled lower bound of the hop diameter) and index (stored or none),
then for each guess.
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
