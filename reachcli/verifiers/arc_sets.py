"""Check shortcut sets and transitive reductions, which both must keep reachability as it is."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.arguments import budget_count
from ..support.errors import LimitError, spelled
from . import sweep
from .digraph import NO_LIMIT, first_indices, repeats
from .trial import Trial

# Steps of `sweep` after which the shortcuts that are left stay unchecked: some ten seconds' worth.
SHORTCUT_WORK = 2 * 10**9


def check_shortcut(
    trial: Trial,
    result: Any,
    *,
    merged: bool = False,
    budget: int | str | None = None,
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
    if trial.unchecked and exact is None:
        raise LimitError(
            f"no fault so far, but the other {trial.unchecked:,} shortcuts take long to check; "
            f"pass {spelled('exact', True)} to check them all, or {spelled('exact', False)} to "
            "accept the sample"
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
