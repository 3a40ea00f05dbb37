"""`reach convert`: the graph in another format, with its index on request."""

import reachcli

from ...support.errors import ArgumentError
from ..engines.local import LocalEngine
from ..inputs import Inputs
from ..output import Output
from ..report import Report


def run(
    engine: LocalEngine, inputs: Inputs, output: Output, report: Report, *, index: bool
) -> None:
    if index and output.format != "reach":
        raise ArgumentError("only a .reach file can hold an index; add -o FILE.reach or --to reach")
    graph = inputs.graph()
    stored = reachcli.Index(graph, **engine.common).arrays() if index else graph.stored
    output.write_graph(graph, stored)
