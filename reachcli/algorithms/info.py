"""A graph in figures."""

from __future__ import annotations

import numpy as np

from ..core import csr
from ..graph.calls import running
from ..graph.graph import Graph
from ..support.stats import Stats
from .condensation import Condensation
from .hops import sampled_hops
from .pairs.index import is_stored


def info(
    graph: Graph, *, threads: int | None = None, seed: int = 0, stats: Stats | None = None
) -> dict[str, int | str]:
    """Counts, components, sampled depth and whether an index is stored, then the reader's guesses.

    >>> figures = info(Graph.from_arrays([0, 0, 1], [1, 1, 1]))
    >>> figures["arcs"], figures["loops"], figures["repeats"], figures["depth"]
    (2, 1, 1, 1)
    """
    with running(graph, threads, seed, stats) as run:
        run.method = "auto"
        arcs = csr.distinct(run, graph.forward)
        parts = Condensation.of(run, graph)
        figures: dict[str, int | str] = {
            "format": graph.origin.format or "memory",
            "vertices": graph.n,
            "arcs": arcs.m,
            "loops": int(np.count_nonzero(csr.tails(run, arcs) == arcs.heads)),
            "repeats": graph.m - arcs.m,
            "sccs": parts.count,
            "largest_scc": int(parts.sizes().max(initial=0)),
            "depth": sampled_hops(run, arcs, quick=True),
            "index": "stored" if is_stored(graph) else "none",
        }
        return figures | {k: v for k, v in graph.origin.guesses.items() if k not in figures}
