"""Find a few arcs that break all cycles: a feedback arc set.

Examples:
  reach cut imports.tsv  # the imports to remove
  reach cut calls.csv --weight uses  # rather those that are little used
  reach cut deps.csv --rest | reach sort

Prints `tail head` for each arc to cut, which includes every loop. It prints nothing if the graph
has no cycle. None of these arcs is needless: putting any one back closes a cycle.

The smallest such set is too hard to find, except in small components, so another --seed may give a
smaller one. An arc that the input repeats is cut as one, and its weights add up.
"""

from ...algorithms import derived
from ...algorithms.feedback import feedback_arcs
from ...support.records import flag, option
from ..answers import input_arc_list, number
from ..command import command
from ..job import Job


@command(writes="arcs", graph_with="rest", keeps=True, excludes=[("rest", "count")])
def run(
    job: Job,
    weight: str | None = option(
        "COLUMN", "The column that says what it costs to cut each arc. Cheap arcs are preferred."
    ),
    rest: bool = flag("Print the acyclic graph that is left instead."),
    count: bool = flag("Print only how many arcs are cut."),
) -> None:
    graph, weights = job.inputs.weighted(weight)
    tails, heads = feedback_arcs(graph, weights=weights, rest=rest, **job.common)
    if count:
        job.output.write(number(len(tails)))
    elif rest:
        job.output.write(derived.input_arcs(job.run, graph, tails, heads))
    elif picture := job.output.picture:
        job.output.write(picture.cutting(graph, tails, heads))
    else:
        job.output.write(input_arc_list(job.run, graph, tails, heads))
