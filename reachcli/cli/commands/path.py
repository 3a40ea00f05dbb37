"""The options and help of `reach path`."""

from typing import Any

import click

from ...support.errors import ArgumentError
from .. import options
from ..checks import at_most_one, exactly_once, flag, given
from ..command import command

_FOR_ALL = ("limit", "max_length", "count")
_FOR_LONGEST = ("ignore_loops", "weight", "durations")


@command(writes="table")
@click.option("-s", "--source", multiple=True, metavar="V", help="Where the path starts.")
@click.option("-t", "--target", multiple=True, metavar="V", help="Where it ends.")
@click.option("--all", "every", is_flag=True, help="List every simple path, a line each.")
@click.option(
    "--limit",
    type=options.Whole(0),
    metavar="K",
    help="With --all: stop at K; 0 for all. Default: 1000.",
)
@click.option(
    "--max-length", type=options.Whole(0), metavar="K", help="With --all: at most K arcs each."
)
@click.option("--count", is_flag=True, help="With --all: print only how many, up to the limit.")
@click.option(
    "--longest", is_flag=True, help="Find a longest path, the critical one. -s and -t are optional."
)
@click.option("--ignore-loops", is_flag=True, help="With --longest: a loop is no cycle.")
@options.weights
def declaration(source: tuple[str, ...], target: tuple[str, ...], **values: Any) -> None:
    """Find a shortest path between two vertices, a longest, or all.

    Examples:
      reach path deps.csv -s git -t zlib  # why git needs zlib
      reach path -q history.tsv -s main -t v1 >/dev/null && echo ancestor
      reach path deps.csv -s git -t zlib --all  # every reason
      reach path build.tsv --longest --durations seconds.tsv  # the critical path

    Prints one vertex per line. Exits with 1 if there is no path, or if --longest meets a cycle on
    the way, which it names. `-v` shows the length of a longest path. --all prints paths as it
    finds them, and a note says if the limit left any out.
    """
    ends = {"source": source, "target": target}
    exactly_once(**(given(ends) if values["longest"] else ends))
    at_most_one(all=values["every"], longest=values["longest"])
    for name in given({name: values[name] for name in _FOR_ALL}):
        if not values["every"]:
            raise ArgumentError(f"{flag(name)} is for a list of paths; add --all")
    for name in given({name: values[name] for name in _FOR_LONGEST}):
        if not values["longest"]:
            raise ArgumentError(f"{flag(name)} is for a longest path; add --longest")
