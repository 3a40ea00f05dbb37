"""How many other vertices each vertex reaches, exactly or as an estimate."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core import csr
from ..core.arrays import Ids, Offsets
from ..core.csr import Csr
from ..core.pairs import sketches, sweep
from ..core.run import Run
from ..graph.calls import running
from ..graph.graph import Graph
from ..support import memory
from ..support.stats import Stats
from .condensation import Condensation
from .pairs.census import Census
from .pairs.layers import mirrored
from .pairs.sweeps import sweeps_for
from .totals import totals
from .weights import finite_numbers

# Sketches take about as long as sweeps that visit each vertex and arc this many times.
SKETCH_WORK = 16


def reach_counts(
    graph: Graph,
    *,
    reverse: bool = False,
    approx: bool = False,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> Ids:
    """For each vertex, how many others it reaches, or with `reverse` how many reach it.

    With `approx` the work is linear, and a count may be an estimate with a standard error of 2.3%.

    >>> diamond = Graph.from_arrays([0, 0, 1, 2], [1, 2, 3, 3])
    >>> reach_counts(diamond).tolist(), reach_counts(diamond, reverse=True).tolist()
    ([3, 1, 1, 0], [0, 1, 1, 3])
    """
    with running(graph, threads, seed, stats) as run:
        parts = Condensation.of(run, graph)
        component, dag, sizes = parts.component, parts.quotient(), parts.sizes().astype(np.int32)
        if not reverse:
            component, dag, sizes = dag.n - 1 - component, mirrored(run, dag), sizes[::-1].copy()
        memory.require(sweep.bytes_each(dag.n), "counting")
        return csr.gather(run, _ancestors(run, dag, sizes, approx) - 1, component)


def reach_sums(
    graph: Graph,
    values: ArrayLike,
    *,
    reverse: bool = False,
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> NDArray[Any]:
    """For each vertex, the total of `values` over the others that it reaches, or that reach it.

    There is a value for each vertex. The totals are integers if all values are whole.

    >>> reach_sums(Graph.from_arrays([0, 0, 1, 2], [1, 2, 3, 3]), [1, 10, 20, 0.5]).tolist()
    [30.5, 0.5, 0.5, 0.0]
    """
    with running(graph, threads, seed, stats) as run:
        run.method, numbers = "sweeps", finite_numbers("values", values, graph.n, "vertex")
        parts = Condensation.of(run, graph)
        component, dag = np.asarray(parts.component), parts.quotient()
        if not reverse:
            component, dag = dag.n - 1 - component, mirrored(run, dag)
        memory.require(sweep.bytes_each(dag.n), "counting")

        def add_up(own: Offsets) -> Offsets:
            weights: Any = np.zeros(dag.n, np.int64)
            np.add.at(weights, component, own)
            return np.asarray(Census(run, dag, weights, each=True).ancestors()[component] - own)

        return totals(numbers, add_up)


def _ancestors(run: Run, dag: Csr, sizes: Ids, approx: bool) -> Ids:
    """How many vertices reach each component, its own included."""
    census = Census(run, dag, sizes, each=True)
    if not approx or census.work_left() <= SKETCH_WORK:
        run.method = "sweeps"
        return census.ancestors()
    run.method = "sketches"
    del census
    others = sketches.estimate_ancestors(run, sweeps_for(run, dag, sketches.PASSES), dag, sizes)
    estimates: Ids = np.minimum(others.round() + sizes, sizes.sum()).astype(np.int32)
    return estimates
