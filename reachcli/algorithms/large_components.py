"""The components of at least some size: their number, their members and their graph."""

from ..core import csr, vectors
from ..core.arrays import Ids, Offsets
from ..core.run import Run
from ..graph.graph import Graph
from ..support import lazy_numpy as np
from . import condensation


def count(component: Ids, min_size: int) -> int:
    if min_size:
        return int(np.count_nonzero(np.bincount(component) >= min_size))
    return vectors.extremes(component)[1] + 1


def members(run: Run, component: Ids, min_size: int) -> tuple[Ids, Offsets, Offsets | None]:
    """(vertices, offsets, the numbers of the components unless all are kept)."""
    rows = condensation.members(run, component, count(component, 0))
    vertices, offsets = rows.heads, rows.offsets
    if not min_size:
        return vertices, offsets, None
    sizes = np.diff(offsets)
    kept = sizes >= min_size
    offsets = np.append(0, np.cumsum(sizes[kept]))
    return vertices[np.repeat(kept, sizes)], offsets, np.flatnonzero(kept)


def condensed(run: Run, graph: Graph, component: Ids, min_size: int, by_number: bool) -> Graph:
    """Return the condensation, without the components that are smaller than `min_size`.

    A component is labelled with its number if `by_number`, and otherwise as its first member is.
    """
    threads = run.threads
    vertices, offsets, _ = members(run, component, 0)
    dag = csr.quotient(run, graph.forward, component, len(offsets) - 1)
    kept = np.flatnonzero(np.diff(offsets) >= min_size)
    if by_number:
        numbered = Graph(dag)
        return numbered.subgraph(kept, threads=threads) if min_size else numbered
    first = vertices[offsets[:-1]]
    tails, heads = first[csr.tails(run, dag)], first[dag.heads]
    named = Graph(csr.group(run, tails, heads, graph.n), graph.labels)
    return named.subgraph(first[kept], threads=threads)
