"""Checks of results. They share no code with the kernels that made them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..graph.calls import running
from ..graph.graph import Graph
from ..support.arguments import one_of
from ..support.errors import ArgumentError
from ..support.stats import Stats
from .arc_sets import check_reduce, check_shortcut
from .dominators import check_dominators
from .feedback import check_cut
from .levels import check_levels
from .orders import check_scc, check_sort
from .ranges import check_ranges
from .searches import check_ears, check_set, check_tree
from .trial import Trial
from .trial import WrongResultError as WrongResultError
from .triangular import check_btf

if TYPE_CHECKING:
    from collections.abc import Callable

CHECKS: dict[str, Callable[..., None]] = {
    "shortcut": check_shortcut,
    "set": check_set,
    "scc": check_scc,
    "tree": check_tree,
    "ears": check_ears,
    "sort": check_sort,
    "levels": check_levels,
    "reduce": check_reduce,
    "dominators": check_dominators,
    "cut": check_cut,
    "btf": check_btf,
    "ranges": check_ranges,
}
KINDS = tuple(CHECKS)


def options_of(kind: str) -> list[str]:
    return list(CHECKS[kind].__kwdefaults__ or ())


def verify(
    kind: str,
    graph: Graph,
    result: Any,
    *,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
    **options: Any,
) -> dict[str, int]:
    """Raise `WrongResultError`, with the first fault, unless `result` is a right answer.

    ==========  ========================================  =======================================
    kind        result                                    options
    ==========  ========================================  =======================================
    shortcut    (tails, heads)                            merged, budget, max_hops, exact,
                                                          isolated
    set         ids, or (ids, hops) with `hops`           sources, reverse, max_hops,
                                                          exclude_sources, hops, count
    scc         a number for each vertex, or the tuple    groups, condense, count, min_size,
                (vertices, numbers) sorted by number;     weak, isolated
                (vertices, offsets) with `groups`;
                (tails, heads) among the components'
                first members with `condense`
    tree        a parent for each vertex, or the tuple    source, reverse, shortest
                (parents, children), parents first
    ears        (vertices, offsets)                       root, component
    sort        ids                                       reverse, stable
    levels      a level for each vertex, or the tuple     reverse, groups, count, weights,
                (vertices, levels) sorted by level;       durations, slack
                (vertices, offsets) with `groups`;
                with `slack`, either and then the slack
    reduce      (tails, heads)                            isolated
    dominators  (ids, dominators), and their sizes too    sources, reverse, sizes, values
                with `sizes`, and sums with `values`
    cut         (tails, heads)                            rest, isolated
    btf         (rows, columns, offsets), or with         numbered
                `numbered` (rows, columns, blocks)
    ranges      (vertices, lows, highs, positions)        reverse
    ==========  ========================================  =======================================

    With `count` the result is a number. A result that is a whole graph may list its vertices
    without arcs as `isolated`, and then no vertex may be lost.

    Every check is exact. A shortcut set that takes very long raises LimitError, unless `exact` is
    True, which goes on to the end, or False, which accepts it on the paths behind a random part.
    The returned `"unchecked"` then counts the others, and with `max_hops`, `"unchecked_sources"`
    the vertices from which the bound was not checked.

    >>> graph = Graph.from_arrays([0, 1], [1, 2])
    >>> verify("shortcut", graph, ([0], [2]))
    {'unchecked': 0}
    >>> verify("set", graph, [0, 1, 2], sources=1)
    Traceback (most recent call last):
    reachcli.verifiers.trial.WrongResultError: row 0: no path joins 0 and a source
    """
    with running(graph, threads, seed, stats) as run:
        known = options_of(one_of("kind", kind, KINDS))
        for option in options:
            if option not in known:
                hint = f"choose from {', '.join(known)}" if known else "it has none"
                raise ArgumentError(f"{option} is not an option of the {kind} check; {hint}")
        trial = Trial(run, graph)
        CHECKS[kind](trial, result, **options)
        trial.stop_if_wrong()
        sources = {} if trial.unsearched is None else {"unchecked_sources": trial.unsearched}
        return {"unchecked": trial.unchecked, **sources}
