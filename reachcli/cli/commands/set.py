"""The options and help of `reach set`."""

from typing import Any

import click

from ...support.errors import ArgumentError
from .. import options
from ..checks import at_most_one, fit_the_method, some_source
from ..command import command


@command(writes="table", graph_with=["arcs"], spark=True)
@options.sources
@click.option("--reverse", is_flag=True, help="Follow arcs backward: what reaches the sources.")
@click.option("--max-hops", type=options.Whole(0), metavar="K", help="Go at most K arcs far.")
@click.option("--hops", is_flag=True, help="Add each vertex's distance from the sources.")
@click.option("--exclude-sources", is_flag=True, help="Leave the sources out.")
@click.option("--arcs", is_flag=True, help="Print the graph that the vertices induce.")
@click.option("--count", is_flag=True, help="Print only how many vertices there are.")
@options.method(
    options.SET_METHODS,
    "All are exact. shortcut is the paper's Las Vegas search, and the last three are its rivals: "
    "Ullman and Yannakakis's, Spencer's, and squaring the matrix.",
)
@click.option(
    "--rho",
    type=options.Whole(1),
    metavar="R",
    help="For sample and spencer: about n / R rounds, for more work. Default: 64.",
)
@options.paper_parameters("shortcut")
@options.keep
def declaration(
    max_hops: int | None, hops: bool, arcs: bool, count: bool, method: str, **values: Any
) -> None:
    """List the vertices that the sources reach.

    Examples:
      reach set deps.csv -s curl  # all that curl depends on
      reach set deps.csv -s zlib --reverse --count  # how many depend on zlib
      reach set roads.gr -s 1 --max-hops 3 --hops  # what is near, and how near
      reach set deps.csv -s curl --arcs --to dot | dot -Tsvg > curl.svg

    Prints one vertex per line, in vertex order, sources included. With --arcs it prints each input
    arc among them once, in its own direction.
    """
    some_source(**values)
    at_most_one(count=count, hops=hops, arcs=arcs)
    fit_the_method("reachable", method, values)
    if method not in ("auto", "bfs") and (hops or max_hops is not None):
        needy = "--hops" if hops else "--max-hops"
        raise ArgumentError(
            f"--method {method} hides the distances that {needy} needs; use --method bfs"
        )
