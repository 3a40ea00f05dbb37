"""Drop every arc that a longer path implies: the transitive reduction.

Examples:
  reach reduce deps.csv  # only the dependencies that nothing else brings in
  reach reduce deps.csv -o deps.svg

Prints a subset of the arcs in which every vertex still reaches the same vertices. Loops are
dropped, and vertices without arcs are kept.

If the graph has cycles, it keeps one arc between two strong components unless a longer path joins
them. Inside a component of k vertices, it keeps at most 2(k - 1) arcs.
"""

from ...algorithms import derived
from ...algorithms.reduction import transitive_reduction
from ..command import command
from ..job import Job


@command(writes="graph", keeps=True)
def run(job: Job) -> None:
    graph = job.inputs.graph()
    tails, heads = transitive_reduction(graph, **job.common)
    job.output.write(derived.input_arcs(job.run, graph, tails, heads))
