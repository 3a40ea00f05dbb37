"""Check shortcut sets and transitive reductions, which both must keep reachability as it is."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core.arrays import Ids
from ..support.arguments import budget_count, whole_number
from ..support.errors import LimitError, spelled
from . import plain, sweep
from .digraph import NO_LIMIT, Digraph, first_indices, repeats
from .trial import Trial, WrongResultError

# Steps of `sweep` after which the shortcuts that are left stay unchecked: some ten seconds' worth.
SHORTCUT_WORK = 2 * 10**9
# The same for the searches that check a bound on the hops.
BOUND_WORK = 10**10


def check_shortcut(
    trial: Trial,
    result: Any,
    *,
    merged: bool = False,
    budget: int | str | None = None,
    max_hops: int | None = None,
    exact: bool | None = None,
    isolated: Any = None,
) -> None:
    graph, arcs = trial.graph, trial.arcs(result)
    new = ~graph.has(arcs)
    trial.wrong(new & (arcs.tails == arcs.heads), lambda i: f"{trial.arc(arcs, i)} is a loop")
    if merged:
        trial.all_of(graph, arcs)
    else:
        trial.wrong(~new, lambda i: f"{trial.arc(arcs, i)} is an input arc")
    if budget is not None:
        over = np.cumsum(new) > budget_count(budget, graph.n)
        trial.wrong(over, lambda i: f"{trial.arc(arcs, i)} is past the budget of {budget}")

    component, dag = graph.condensed()
    pairs = arcs.through(component, dag.n)
    pathless, between = np.zeros(len(new), np.bool_), new & (pairs.tails != pairs.heads)
    answers = dag.joins(pairs.where(between), NO_LIMIT if exact else SHORTCUT_WORK)
    pathless[between] = answers == sweep.NO_PATH
    trial.unchecked = int(np.count_nonzero(answers == sweep.UNCHECKED))
    trial.wrong(pathless, lambda i: f"{trial.arc(arcs, i)} has no path behind it")
    trial.spans(arcs, isolated)
    trial.stop_if_wrong()
    if max_hops is not None:
        both = graph.with_arcs(np.r_[graph.tails, arcs.tails], np.r_[graph.heads, arcs.heads])
        hops = min(whole_number("max_hops", max_hops), graph.n)
        _check_bound(trial, both, component, dag, hops, NO_LIMIT if exact else BOUND_WORK)
    if (trial.unchecked or trial.unsearched) and exact is None:
        raise LimitError(
            f"no fault so far, but the other {left_out(trial.unchecked, trial.unsearched or 0)} "
            "take long to check; "
            f"pass {spelled('exact', True)} to check them all, or {spelled('exact', False)} to "
            "accept the sample"
        )


def left_out(shortcuts: int, sources: int) -> str:
    """Say in words what a sampled check has not looked at."""
    parts = {"shortcuts": shortcuts, "sources": sources}
    return " and ".join(f"{count:,} {name}" for name, count in parts.items() if count)


def _check_bound(
    trial: Trial, merged: Digraph, component: Ids, dag: Digraph, hops: int, limit: int
) -> None:
    """Search from each vertex whose paths may be longer than `hops`, in topological order."""
    run, n = merged.run, merged.n
    # A shortest path crosses each component once, and has each further member at most once.
    longest = plain.levels(run, *dag.mirror().rows)[::-1][component] + (n - dag.n)
    order = np.argsort(component, kind="stable").astype(np.int32)
    ordered = merged.through(first_indices(order, n).astype(np.int32), n)
    sources = np.flatnonzero(longest[order] > hops).astype(np.int32)
    blocks = np.random.default_rng(run.seed).permutation(-(-len(sources) // sweep.BLOCK))
    source, trial.unsearched = plain.too_far(run, *ordered.rows, sources, blocks, hops, limit)
    if source >= 0:
        distances = merged.distances(order[source : source + 1])
        raise WrongResultError(
            f"{trial.name(distances.argmax())} is {distances.max():,} hops from "
            f"{trial.name(order[source])}, more than {hops:,}"
        )


def check_reduce(trial: Trial, result: Any, *, isolated: Any = None) -> None:
    graph, arcs, name = trial.graph, trial.arcs(result), trial.name
    trial.wrong(arcs.tails == arcs.heads, lambda i: f"{trial.arc(arcs, i)} is a loop")
    trial.input_arcs_only(arcs)

    component, dag = graph.condensed()
    leader = first_indices(component, dag.n)
    pairs = arcs.through(component, dag.n)
    inner = pairs.tails == pairs.heads
    needed = dag.where(dag.joins(dag) == sweep.ONLY_ARC)
    trial.wrong(
        ~inner & (~needed.has(pairs) | repeats(pairs.codes())),
        lambda i: f"{trial.arc(arcs, i)} is implied by other arcs",
    )
    trial.missing(
        ~pairs.has(needed),
        lambda i: (
            f"{name(leader[needed.tails[i]])} no longer reaches {name(leader[needed.heads[i]])}"
        ),
    )

    indices = np.flatnonzero(inner)
    indices = indices[np.argsort(pairs.tails[indices], kind="stable")]
    owners = pairs.tails[indices]
    allowed = 2 * (np.bincount(component, minlength=dag.n) - 1)
    surplus = np.zeros(len(inner), np.bool_)
    surplus[indices] = (
        np.arange(len(indices)) - first_indices(owners, dag.n)[owners] >= allowed[owners]
    )
    trial.wrong(
        surplus,
        lambda i: (
            f"{trial.arc(arcs, i)} is past the {allowed[pairs.tails[i]]} arcs "
            "that its component may keep"
        ),
    )
    kept, _ = arcs.where(inner).components()
    trial.missing(
        kept != kept[leader[component]],
        lambda v: f"{name(v)} and {name(leader[component[v]])} are no longer strongly connected",
    )
    trial.spans(arcs, isolated)
