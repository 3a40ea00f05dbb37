"""List what each vertex reaches as a few ranges, for any database.

Examples:
  reach ranges history.tsv -o ranges.csv
  reach ranges history.tsv --positions -o positions.csv

Gives each vertex a position, so that one vertex reaches another exactly if the other's position
lies in one of its ranges. Prints `vertex low high` for each range, or with --positions `vertex
position`. A range includes both its ends, and the ranges of one vertex do not overlap.

For SQLite, DuckDB and PostgreSQL, use `reach publish`, which needs fewer rows and also loads them.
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
    reverse: bool = flag("Reverse the arcs, so that the ranges hold what reaches each vertex."),
    budget: str = option(
        "ROWS",
        "Fail if more rows are needed. Give a number such as 1000, or a multiple of the "
        "vertices such as 8n. Default: 64n.",
        default=DEFAULT_BUDGET,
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
