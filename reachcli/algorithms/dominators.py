"""The vertices that every path from the sources must pass."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..core.arrays import Ids, as_ids
from ..core.search import forests, packed
from ..core.search.dominators import DominatorTree
from ..graph.calls import running
from ..graph.graph import Graph
from ..support.errors import ArgumentError
from ..support.stats import Stats
from .totals import totals
from .weights import finite_numbers

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Dominators(NamedTuple):
    """The dominator of `ids[i]` is `dominators[i]`, or -1 if it has none."""

    ids: Ids
    dominators: Ids


class SizedDominators(NamedTuple):
    """As `Dominators`, with the number of vertices that go unreached without each."""

    ids: Ids
    dominators: Ids
    sizes: Ids


def dominators(
    graph: Graph,
    sources: ArrayLike,
    *,
    reverse: bool = False,
    sizes: bool = False,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Dominators | SizedDominators:
    """(ids, dominators): the ascending ids that the sources reach, and for each the nearest other
    vertex on every path to it from them, or -1.

    With `sizes`, a third array counts the vertices that go unreached without each, itself included.

    >>> diamond = Graph.from_arrays([0, 0, 1, 2, 3], [1, 2, 3, 3, 4])
    >>> [part.tolist() for part in dominators(diamond, 0, sizes=True)]
    [[0, 1, 2, 3, 4], [-1, 0, 0, 0, 3], [5, 1, 1, 2, 1]]
    """
    with running(graph, threads, seed, stats) as run:
        run.method = "semi-nca"
        starts, arcs = as_ids(sources, graph.n, "sources"), graph.directed(run, reverse)
        copy = packed.Packed(run, arcs) if packed.worth_packing(arcs) else None
        rows = DominatorTree(run, arcs, starts, copy).rows(sizes)
        return SizedDominators(*rows) if sizes else Dominators(*rows)


def dominated_sums(
    graph: Graph, tree: Dominators | SizedDominators, values: ArrayLike
) -> NDArray[Any]:
    """For each of `tree.ids`, the total of `values` over the vertices that go unreached without it,
    itself included. `tree` is what `dominators` returned, and there is a value for each vertex.

    >>> diamond = Graph.from_arrays([0, 0, 1, 2, 3], [1, 2, 3, 3, 4])
    >>> dominated_sums(diamond, dominators(diamond, 0), [1, 2, 4, 8, 16]).tolist()
    [31, 2, 4, 24, 16]
    """
    with running(graph, None, 0, None):
        if not isinstance(tree, Dominators | SizedDominators):
            raise ArgumentError("tree is no result of `dominators`; pass one as it was returned")
        ids, above = as_ids(tree.ids, graph.n, "tree.ids"), np.asarray(tree.dominators)
        as_ids(above[above != -1], graph.n, "tree.dominators")
        parents = np.full(graph.n, -1, np.int32)
        parents[ids] = above
        numbers = finite_numbers("values", values, graph.n, "vertex")
        return totals(numbers, lambda own: forests.add_up_subtrees(parents, own))[ids]
