"""List the vertices that an expression chooses.

Examples:
  reach select 'from(curl) and not from(git)' deps.csv  # what only curl needs
  reach select 'to(file("changed.txt")) and tests/*' imports.tsv  # the tests to run
  reach select 'leaves() and [size>=100]' deps.csv --vertices sizes.csv --add size

A set is a label, a glob such as lib*, a test of an attribute such as [section=web], all(),
regex("^lib") or file("list.txt"). from(A) is what A reaches and to(A) what reaches it; both take
hops=K and avoid=B. There are also between(A, B), roots(A), leaves(A) and cyclic(). Join sets with
not, and, or and brackets. Put a label that has a blank, a bracket, a comma or = in double quotes.

Prints one vertex per line, in vertex order. Exits with 1 if there are none.
"""

from ...support.records import flag, option
from ..answers import number, vertex_list
from ..command import command
from ..job import Job


@command(writes="table", usage="EXPRESSION [GRAPH]")
def run(
    job: Job,
    expression: str = option("EXPRESSION"),
    count: bool = flag("Print only how many vertices there are."),
) -> bool:
    inputs = job.inputs
    parsed = inputs.chooser.parsed(expression)
    graph = inputs.graph()
    ids = inputs.shown(inputs.chooser.evaluate(inputs.names(graph), parsed).ids())
    job.output.write(number(len(ids)) if count else vertex_list(ids, graph.labels))
    return len(ids) > 0
