"""Check that there is no cycle, or show one.

Examples:
  reach acyclic imports.tsv && echo clean
  reach tree roads.gr -s 1 | reach acyclic

Prints nothing for an acyclic graph. Otherwise it prints one simple cycle on one line, with its
first vertex repeated last, and exits with 1.
"""

from ...algorithms.cycle import find_cycle
from ...algorithms.scc import METHODS
from ...core.buffers import array_of
from ...support.records import flag
from ..answers import GroupBatch, Groups
from ..command import command
from ..job import Job
from ..options import SCC_METHODS_HELP, methods


@command(writes="walks")
def run(
    job: Job,
    ignore_loops: bool = flag("Do not count an arc from a vertex to itself as a cycle."),
    method: str = methods(METHODS, SCC_METHODS_HELP),
) -> bool:
    graph = job.inputs.graph()
    cycle = find_cycle(graph, ignore_loops=ignore_loops, method=method, **job.common)
    offsets = array_of([0, len(cycle)], "int64")
    job.output.write(Groups(["cycle", "vertex"], [GroupBatch(cycle, offsets, graph.labels)]))
    return not len(cycle)
