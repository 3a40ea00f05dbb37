"""Cut an undirected graph with vertex weights into parts of equal weight, on one machine.

Each part is laid out by a breadth-first search from a far end, as in the Cuthill-McKee ordering,
and halved there. All parts of one depth share their searches. Work O((n + m) log parts).
"""

from __future__ import annotations

import numpy as np

from ...core import csr
from ...core.arrays import Ids, Offsets
from ...core.csr import Csr
from ...core.run import Run
from ...core.search.relax import relax


def bisect(run: Run, tails: Ids, heads: Ids, weights: Offsets, parts: int) -> Ids:
    """The part of each vertex."""
    n = len(weights)
    # A vertex will end in one of the `span` parts from `first` on.
    first, span = np.zeros(n, np.int32), np.full(n, parts, np.int32)
    while span.max() > 1:
        inside = first[tails] == first[heads]
        tails, heads = tails[inside], heads[inside]
        graph = csr.group(run, np.r_[tails, heads], np.r_[heads, tails], n)
        order = _sweep(run, graph, _sweep(run, graph, np.arange(n, dtype=np.int32))[::-1])
        order = order[np.argsort(first[order], kind="stable")]
        totals = np.bincount(first, weights, parts)
        before = np.empty(n)
        before[order] = np.cumsum(weights[order]) - weights[order] / 2
        before -= (np.cumsum(totals) - totals)[first]
        half = span // 2
        later = before * span >= totals[first] * half
        later |= half == 0
        first, span = first + later * half, np.where(later, span - half, half)
    return first


def _sweep(run: Run, graph: Csr, starts: Ids) -> Ids:
    """All vertices, component after component, each searched from its earliest in `starts`."""
    turn = np.empty(graph.n, np.int64)
    turn[starts] = np.arange(graph.n)
    found, _ = relax(run, graph, turn, starts, 0)
    order: Ids = np.r_[starts[turn[starts] == np.arange(graph.n)], found]
    return order[np.argsort(turn[order], kind="stable")]
