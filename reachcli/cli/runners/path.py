"""`reach path`: a shortest path, a longest, or all."""

from typing import Any

from ... import algorithms
from ...algorithms.path import shortest_path
from ...core.arrays import Ids
from ...graph.graph import Graph
from ...support.errors import CycleError
from ..answers import vertex_list
from ..engines.local import LocalEngine
from ..inputs import Inputs
from ..listings import write_listing
from ..output import Output
from ..report import Report

# What a message names of a cycle.
MOST_NAMED = 30


def run(
    engine: LocalEngine,
    inputs: Inputs,
    output: Output,
    report: Report,
    *,
    target: tuple[str, ...],
    longest: bool,
    ignore_loops: bool,
    every: bool,
    limit: int | None,
    max_length: int | None,
    count: bool,
    **_: Any,
) -> bool:
    graph, ends = inputs.graph(), {"from": inputs.source_labels, "to": target}
    start, end = (inputs.vertex(graph, named[0]) if named else None for named in ends.values())
    if every:
        assert start is not None and end is not None
        with algorithms.simple_paths.listing(graph, limit, max_length, **engine.common) as paths:
            write_listing(output, report, "path", paths.of_paths(start, end), graph.labels, count)
        return paths.found > 0 or _no_path(report, ends, max_length)
    if longest:
        try:
            found = algorithms.longest_path.longest_path(
                graph,
                start,
                end,
                weights=inputs.weights(graph),
                durations=inputs.durations(graph),
                ignore_loops=ignore_loops,
                **engine.common,
            )
        except CycleError as error:
            output.discard()
            report.say(_name_cycle(graph, error.cycle))
            return False
    else:
        assert start is not None and end is not None
        found = shortest_path(graph, start, end, **engine.common)
    output.write(vertex_list(found, graph.labels))
    return len(found) > 0 or _no_path(report, ends)


def _no_path(report: Report, ends: dict[str, tuple[str, ...]], most: int | None = None) -> bool:
    way = "".join(f" {word} '{named[0]}'" for word, named in ends.items() if named)
    short = "" if most is None else f" within --max-length {most}"
    report.note(f"no path leads{way}{short}" if way else "the graph is empty")
    return False


def _name_cycle(graph: Graph, cycle: Ids) -> str:
    names = " -> ".join(map(str, graph.labels[cycle[:MOST_NAMED]]))
    if len(cycle) > MOST_NAMED:
        names += f" -> ... ({len(cycle) - 1:,} vertices)"
    cure = "add --ignore-loops" if len(cycle) == 2 else "pipe it through `reach scc --condense`"
    return f"the cycle {names} is on the way; take it out of the graph, or {cure}"
