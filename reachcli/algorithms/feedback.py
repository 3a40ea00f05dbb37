"""A small, minimal set of arcs without which a graph is acyclic.

They are the arcs that lead backward in an order of the vertices, so the work is to find a good one.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..core import csr
from ..core.arrays import Flags, Ids, Reals, Words
from ..core.csr import Csr
from ..core.cycles.eades import greedy_order
from ..core.cycles.exact import MOST_VERTICES, order_exactly
from ..core.cycles.hubs import MOST_HUBS, through_hubs
from ..core.cycles.order import Order
from ..core.cycles.put_back import put_back
from ..core.cycles.sifting import sift
from ..core.cycles.weighted import Weighted, net_arcs
from ..core.run import Run
from ..graph.calls import running
from ..graph.graph import Graph
from ..graph.results import Arcs
from ..support.errors import ArgumentError
from ..support.stats import Stats
from .tangles import Tangles
from .weights import Weights

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# Sifting makes as many passes as visit about so many arcs, which takes about a tenth of a second,
# but no fewer or more than these.
SIFTED_ARCS, LEAST_PASSES, MOST_PASSES = 1 << 20, 4, 200
# Small components are solved exactly, the smallest first, for so many steps and more per arc.
EXACT_STEPS, EXACT_STEPS_PER_ARC = 1 << 23, 16
# Heavy arcs may push out light ones for so many steps, about a second, and more per arc.
PUSH_STEPS, PUSH_STEPS_PER_ARC = 1 << 26, 16


def feedback_arcs(
    graph: Graph,
    *,
    weights: ArrayLike | None = None,
    rest: bool = False,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Arcs:
    """(tails, heads): few arcs without which the graph is acyclic, loops included, sorted by tail.

    Any one of them, put back, closes a cycle. With `weights`, one for each arc of `graph.arcs()`,
    it looks for light arcs, and the weights of a repeated arc add up. With `rest`, it returns the
    other arcs. Either way each arc stands once.

    >>> ring = Graph.from_arrays([0, 1, 2], [1, 2, 0])
    >>> [part.tolist() for part in feedback_arcs(ring, weights=[5, 2, 5])]
    [[1], [2]]
    """
    with running(graph, threads, seed, stats) as run:
        run.method = "sifting"
        costs = Weights(graph, weights, None)
        if costs.arcs is not None and (least := costs.arcs.min(initial=0)) < 0:
            raise ArgumentError(
                f"one of the weights is {least / costs.scale:g}; a cut needs them to be 0 or more"
            )
        positions = _positions(run, graph.forward, costs.arcs)
        arcs = csr.distinct(run, graph.forward)
        tails = csr.tails(run, arcs)
        forward = csr.gather(run, positions, tails) < csr.gather(run, positions, arcs.heads)
        chosen = forward if rest else ~forward
        return Arcs(tails[chosen], arcs.heads[chosen])


def _positions(run: Run, arcs: Csr, weights: Reals | None) -> Ids:
    """The position of each vertex in the order. Only net arcs on cycles of net arcs bear on it."""
    arcs, weights = net_arcs(run, Weighted(run, arcs, weights))
    tangles = Tangles(run, arcs)
    graph = Weighted(run, tangles.arcs, None if weights is None else weights[tangles.inner])
    component, ids = tangles.component, tangles.ids
    del arcs, weights, tangles
    order = np.arange(len(component), dtype=np.int32)
    if len(ids):
        order[ids] = ids[_Tangled(run, graph, component[ids]).order()]
    return csr.inverse(run, csr.group(run, component[order], order, len(order)).heads)


class _Tangled:
    """A graph whose arcs all lie within strong components, and the steps to an order of it."""

    def __init__(self, run: Run, graph: Weighted, component: Ids) -> None:
        self.run, self.graph, self.component = run, graph, component
        self.tails, self.heads = csr.tails(run, graph.forward), graph.forward.heads

    def order(self) -> Ids:
        """The vertices. Those of different components may stand in any order."""
        order = Order(self._start())
        self._improve(order)
        keys, weights = order.keys, self.graph.weights
        if weights is not None and weights.min() < weights.max():
            # Moving single vertices cannot find the lightest arc of a long cycle, and this can.
            keys = keys.copy()
            arcs = np.argsort(-weights, kind="stable")
            ends = self.tails[arcs], self.heads[arcs]
            budget = PUSH_STEPS + PUSH_STEPS_PER_ARC * len(arcs)
            put_back(self.run, self.graph, order, *ends, budget, weights[arcs])
            self._improve(order)
            saved = weights * self._backward(keys) - weights * self._backward(order.keys)
            lighter = np.bincount(self.component[self.tails], saved) > 0
            keys = np.where(lighter[self.component], order.keys, keys)
        return np.argsort(keys, kind="stable").astype(np.int32)

    def _start(self) -> Ids:
        vertices = greedy_order(self.run, self.graph)
        rows = csr.group(self.run, self.component[vertices], vertices, self.component.max() + 1)
        sizes = np.arange(MOST_VERTICES + 1)
        counts = np.bincount(np.diff(rows.offsets), minlength=len(sizes))[: len(sizes)]
        steps = np.cumsum(counts * sizes << sizes)
        affordable = steps <= EXACT_STEPS + EXACT_STEPS_PER_ARC * len(self.heads)
        largest = int(sizes[affordable & (counts > 0)].max(initial=0))
        order_exactly(self.run, self.graph, rows, largest)
        return rows.heads

    def _improve(self, order: Order) -> None:
        for number in range(min(max(SIFTED_ARCS // len(self.heads), LEAST_PASSES), MOST_PASSES)):
            sift(self.run, self.graph, order, number)
        arcs = np.flatnonzero(self._backward(order.keys))
        # Short arcs have short searches, and once they are back, more long ones close a cycle.
        spans = order.keys[self.tails[arcs]] - order.keys[self.heads[arcs]]
        arcs = arcs[np.argsort(spans, kind="stable")]
        if self.graph.weights is not None:
            arcs = arcs[np.argsort(-self.graph.weights[arcs], kind="stable")]
        self._make_minimal(order, self.tails[arcs], self.heads[arcs])

    def _make_minimal(self, order: Order, tails: Ids, heads: Ids) -> None:
        """Search for the cycle of each arc, and turn to hubs while they save more than they cost.

        Hubs only spare searches that would change nothing, so the order does not depend on them.
        """
        run, graph, budget = self.run, self.graph, len(self.heads)
        hubs = None
        while True:
            tried = put_back(run, graph, order, tails, heads, budget)
            if tried == len(tails):
                return
            tails, heads = tails[tried:], heads[tried:]
            if hubs is None:
                paths = np.diff(graph.forward.offsets) * np.diff(graph.reverse.offsets)
                hubs = np.argsort(-paths).astype(np.int32)
            vertices = np.argsort(order.keys).astype(np.int32)
            # A pass for hubs costs about a step of a search for each arc of the graph.
            saved, break_even = len(tails), tried * len(self.heads) / budget
            while saved > break_even and len(hubs):
                closed = through_hubs(run, graph, vertices, hubs[:MOST_HUBS], tails, heads)
                tails, heads, hubs = tails[~closed], heads[~closed], hubs[MOST_HUBS:]
                saved = int(closed.sum())
            budget *= 2

    def _backward(self, keys: Words) -> Flags:
        return keys[self.tails] > keys[self.heads]
