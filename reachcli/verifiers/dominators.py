"""Check dominators, by finding them in another way."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core.arrays import Ids, Reals, as_ids
from ..support.errors import ArgumentError
from . import lengauer_tarjan
from .digraph import Digraph
from .levels import TOLERANCE, finite_numbers
from .trial import Trial, two_arrays


def check_dominators(
    trial: Trial,
    result: Any,
    *,
    sources: Any = None,
    reverse: bool = False,
    sizes: bool = False,
    values: Any = None,
) -> None:
    if sources is None:
        raise ArgumentError("sources is missing; pass the ids that the search started from")
    graph, name = trial.graph.transposed(reverse), trial.name
    if not isinstance(result, tuple | list) or len(result) != 2 + bool(sizes) + (
        values is not None
    ):
        raise ArgumentError("pass (ids, dominators), then any sizes, and with `values` the sums")
    listed, given = two_arrays(result[:2], "ids, dominators")
    vertices, _ = trial.ids(listed, np.where(given == -1, listed, given))
    dominator, size = _tree(graph, as_ids(sources, graph.n, "sources"))

    def named(v: int) -> str:
        return "none" if v < 0 else name(v)

    right = dominator[vertices]
    trial.wrong(size[vertices] == 0, lambda i: f"no path joins {name(vertices[i])} and a source")
    trial.wrong(
        given != right,
        lambda i: (
            f"the dominator of {name(vertices[i])} is {named(right[i])}, not {named(given[i])}"
        ),
    )
    if sizes:
        _, counts = two_arrays(result[:3:2], "ids, sizes")
        trial.wrong(
            counts != size[vertices],
            lambda i: f"the size of {name(vertices[i])} is {size[vertices[i]]}, not {counts[i]}",
        )
    trial.each_once(vertices, size > 0)
    trial.in_vertex_order(vertices)
    if values is not None:
        trial.stop_if_wrong()
        own = finite_numbers("values", values, graph.n)[vertices]
        _check_sums(trial, vertices, right, own, finite_numbers("the sums", result[-1], len(own)))


def _check_sums(trial: Trial, vertices: Ids, above: Ids, own: Reals, sums: Reals) -> None:
    """In a right tree, all sums are right if each is its vertex's value plus those just below."""
    below = np.bincount(above + 1, sums, trial.graph.n + 1)[vertices + 1]
    sizes = np.bincount(above + 1, np.abs(sums), trial.graph.n + 1)[vertices + 1] + np.abs(own)
    is_exact = not (own % 1).any() and np.abs(own).sum() < 2**53
    trial.wrong(
        np.abs(own + below - sums) > (0 if is_exact else TOLERANCE * sizes),
        lambda i: (
            f"the sum of {trial.name(vertices[i])} is {sums[i]:.15g}, but its value and the sums "
            f"just below it make {own[i] + below[i]:.15g}"
        ),
    )


def _tree(graph: Digraph, sources: Ids) -> tuple[Ids, Ids]:
    """For each vertex, its dominator or -1, and how many it dominates, which is 0 if unreached."""
    run, root = graph.run, graph.n
    tails = np.concatenate([graph.tails, np.full_like(sources, root)])
    rooted = Digraph(run, root + 1, tails, np.concatenate([graph.heads, sources]))
    entered, parents = lengauer_tarjan.preorder(run, *rooted.rows, root)
    number = np.full(rooted.n, -1, np.int32)
    number[entered] = np.arange(len(entered))
    numbered = rooted.where(number[tails] >= 0).through(number, len(entered))
    above = lengauer_tarjan.dominators(run, *numbered.transposed().rows, parents)
    dominator, size = np.full(rooted.n, -1, np.int32), np.zeros(rooted.n, np.int32)
    dominator[entered] = np.where(above == 0, -1, entered[above])
    size[entered] = lengauer_tarjan.subtree_sizes(above)
    return dominator[:root], size[:root]
