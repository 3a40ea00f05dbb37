"""Choose among what was read: the arcs that meet conditions, their directions and their columns."""

from collections.abc import Callable, Sequence

import numpy as np

from ..core import csr
from ..core.run import Run
from ..graph.conditions import Condition
from ..graph.graph import Graph
from ..graph.table import ZERO, ArcTable, arc_keys
from ..support.errors import ArgumentError
from .notes import Note
from .options import Options


def chosen(
    run: Run,
    graph: Graph,
    options: Options,
    check: Callable[[Graph, Condition], None] | None = None,
) -> Graph:
    """The graph as `null`, `where`, `undirected` and `keep` make it.

    The values of each condition are checked against the graph, or handed to `check` if the graph
    is only a part of the input.
    """
    table = graph.arc_table
    if options.wanted and not table:
        table = ArcTable({}, np.full(graph.m, -1, np.int32))
    arcs_read = graph.m
    if table:
        columns = {name: cells.without(options.null) for name, cells in table.columns.items()}
        graph = graph.but(arc_table=table.but(columns=columns))
        try:
            for condition in options.where:
                if check:
                    check(graph, condition)
                else:
                    _check_values(graph, condition, options.skips_unknown)
            graph = meeting(run, graph, options.where)
            assert graph.arc_table
            graph = graph.but(arc_table=_kept(graph.arc_table, options))
        except ArgumentError as error:
            raise ArgumentError(f"{graph.origin.file}: {error}") from None
    if options.undirected and not (graph.origin.symmetric and graph.m == arcs_read):
        graph = _both_ways(run, graph)
    return graph


def meeting(run: Run, graph: Graph, conditions: Sequence[Condition]) -> Graph:
    """Keep only the arcs that meet all the conditions.

    Each condition looks only at the arcs that those before it have left.
    """
    for condition in conditions:
        assert graph.arc_table
        graph = graph.with_only_arcs(run, condition.matches(graph.arc_table))
    return graph


def _kept(table: ArcTable, options: Options) -> ArcTable | None:
    """The columns of `keep`. A matrix's marks stay for as long as its values do not."""
    kept = table.only(options.keep.names, options.keep.all)
    if not options.marks_zeros or ZERO not in table.columns:
        return kept
    columns = dict(kept.columns) if kept else {}
    columns.pop(ZERO, None)
    if not {*table.columns} - {ZERO} <= {*columns} or not columns:
        columns[ZERO] = table.columns[ZERO]
    return (kept or table).but(columns=columns)


def _check_values(graph: Graph, condition: Condition, skips_unknown: bool) -> None:
    table = graph.arc_table
    assert table
    for choice in condition.unmatched(table) if graph.m else ():
        if not skips_unknown:
            condition.refuse_near_miss(table, choice)
        codes, values = table.column(condition.column)
        seen = dict.fromkeys(values[code] if code >= 0 else "" for code in codes[:1000].tolist())
        examples = ", ".join(repr(value[:30]) for value in list(seen)[:5])
        problem = f"no arc has {condition.column}={choice}; some values are {examples}"
        graph.origin.notes.append(Note("no-match", None, problem).about(graph.origin.file or ""))


def _both_ways(run: Run, graph: Graph) -> Graph:
    tails, heads = np.asarray(csr.tails(run, graph.forward)), np.asarray(graph.forward.heads)
    lacking = tails != heads
    if graph.origin.symmetric:  # a condition has taken some of the mirror images away
        lacking = ~np.isin(arc_keys(heads, tails), arc_keys(tails, heads))
    rows = np.append(table.rows, table.rows[lacking]) if (table := graph.arc_table) else None
    graph.origin.symmetric = True
    return graph.with_arcs(
        run, np.append(tails, heads[lacking]), np.append(heads, tails[lacking]), rows
    )
