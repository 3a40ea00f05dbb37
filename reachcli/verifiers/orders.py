"""Check strong components and topological orders."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core.arrays import Flags, Ids, Offsets
from ..support.arguments import whole_number
from ..support.errors import ArgumentError
from . import plain
from .digraph import Digraph, changes, first_indices
from .trial import Trial, integers, two_arrays


def check_scc(
    trial: Trial,
    result: Any,
    *,
    groups: bool = False,
    condense: bool = False,
    count: bool = False,
    min_size: int = 1,
    weak: bool = False,
    isolated: Any = None,
) -> None:
    least = min(whole_number("min_size", min_size), trial.graph.n + 1)
    component, dag = (trial.graph.both_ways() if weak else trial.graph).condensed()
    large = np.bincount(component, minlength=dag.n) >= least
    if count:
        trial.count(result, int(large.sum()))
        return
    if condense:
        kept = dag.where(large[dag.tails] & large[dag.heads])
        leader = first_indices(component, dag.n).astype(np.int32)
        wanted = kept.through(leader, trial.graph.n)
        arcs = trial.arcs(result)
        trial.wrong(~wanted.has(arcs), lambda i: f"{trial.arc(arcs, i)} is not in the condensation")
        trial.all_of(wanted, arcs)
        trial.spans(arcs, isolated, large[component] & (leader[component] == np.arange(arcs.n)))
        return

    if groups:
        vertices, offsets = trial.ragged(result, least=1)
        numbers = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
    else:
        vertices, numbers = _numbered(trial, result)
    starts = changes(numbers)
    trial.wrong(
        ~large[component[vertices]],
        lambda i: f"the component of {trial.name(vertices[i])} has under {min_size} vertices",
    )
    trial.each_once(vertices, large[component])
    _check_runs(trial, component, dag, vertices, starts, "weakly" if weak else "strongly")
    trial.in_vertex_order(vertices, starts)
    if not groups:
        _check_numbers(trial, dag, vertices, component[vertices], numbers, bool(large.all()))


def _numbered(trial: Trial, result: Any) -> tuple[Ids, Offsets]:
    """(vertices, numbers) as `reach scc` prints them, also from a number for each vertex."""
    if isinstance(result, tuple):
        vertices, numbers = two_arrays(result, "vertices, numbers")
    else:
        numbers = integers(result)
        if len(numbers) != trial.graph.n:
            raise ArgumentError("pass a number for each vertex, or the tuple (vertices, numbers)")
        vertices = trial.rows = np.argsort(numbers, kind="stable")
        numbers = numbers[vertices]
    return trial.ids(vertices)[0], numbers


def _check_runs(
    trial: Trial, component: Ids, dag: Digraph, vertices: Ids, starts: Flags, how: str = "strongly"
) -> None:
    """Each run of vertices must be one component, and reach no earlier run."""
    name, of = trial.name, component[vertices]
    first = first_indices(of, dag.n)
    trial.wrong(
        changes(of) & ~starts,
        lambda i: f"{name(vertices[i])} and {name(vertices[i - 1])} are not {how} connected",
    )
    trial.wrong(
        starts & (first[of] < np.arange(len(of))),
        lambda i: (
            f"{name(vertices[i])} is set apart from {name(vertices[first[of[i]]])}, "
            f"though they are {how} connected"
        ),
    )
    earliest = plain.least_below(dag.run, *dag.rows, first)[of]
    trial.wrong(
        earliest < first[of],
        lambda i: (
            f"{name(vertices[i])} comes after {name(vertices[earliest[i]])}, "
            "though a path between them puts it first"
        ),
    )


def _check_numbers(
    trial: Trial, dag: Digraph, vertices: Ids, of: Ids, numbers: Offsets, complete: bool
) -> None:
    def fault(i: int, why: str) -> str:
        return f"{trial.name(vertices[i])} cannot be in component {numbers[i]}: {why}"

    steps = np.diff(numbers, prepend=-1)
    outside = (numbers < 0) | (numbers >= dag.n)
    trial.wrong(outside, lambda i: fault(i, f"the numbers run from 0 to {dag.n - 1}"))
    trial.wrong(steps < 0, lambda i: fault(i, "the rows must be sorted by component"))
    if complete:
        trial.wrong(steps > 1, lambda i: fault(i, f"{numbers[i] - 1} is left out"))
        return
    # The components that are not shown must fit into the numbers left over. That is scheduling
    # unit jobs with deadlines, where the earliest deadline first succeeds if anything does.
    trial.stop_if_wrong()
    pinned, due = np.full(dag.n, -1, np.int32), np.full(dag.n, dag.n, np.int64)
    pinned[numbers], due[of] = of, numbers
    deadlines = plain.least_below(dag.run, *dag.rows, due)
    placed = len(plain.least_first(dag.run, *dag.rows, deadlines, pinned))
    trial.wrong(numbers >= placed, lambda i: fault(i, "the smaller components do not fit round it"))


def check_sort(trial: Trial, result: Any, *, reverse: bool = False, stable: bool = False) -> None:
    [vertices] = trial.ids(integers(result))
    component, dag = trial.graph.transposed(reverse).condensed()
    trial.each_once(vertices, np.ones(len(component), np.bool_))
    _check_runs(trial, component, dag, vertices, changes(component[vertices]))
    if stable:
        first_members, unpinned = first_indices(component, dag.n), np.full(dag.n, -1, np.int32)
        rank = first_indices(plain.least_first(dag.run, *dag.rows, first_members, unpinned), dag.n)
        wanted = np.argsort(rank[component], kind="stable")[: len(vertices)]
        trial.wrong(
            vertices[: len(wanted)] != wanted,
            lambda i: (
                f"the stable order has {trial.name(wanted[i])} here, not {trial.name(vertices[i])}"
            ),
        )
