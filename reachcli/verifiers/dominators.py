"""Check dominators, by finding them in another way."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core.arrays import Ids, as_ids
from ..support.errors import ArgumentError
from . import lengauer_tarjan
from .digraph import Digraph
from .trial import Trial, two_arrays


def check_dominators(
    trial: Trial, result: Any, *, sources: Any = None, reverse: bool = False, sizes: bool = False
) -> None:
    if sources is None:
        raise ArgumentError("sources is missing; pass the ids that the search started from")
    graph, name = trial.graph.transposed(reverse), trial.name
    if not isinstance(result, tuple | list) or len(result) != 2 + bool(sizes):
        raise ArgumentError("pass (ids, dominators), or with `sizes` (ids, dominators, sizes)")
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
        _, counts = two_arrays(result[::2], "ids, sizes")
        trial.wrong(
            counts != size[vertices],
            lambda i: f"the size of {name(vertices[i])} is {size[vertices[i]]}, not {counts[i]}",
        )
    trial.each_once(vertices, size > 0)
    trial.in_vertex_order(vertices)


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
