"""List the vertices that an expression chooses.

Examples:
  reach select 'from(curl) and not from(git)' deps.csv  # what only curl needs
  reach select 'to(file("changed.txt")) and tests/*' imports.tsv  # the tests to run
  reach select 'leaves() and [size>=100]' deps.csv --vertices sizes.csv --add size

The simplest expression is a label, a glob such as lib*, or a test of an attribute such as
[section=web]. from(A) is what A reaches, and to(A) is what reaches A. Both take the keywords
hops=K and avoid=B. There are also between(A, B), roots(A), leaves(A), cyclic(), all(),
regex("^lib") and file("list.txt"). Combine these with `not`, `and`, `or` and brackets. If a label
has a blank, a bracket, a comma or an equals sign, put it in double quotes.

Prints one vertex per line, in vertex order. Exits with 1 if the expression chooses none.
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
