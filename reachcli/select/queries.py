"""Ask a graph about an expression. The public `Graph` has these functions as methods."""

from collections.abc import Sequence
from typing import TypeVar, cast

from ..core.arrays import Ids
from ..core.run import Run
from ..core.vertex_set import VertexSet
from ..graph.calls import running
from ..graph.graph import Graph
from ..io.options import conditions_of
from ..support.arguments import one_of
from ..support.errors import ArgumentError
from ..support.stats import Stats
from .evaluator import Evaluator
from .names import Names
from .parser import parse
from .patterns import Deadline

AnyGraph = TypeVar("AnyGraph", bound=Graph)


def select(
    graph: Graph,
    expression: str,
    *,
    unknown: str = "error",
    files: bool = True,
    timeout: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Ids:
    """The ascending ids of the set. For an expression that a stranger wrote, pass `files=False`,
    which refuses `file()`, and a `timeout` in seconds, past which it raises LimitError."""
    if timeout is not None and not (isinstance(timeout, int | float) and 0 < timeout < 1e6):
        raise ArgumentError(f"timeout is {timeout!r}; pass a positive number of seconds, or None")
    deadline = Deadline(timeout)
    with running(graph, threads, seed, stats) as run:
        evaluate = Evaluator(run, names_of(graph, unknown), files=files, deadline=deadline)
        return evaluate(parse(expression)).ids()


def within(
    graph: AnyGraph,
    expression: str,
    *,
    bridge: bool = False,
    unknown: str = "error",
    threads: int | None = None,
) -> AnyGraph:
    with running(graph, threads, 0, None) as run:
        kept = Evaluator(run, names_of(graph, unknown))(parse(expression))
        return cut_down(run, graph, kept, bridge)


def where(
    graph: AnyGraph,
    conditions: Sequence[str],
    *,
    unknown: str = "error",
    threads: int | None = None,
) -> AnyGraph:
    from ..io.choosing import meeting  # it needs NumPy

    with running(graph, threads, 0, None) as run:
        try:
            tests = conditions_of(conditions)
        except ArgumentError as error:
            raise ArgumentError(f"{error} (graph.within takes an expression)") from None
        table, strict = graph.arc_table, not names_of(graph, unknown).skipped
        for test in tests:
            if not table:
                raise ArgumentError(f"the graph has no columns; read it with keep={test.column!r}")
            for choice in test.unmatched(table) if strict else ():
                test.refuse_near_miss(table, choice)
        return cast("AnyGraph", meeting(run, graph, tests))


def cut_down(run: Run, graph: AnyGraph, kept: VertexSet, bridge: bool) -> AnyGraph:
    if bridge:
        from .bridges import bridged  # it needs NumPy

        return bridged(run, graph, kept)
    return graph.subgraph(kept.ids(), threads=run.threads)


def names_of(graph: Graph, unknown: str) -> Names:
    skips = one_of("unknown", unknown, ("error", "skip")) == "skip"
    return Names(graph, (lambda count, first: None) if skips else None)
