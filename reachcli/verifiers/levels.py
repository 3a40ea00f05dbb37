"""Check levels and earliest starts."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core.arrays import Reals
from ..support.errors import ArgumentError
from . import plain
from .digraph import Digraph, changes
from .trial import Trial, integers

# Numbers with up to so many decimals are added as whole numbers, and so exactly.
MOST_DECIMALS = 9
# Sums of other fractions depend on their order, so they may be off by this share of the largest.
TOLERANCE = 1e-10
# Even an exact sum is rounded to a float, and another program may add 0.1 and 0.2 as floats.
ROUNDING = 1e-13


def check_levels(
    trial: Trial,
    result: Any,
    *,
    reverse: bool = False,
    groups: bool = False,
    count: bool = False,
    weights: Any = None,
    durations: Any = None,
    slack: bool = False,
) -> None:
    graph = trial.graph.transposed(reverse)
    arcs, n = len(graph.tails), graph.n
    if weights is None:
        weights = np.full(arcs, durations is None)
    durations = finite_numbers("durations", np.zeros(n) if durations is None else durations, n)
    weights = finite_numbers("weights", weights, arcs)
    scale = _decimal_scale(np.concatenate([weights, durations]))
    if scale:
        right = (
            _earliest_starts(graph, np.rint(weights * scale), np.rint(durations * scale)) / scale
        )
    else:
        right = _earliest_starts(graph, weights, durations)
    margin = 0 if scale == 1 else (ROUNDING if scale else TOLERANCE) * right.max(initial=0)

    def word(level: float) -> str:
        return f"{level:.15g}"

    if slack and (count or groups):
        raise ArgumentError("slack goes with neither count nor groups; leave one out")
    if count:
        gaps = np.diff(np.sort(right), prepend=-np.inf)
        trial.count(result, int(np.sum(gaps > 0)), least=int(np.sum(gaps > margin)))
        return
    if groups:
        vertices, offsets = trial.ragged(result, least=1)
        shown = np.repeat(right[vertices[offsets[:-1]]], np.diff(offsets))
        starts = np.isin(np.arange(len(vertices)), offsets)
    else:
        if slack and not (isinstance(result, tuple) and len(result) in (2, 3)):
            raise ArgumentError("with `slack`, pass (levels, slack) or (vertices, levels, slack)")
        if slack:
            result, spare = result[0] if len(result) == 2 else result[:2], result[-1]
        vertices, shown = _rows(trial, result)
        starts = changes(shown)

    def has(i: int) -> str:
        return f"{trial.name(vertices[i])} has level {word(right[vertices[i]])}"

    trial.wrong(
        ~(np.abs(shown - right[vertices]) <= margin), lambda i: f"{has(i)}, not {word(shown[i])}"
    )
    if slack:
        given = finite_numbers("the slack", spare, len(vertices))
        given = given if trial.rows is None else given[vertices]
        numbers = (np.rint(each * scale) if scale else each for each in (weights, durations))
        due = _slack(graph, *numbers)[vertices] / (scale or 1)
        longest = max(right.max(initial=0), np.abs(durations).max(initial=0))
        trial.wrong(
            ~(np.abs(given - due) <= (0 if scale == 1 else TOLERANCE * longest)),
            lambda i: f"{trial.name(vertices[i])} has slack {word(due[i])}, not {word(given[i])}",
        )
    trial.each_once(vertices, np.ones(n, np.bool_))
    trial.wrong(
        starts & (np.diff(shown, prepend=-np.inf) <= 0),
        lambda i: f"{has(i)}, which cannot follow {word(shown[i - 1])}",
    )
    trial.in_vertex_order(vertices, starts)


def _rows(trial: Trial, result: Any) -> tuple[Any, Reals]:
    """(vertices, levels) as `reach levels` prints them, also from a level for each vertex."""
    if isinstance(result, tuple) and len(result) == 2:
        [vertices] = trial.ids(integers(result[0]))
        return vertices, finite_numbers("the result", result[1], len(vertices))
    shown = finite_numbers("the result", result, trial.graph.n)
    vertices = trial.rows = np.argsort(shown, kind="stable").astype(np.int32)
    return vertices, shown[vertices]


def finite_numbers(name: str, values: Any, count: int) -> Reals:
    try:
        numbers = np.asarray(values)
    except ValueError:
        numbers = np.asarray(None)
    usable = numbers.shape == (count,) and numbers.dtype.kind in "biuf"
    if not usable or not np.isfinite(numbers).all():
        raise ArgumentError(f"{name} is not {count:,} finite numbers; pass a flat array of them")
    return numbers.astype(np.float64)


def _decimal_scale(numbers: Reals) -> int | None:
    """The least power of ten that makes the numbers whole, if floats can then add them all."""
    total = float(np.abs(numbers).sum())
    for decimals in range(MOST_DECIMALS + 1):
        scale: int = 10**decimals
        if total * scale < 2**53 and (np.rint(numbers * scale) / scale == numbers).all():
            return scale
    return None


def _slack(graph: Digraph, weights: Reals, durations: Reals) -> Reals:
    """The latest start less the earliest, where the latest leaves just the time for the rest."""
    component, count = graph.components()
    lasts = np.bincount(component, durations, count)[component]
    starts = _earliest_starts(graph, weights, durations)
    rests = _earliest_starts(graph.transposed(True), weights, durations)
    return np.asarray((starts + lasts + rests).max(initial=-np.inf) - rests - lasts - starts)


def _earliest_starts(graph: Digraph, weights: Reals, durations: Reals) -> Reals:
    component, count = graph.components()
    arcs = graph.through(component, count)
    kept = np.flatnonzero(arcs.tails != arcs.heads)
    offsets, order = plain.group(graph.run, count, arcs.tails[kept], kept)
    lengths = weights[order] + np.bincount(component, durations, count)[arcs.tails[order]]
    return plain.longest_into(graph.run, offsets, arcs.heads[order], lengths)[component]
