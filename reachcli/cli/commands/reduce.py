"""Drop every arc that a longer path implies: the transitive reduction.

Examples:
  reach reduce deps.csv  # only the dependencies that nothing else brings in
  reach reduce deps.csv -o deps.svg

Prints a graph of input arcs with the same reachability, without loops. Isolated vertices stay.
With cycles, it keeps one arc for each arc of the reduced graph of components, and at most
2(k - 1) arcs inside a component of k vertices.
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
