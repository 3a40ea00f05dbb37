"""`reach ears`: an ear decomposition, or a pair without a path."""

from typing import Any

from ...algorithms.ears import ears
from ...support.errors import NotStronglyConnectedError
from ..answers import GroupBatch, Groups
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
    root: str | None,
    component: str | None,
    **choices: Any,
) -> bool:
    graph = inputs.graph()
    start, inside = (None if v is None else inputs.vertex(graph, v) for v in (root, component))
    try:
        members, offsets = ears(graph, root=start, component=inside, **choices, **engine.common)
    except NotStronglyConnectedError as error:
        output.discard()
        tail, head = graph.labels[[error.tail, error.head]]
        report.say(
            f"not strongly connected: no path leads from '{tail}' to '{head}'; "
            "pick one strong component with --component V"
        )
        return False
    output.write(Groups(["ear", "vertex"], [GroupBatch(members, offsets, graph.labels)]))
    return True
