"""The options and help of `reach verify`."""

from collections.abc import Callable
from typing import Any

import click

from ...support.errors import ArgumentError
from .. import options
from ..checks import at_most_one, flag, given
from ..command import command
from ..options import Function

KINDS = (
    "shortcut",
    "set",
    "scc",
    "tree",
    "ears",
    "sort",
    "levels",
    "reduce",
    "dominators",
    "cut",
    "btf",
)

# The kinds that each option is for.
_TAKERS = {
    "source": ("set", "tree", "dominators"),
    "sources_file": ("set", "dominators"),
    "match": ("set", "dominators"),
    "reverse": ("set", "tree", "sort", "levels", "dominators"),
    "max_hops": ("set",),
    "hops": ("set",),
    "exclude_sources": ("set",),
    "count": ("set", "scc", "levels"),
    "groups": ("scc", "levels"),
    "weight": ("levels",),
    "durations": ("levels",),
    "weak": ("scc",),
    "condense": ("scc",),
    "min_size": ("scc",),
    "shortest": ("tree",),
    "root": ("ears",),
    "component": ("ears",),
    "stable": ("sort",),
    "sizes": ("dominators",),
    "rest": ("cut",),
    "keep_zeros": ("btf",),
    "merged": ("shortcut",),
    "budget": ("shortcut",),
    "exact": ("shortcut",),
}


def _option(*flags: str, help: str, **settings: Any) -> Callable[[Function], Function]:
    kinds = _TAKERS[flags[-1][2:].replace("-", "_")]
    return click.option(*flags, help=f"{', '.join(kinds)}: {help}", **settings)


@command(writes=None)
@click.argument("kind", type=click.Choice(KINDS), metavar="KIND")
@click.argument("graph", type=options.INPUT)
@click.argument("result", type=options.INPUT, default="-")
@_option("-s", "--source", multiple=True, metavar="V", help="where the search started.")
@_option("--sources-file", type=options.INPUT, help="more sources, one label per line.")
@_option("--match", multiple=True, metavar="GLOB", help="all labels that match are sources too.")
@_option("--reverse", is_flag=True, help="arcs were followed backward.")
@_option("--max-hops", type=options.Whole(0), metavar="K", help="it went at most K arcs far.")
@_option("--hops", is_flag=True, help="each vertex has its distance.")
@_option("--exclude-sources", is_flag=True, help="the sources are left out.")
@_option("--count", is_flag=True, help="the result is a count.")
@_option("--groups", is_flag=True, help="each line holds a component or a level.")
@_option("--weight", metavar="COLUMN", help="the column that weighs the arcs.")
@_option("--durations", type=options.INPUT, help="how long each vertex takes.")
@_option("--weak", is_flag=True, help="the components are the weak ones.")
@_option("--condense", is_flag=True, help="the result is the graph of the first members.")
@_option("--min-size", type=options.Whole(0), metavar="K", help="smaller ones are left out.")
@_option("--shortest", is_flag=True, help="its paths must be shortest, as by --method bfs.")
@_option("--root", metavar="V", help="the first ear goes through V.")
@_option("--component", metavar="V", help="they cover the strong component of V.")
@_option("--stable", is_flag=True, help="ties go by vertex order.")
@_option("--sizes", is_flag=True, help="each vertex has its size.")
@_option("--rest", is_flag=True, help="the result is the graph that is left.")
@_option("--keep-zeros", is_flag=True, help="stored zeros are entries too.")
@_option("--merged", is_flag=True, help="the input's arcs are there too.")
@_option("--budget", metavar="COUNT", help="at most so many, such as 1000 or 0.5n.")
@_option("--exact", is_flag=True, help="never sample, however long it takes.")
def declaration(kind: str, **values: Any) -> None:
    """Check the result of another command.

    Examples:
      reach verify scc web.mtx components.tsv
      reach tree deps.csv -s curl | reach verify tree deps.csv -s curl

    KIND is shortcut, set, scc, tree, ears, sort, levels, reduce, dominators, cut or btf, and
    RESULT is what that command printed (default: standard input). Give the options that chose the
    answer again. Exits with 1, naming the first fault, if RESULT is wrong. Every check is exact,
    unless a shortcut set takes so long that only a sample of its paths is checked; then it says so.
    """
    chosen = given({name: values[name] for name in _TAKERS})
    for name in chosen:
        if kind not in _TAKERS[name]:
            raise ArgumentError(
                f"{flag(name)} is for {' and '.join(_TAKERS[name])}, not for {kind}; leave it out"
            )
    at_most_one(**{name: values[name] for name in ("count", "hops", "groups", "condense")})
    if kind in _TAKERS["source"] and not chosen.keys() & {"source", "sources_file", "match"}:
        raise ArgumentError("--source is missing; name a vertex with -s V")
    if kind == "tree" and len(values["source"]) > 1:
        raise ArgumentError("a tree has one source; give -s V once")
