"""Shortcuts: new arcs that change no answer to "does u reach v", but shorten the paths."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..core import csr
from ..core.arrays import MAX_VERTICES, as_ids
from ..core.run import Run
from ..graph.calls import running
from ..graph.graph import Graph
from ..graph.labels import counterparts
from ..graph.results import Arcs
from ..support import lazy_numpy as np
from ..support.arguments import budget_count, one_of, whole_number
from ..support.errors import ArgumentError, spelled
from ..support.stats import Stats
from .methods import given_to, load_method

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

METHODS = ("auto", "parallel", "sequential", "sample", "jls")
LEAST_BOUND = 4  # a tree up to a chain, two hops along it and a tree down


def shortcuts(
    graph: Graph,
    *,
    method: str = "auto",
    budget: int | str | None = None,
    max_hops: int | None = None,
    update: Graph | tuple[ArrayLike, ArrayLike] | None = None,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
    **parameters: Any,
) -> Arcs:
    """(tails, heads) of new arcs: distinct, no loops, none in the graph, each implied by a path.

    No method returns more than `budget`, a count or a multiple of the vertices such as "0.5n".
    `auto` plans for it, and takes n if there is none. `parallel`, `sequential` and `jls` stop
    when it is spent, and then set `stats.details["stopped_at_budget"]`.

    With `max_hops`, of 4 or more, `auto` returns as few arcs as it can find that provably leave no
    path longer. No budget applies then but a given one, and OverBudgetError says if that is short.
    The details get `max_hops` whenever a bound is proven, and the sampled `hops_before` and
    `hops_after` if a plan for a budget has not halved the hops.

    With `update`, `auto` starts from an earlier set: a `Graph` of it, which is matched by label, or
    (tails, heads) in this graph's ids. It drops those that no path backs, keeps the others where it
    can, and returns the whole new set. The details count the `kept`, `added` and `dropped`.

    The further keywords are the parameters of `parallel`; `sequential` takes `runs` and `levels`,
    and `jls` takes `runs`, `growth` and `cutoff`. docs/paper.md has their defaults.

    >>> ring = Graph.from_arrays([0, 1, 2], [1, 2, 0])
    >>> tails, heads = shortcuts(ring, method="sequential", runs=9)
    >>> tails.tolist(), heads.tolist()
    ([0, 1, 2], [2, 0, 1])
    >>> tails, heads = shortcuts(Graph.from_arrays([0, 1], [1, 2]), update=([0, 2], [2, 0]))
    >>> tails.tolist(), heads.tolist()
    ([0], [2])
    """
    with running(graph, threads, seed, stats) as run:
        run.method = one_of("method", method, METHODS)
        given = given_to("shortcuts", method, parameters)
        count = None if budget is None else budget_count(budget, graph.n)
        details = {} if stats is None else stats.details
        for name, value in {"max_hops": max_hops, "update": update}.items():
            if value is not None and method != "auto":
                raise ArgumentError(
                    f"{spelled(name)} means nothing to the method {method}; "
                    "leave it out, or choose the method auto"
                )
        if max_hops is not None:
            max_hops = min(whole_number("max_hops", max_hops, LEAST_BOUND), MAX_VERTICES)
        find = load_method("shortcuts", method)
        if method == "auto":
            old, rows = (None, 0) if update is None else _earlier(run, graph, update)
            (tails, heads), figures = find(run, graph, count, max_hops, old)
            details.update(figures, **{"dropped": rows - figures["kept"]} if old else {})
        else:
            tails, heads = find(run, graph.forward, count, **given)
        details["shortcuts"] = len(tails)
        if method in ("parallel", "sequential", "jls") and count is not None:
            details["stopped_at_budget"] = len(tails) == count
        return Arcs(tails, heads)


def _earlier(run: Run, graph: Graph, old: Graph | tuple[ArrayLike, ArrayLike]) -> tuple[Arcs, int]:
    """The old arcs whose ends are still there, in the graph's ids, and how many there were."""
    if isinstance(old, Graph):
        ids = np.asarray(counterparts(run, old.labels, graph.labels))
        tails, heads = ids[csr.tails(run, old.forward)], ids[old.forward.heads]
        known = (tails >= 0) & (heads >= 0)
        return Arcs(tails[known], heads[known]), len(known)
    if not isinstance(old, tuple | list) or len(old) != 2:
        raise ArgumentError(
            f"got a {type(old).__name__} for update; pass (tails, heads), or a Graph of the arcs"
        )
    tails, heads = (as_ids(ends, graph.n, "update") for ends in old)
    if len(tails) != len(heads):
        raise ArgumentError(
            f"update has {len(tails)} tails but {len(heads)} heads; pass one of each"
        )
    return Arcs(tails, heads), len(tails)
