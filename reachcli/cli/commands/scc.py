"""The options and help of `reach scc`."""

from typing import Any

import click

from ...support.errors import ArgumentError
from .. import options
from ..checks import at_most_one, fit_the_method
from ..command import command


@command(writes="table", graph_with=["condense"], spark=True)
@click.option("--groups", is_flag=True, help="Print the members of each component on one line.")
@click.option("--condense", is_flag=True, help="Print the graph of the components.")
@click.option(
    "--numbers", is_flag=True, help="With --condense: name them by number, not by member."
)
@click.option("--count", is_flag=True, help="Print only how many components there are.")
@click.option(
    "--min-size", type=options.Whole(0), metavar="K", help="Leave out smaller components."
)
@click.option("--weak", is_flag=True, help="Ignore the direction of arcs: what hangs together.")
@options.scc_method
@options.paper_parameters("schudy")
def declaration(
    groups: bool, condense: bool, numbers: bool, count: bool, weak: bool, method: str, **values: Any
) -> None:
    """Find the strongly connected components, in order.

    Examples:
      reach scc web.mtx -o components.tsv
      reach scc deps.csv --groups --min-size 2  # what depends on itself
      reach scc deps.csv --condense -o dag.dot  # the acyclic graph that is left
      reach scc deps.csv --weak --count  # how many separate parts there are

    Prints `vertex component`, sorted by component and then in vertex order. Components count from
    0, and no arc leads to a lower one. Weak ones go in the order of their first vertices.
    Only --condense can go to mtx, dot or reach.
    """
    at_most_one(groups=groups, condense=condense, count=count)
    fit_the_method("scc", method, values)
    if weak and method != "auto":
        raise ArgumentError(f"--method {method} finds strong components; leave it out with --weak")
    if numbers and not condense:
        raise ArgumentError("--numbers names the vertices of a condensation; add --condense")
