"""Put reachability into a database, as a view that needs no recursion.

Examples:
  reach publish history.tsv app.sqlite --name commits
  reach publish history.tsv postgresql://localhost/app --name commits
  reach publish app.duckdb app.duckdb --table deps  # from the database's own table
  reach publish app.sqlite --name commits --drop

DATABASE is an SQLite or DuckDB file, or a postgresql:// URL. It gets a few tables whose names
start with NAME_, and the view NAME_closure(tail, head), which has a row for each pair with a path.
For example, with --name commits you can ask `SELECT head FROM commits_closure WHERE tail = 'a1'`.

Run it again when the graph has changed. It then writes only the rows that differ, in one
transaction. With --drop you may leave out GRAPH.
"""

from ...algorithms.ranges import DEFAULT_BUDGET
from ...database.publishing import destination, publish, unpublish
from ...support.arguments import budget_count
from ...support.errors import ArgumentError
from ...support.records import flag, option
from ..command import command
from ..files import same_file
from ..job import Job


@command(writes=None, usage="GRAPH [DATABASE]", excludes=[("drop", "budget")])
def run(
    job: Job,
    database: str = option("DATABASE"),
    name: str = option(
        "NAME",
        "What the names of the view and the tables start with. Default: reach.",
        default="reach",
    ),
    budget: str = option(
        "ROWS",
        "Fail if more rows are needed. Give a number such as 1000, or a multiple of the "
        "vertices such as 8n. Default: 64n.",
        default=DEFAULT_BUDGET,
    ),
    drop: bool = flag("Remove what was published under this name."),
) -> None:
    if database == "-":  # it was left out
        if not drop:
            raise ArgumentError(
                "DATABASE is missing; name it after the graph, which is - for standard input"
            )
        database = job.inputs.path
    if same_file(job.running.stats, database):
        raise ArgumentError("--stats names the database; choose another file")
    if drop:
        job.report.stats.details |= unpublish(database, name=name)._asdict()
        return
    destination(database, name)  # fail before a long read
    budget_count(budget, 0)
    done = publish(job.inputs.graph(), database, name=name, budget=budget, **job.common)
    if job.report.watched:
        job.report.note(
            f"{name}_closure is up to date, in {done.rows:,} rows: "
            f"{done.inserted:,} inserted and {done.deleted:,} deleted"
        )
