"""Find the strongly connected components, in order.

Examples:
  reach scc web.mtx -o components.tsv
  reach scc deps.csv --groups --min-size 2  # what depends on itself
  reach scc deps.csv --condense -o dag.dot  # the acyclic graph that is left
  reach scc deps.csv --weak --count  # how many separate parts there are

A strong component is a largest set of vertices that all reach each other. Prints `vertex
component`, sorted by component and then in vertex order. The components are numbered from 0, so
that no arc leads to a lower number. With --weak, they are numbered in the order of their first
vertices.

To write a format for graphs, such as dot or svg, add --condense.
"""

from ...algorithms import large_components
from ...algorithms.methods import Paper, given_to
from ...algorithms.scc import METHODS, scc
from ...graph.labels import IntegerLabels
from ...io.printing.columns import Column
from ...support.errors import ArgumentError
from ...support.records import flag, whole
from ..answers import GroupBatch, Groups, Rows, number
from ..command import command
from ..job import Job
from ..options import SCC_METHODS_HELP, methods


@command(
    writes="table",
    graph_with="condense",
    excludes=[("groups", "condense", "count"), ("numbers", "show")],
    needs={"numbers": "condense"},
    spark=True,
)
def run(
    job: Job,
    *,
    groups: bool = flag("Print the members of each component on one line."),
    condense: bool = flag("Print the graph that has one vertex for each component."),
    numbers: bool = flag(
        "With --condense, name each component by its number, not by its first member."
    ),
    count: bool = flag("Print only how many components there are."),
    min_size: int = whole("K", "Leave out components of fewer than K vertices.", default=0),
    weak: bool = flag("Ignore the direction of the arcs, to find the parts that hang together."),
    method: str = methods(METHODS, SCC_METHODS_HELP),
    paper: Paper,
) -> None:
    parameters = given_to("scc", method, paper.given())
    if weak and method != "auto":
        raise ArgumentError(f"--method {method} finds strong components; leave it out with --weak")
    graph = job.inputs.graph()
    if weak:
        from ...algorithms.weak import weak_components  # most runs do without its kernel

        component = weak_components(graph, **job.common)
    else:
        component = scc(graph, method=method, **parameters, **job.common)
    if condense:
        if picture := job.output.picture:
            picture.condensed(component, numbers, cyclic=not weak)
        job.output.write(large_components.condensed(job.run, graph, component, min_size, numbers))
        return
    labels = graph.labels
    del graph
    if count:
        job.output.write(number(large_components.count(component, min_size)))
        return
    members, offsets, kept = large_components.members(job.run, component, min_size)
    del component
    if groups and job.output.format == "tsv":
        job.output.write(Groups(["component", "vertex"], [GroupBatch(members, offsets, labels)]))
    else:
        names = None if kept is None else IntegerLabels(kept)
        columns = Column(members, labels), Column(labels=names, runs=offsets)
        job.output.write(Rows(["vertex", "component"], [columns]))
