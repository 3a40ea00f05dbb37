"""List the vertices in topological order.

Examples:
  reach sort deps.csv --reverse  # an order to build in
  git rev-list --parents HEAD | reach sort --format adjacency
  reach sort --format pairs < pairs.txt  # in place of tsort

Prints one vertex per line, so that the tail of each arc comes before its head. Loops are ignored.
If there are cycles, it still prints every vertex, and keeps the members of each strong component
together. It then names those components on standard error and exits with 1.
"""

from ...algorithms.order import sorted_components
from ...algorithms.scc import METHODS
from ...core.arrays import Ids, Offsets
from ...core.vectors import ids_where, runs_of_at_least
from ...graph.labels import Labels
from ...support.records import flag
from ..answers import vertex_list
from ..command import command
from ..job import Job
from ..options import SCC_METHODS_HELP, methods
from ..report import Report

# What is named on stderr without -v: enough for real dependency graphs, and never a flood.
MOST_CYCLES, MOST_MEMBERS = 100, 30


@command(writes="table")
def run(
    job: Job,
    reverse: bool = flag("Put heads first, so that dependencies come before their users."),
    stable: bool = flag("Where several vertices could come next, take the first in vertex order."),
    method: str = methods(METHODS, SCC_METHODS_HELP),
) -> bool:
    graph = job.inputs.graph()
    labels = graph.labels
    order, offsets = sorted_components(
        graph, reverse=reverse, stable=stable, method=method, **job.common
    )
    del graph
    job.output.write(vertex_list(order, labels))
    acyclic = len(offsets) > len(order)
    if not acyclic:
        _name_cycles(job.report, order, offsets, labels)
    return acyclic


def _name_cycles(report: Report, order: Ids, offsets: Offsets, labels: Labels) -> None:
    cyclic = ids_where(runs_of_at_least(offsets, 2))
    most_cycles, most_members = (None, None) if report.verbose else (MOST_CYCLES, MOST_MEMBERS)
    for index in cyclic[:most_cycles]:
        members = order[offsets[index] : offsets[index + 1]]
        named = [labels[member] for member in members[:most_members].tolist()]
        rest = f" and {len(members) - len(named):,} more" if len(members) > len(named) else ""
        report.note(f"cycle among {', '.join(map(str, named))}{rest}")
    if most_cycles and len(cyclic) > most_cycles:
        report.note(
            f"and {len(cyclic) - most_cycles:,} more cycles; "
            "`reach scc --groups --min-size 2` lists them all"
        )
