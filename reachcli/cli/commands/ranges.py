"""List what each vertex reaches as a few ranges, for any database.

Examples:
  reach ranges history.tsv -o ranges.csv
  reach ranges history.tsv --positions -o positions.csv

Prints `vertex low high`, or with --positions `vertex position`. A vertex reaches another exactly
if the other's position lies in one of its ranges, which are disjoint and include both ends. For
SQLite, DuckDB and PostgreSQL, `reach publish` does the loading too, and takes fewer rows.
"""

from ...algorithms.ranges import DEFAULT_BUDGET, ranges
from ...io.printing.columns import Column
from ...support.arguments import budget_count
from ...support.records import flag, option
from ..answers import Rows
from ..command import command
from ..job import Job


@command(writes="table")
def run(
    job: Job,
    positions: bool = flag("Print the position of each vertex instead."),
    reverse: bool = flag("Turn the arcs round: the ranges of what reaches each vertex."),
    budget: str = option(
        "ROWS", "Refuse past so many, such as 1000 or 8n. Default: 64n.", default=DEFAULT_BUDGET
    ),
) -> None:
    budget_count(budget, 0)  # fail before a long read
    graph = job.inputs.graph()
    found = ranges(graph, reverse=reverse, budget=budget, **job.common)
    if positions:
        columns = [Column(labels=graph.labels), Column(found.positions)]
        job.output.write(Rows(["vertex", "position"], [columns]))
    else:
        columns = [Column(found.vertices, graph.labels), Column(found.lows), Column(found.highs)]
        job.output.write(Rows(["vertex", "low", "high"], [columns]))
