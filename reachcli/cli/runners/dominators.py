"""`reach dominators`: the nearest vertex on every path to each."""

from ...algorithms.dominators import dominators
from ...io.printing.columns import Column
from ..answers import Table
from ..engines.local import LocalEngine
from ..inputs import Inputs
from ..output import Output
from ..report import Report


def run(
    engine: LocalEngine,
    inputs: Inputs,
    output: Output,
    report: Report,
    *,
    reverse: bool,
    sizes: bool,
) -> None:
    graph = inputs.graph()
    found = dominators(graph, inputs.sources(graph), reverse=reverse, sizes=sizes, **engine.common)
    columns = [Column(ids, graph.labels) for ids in found[:2]] + [*map(Column, found[2:])]
    output.write(Table(["vertex", "dominator", "size"][: len(columns)], [columns]))
