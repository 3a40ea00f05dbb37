"""Shortcuts: new arcs that change no answer to "does u reach v", but shorten the paths."""

from __future__ import annotations

from ..core.arrays import MAX_VERTICES, Ids
from ..core.csr import Csr
from ..core.run import Run
from ..graph.calls import running
from ..graph.graph import Graph
from ..support.arguments import budget_count, one_of, whole_number
from ..support.errors import ArgumentError, OverBudgetError
from ..support.stats import Stats
from .methods import given_to, load_method

METHODS = ("auto", "parallel", "sequential", "sample", "jls")
LEAST_BOUND = 4  # a tree up to a chain, two hops along it and a tree down


def shortcuts(
    graph: Graph,
    *,
    method: str = "auto",
    budget: int | str | None = None,
    max_hops: int | None = None,
    passes: int | None = None,
    runs: int | None = None,
    levels: int | None = None,
    distance: int | None = None,
    layers: int | None = None,
    offset: int | None = None,
    falling_offset: bool = False,
    growth: float | None = None,
    cutoff: int | None = None,
    max_tags: int | None = None,
    max_work: int | None = None,
    max_shortcuts: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> tuple[Ids, Ids]:
    """(tails, heads) of new arcs: distinct, no loops, none in the graph, each implied by a path.

    No method returns more than `budget`, a count or a multiple of the vertices such as "0.5n".
    `auto` plans for it, and takes n if there is none. `parallel`, `sequential` and `jls` stop
    when it is spent, and then set `stats.details["stopped_at_budget"]`.

    With `max_hops`, of 4 or more, `auto` returns as few arcs as it can find that provably leave no
    path longer. No budget applies then but a given one, and OverBudgetError says if that is short.
    The details get `max_hops` whenever a bound is proven, and the sampled `hops_before` and
    `hops_after` if a plan for a budget has not halved the hops.

    The keywords from `passes` to `max_shortcuts` are the parameters of `parallel`; `sequential`
    takes `runs` and `levels`, and `jls` takes `runs`, `growth` and `cutoff`. docs/algorithms.md
    lists them with their defaults.

    >>> ring = Graph.from_arrays([0, 1, 2], [1, 2, 0])
    >>> tails, heads = shortcuts(ring, method="sequential", runs=9)
    >>> tails.tolist(), heads.tolist()
    ([0, 1, 2], [2, 0, 1])
    """
    parameters = {
        "passes": passes,
        "runs": runs,
        "levels": levels,
        "distance": distance,
        "layers": layers,
        "offset": offset,
        "falling_offset": falling_offset,
        "growth": growth,
        "cutoff": cutoff,
        "max_tags": max_tags,
        "max_work": max_work,
        "max_shortcuts": max_shortcuts,
    }
    with running(graph, threads, seed, stats) as run:
        run.method = one_of("method", method, METHODS)
        given = given_to("shortcuts", method, parameters)
        count = None if budget is None else budget_count(budget, graph.n)
        details = {} if stats is None else stats.details
        if max_hops is not None:
            tails, heads = _bounded(run, graph.forward, _checked_bound(max_hops, method), count)
            details["max_hops"] = max_hops
        elif method == "auto":
            auto = load_method("shortcuts", method)
            tails, heads, figures = auto(run, graph.forward, graph.n if count is None else count)
            details.update(figures)
        else:
            tails, heads = load_method("shortcuts", method)(run, graph.forward, count, **given)
        details["shortcuts"] = len(tails)
        if method in ("parallel", "sequential", "jls") and count is not None:
            details["stopped_at_budget"] = len(tails) == count
        return tails, heads


def _checked_bound(max_hops: int, method: str) -> int:
    if method != "auto":
        raise ArgumentError(
            f"the method {method} proves no bound; leave out max_hops, or choose the method auto"
        )
    return min(whole_number("max_hops", max_hops, LEAST_BOUND), MAX_VERTICES)


def _bounded(run: Run, arcs: Csr, hops: int, budget: int | None) -> tuple[Ids, Ids]:
    found: tuple[Ids, Ids] | None = load_method("shortcuts", "bounded")(run, arcs, hops, budget)
    if found is not None and (budget is None or len(found[0]) <= budget):
        return found
    needed = None if found is None else len(found[0])
    cost = "far more shortcuts" if needed is None else f"{needed:,} shortcuts, more"
    raise OverBudgetError(
        f"a bound of {hops:,} hops takes {cost} than the budget of {budget:,}; "
        "raise the budget or the bound, or give no budget",
        needed,
    )
