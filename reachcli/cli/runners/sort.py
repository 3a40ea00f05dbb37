"""`reach sort`: a topological order, and the cycles that stand in its way."""

from typing import Any

from ...algorithms.order import sorted_components
from ...core.arrays import Ids, Offsets
from ...core.vectors import ids_where, runs_of_at_least
from ...graph.labels import Labels
from ..answers import vertex_list
from ..engines.local import LocalEngine
from ..inputs import Inputs
from ..output import Output
from ..report import Report

# What is named on stderr without -v: enough for real dependency graphs, and never a flood.
MOST_CYCLES, MOST_MEMBERS = 100, 30


def run(
    engine: LocalEngine, inputs: Inputs, output: Output, report: Report, **choices: Any
) -> bool:
    graph = inputs.graph()
    labels = graph.labels
    order, offsets = sorted_components(graph, **choices, **engine.common)
    del graph
    output.write(vertex_list(order, labels))
    acyclic = len(offsets) > len(order)
    if not acyclic:
        _name_cycles(report, order, offsets, labels)
    return acyclic


def _name_cycles(report: Report, order: Ids, offsets: Offsets, labels: Labels) -> None:
    cyclic = ids_where(runs_of_at_least(offsets, 2))
    most_cycles, most_members = (None, None) if report.verbose else (MOST_CYCLES, MOST_MEMBERS)
    for place in cyclic[:most_cycles]:
        members = order[offsets[place] : offsets[place + 1]]
        named = [labels[member] for member in members[:most_members].tolist()]
        rest = f" and {len(members) - len(named):,} more" if len(members) > len(named) else ""
        report.note(f"cycle among {', '.join(map(str, named))}{rest}")
    if most_cycles and len(cyclic) > most_cycles:
        report.note(
            f"and {len(cyclic) - most_cycles:,} more cycles; "
            "`reach scc --groups --min-size 2` lists them all"
        )
