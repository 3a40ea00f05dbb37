"""The options and help of `reach between`."""

from typing import Any

import click

from ...support.errors import ArgumentError
from .. import options
from ..checks import some_source
from ..command import command


@command(writes="graph")
@options.sources
@click.option("-t", "--target", multiple=True, metavar="V", help="A vertex to end at; repeatable.")
@click.option("--targets-file", type=options.INPUT, help="More targets, one label per line.")
@click.option(
    "--match-target", multiple=True, metavar="GLOB", help="All labels that match are targets too."
)
@options.keep
def declaration(**values: Any) -> None:
    """Keep the part of the graph that leads from sources to targets.

    Examples:
      reach between deps.csv -s git -t zlib  # every way in which git needs zlib
      reach between deps.csv -s git -t zlib --to dot | dot -Tsvg > why.svg
      reach between imports.tsv --match 'core.*' --match-target 'ui.*'

    Prints the graph induced by the vertices that a source reaches and that reach a target, with
    each arc once. Exits with 1 if there are none.
    """
    some_source(**values)
    if not values["target"] and not values["match_target"] and values["targets_file"] is None:
        raise ArgumentError(
            "--target is missing; name a vertex with -t V, or use --targets-file or --match-target"
        )
