"""The arcs of other libraries' graphs. Neither library is imported here."""

from typing import Any

import numpy as np

from ..core.arrays import Ids
from ..support.errors import ArgumentError
from .labels import IntegerLabels, Labels, TextLabels, encode


def scipy_arcs(matrix: Any, drop_zeros: bool) -> tuple[Ids, Ids, int]:
    if not hasattr(matrix, "tocoo"):
        raise ArgumentError(
            f"got a {type(matrix).__name__} for the matrix; pass a SciPy sparse array"
        )
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ArgumentError(f"the matrix has the shape {matrix.shape}; pass a square one")
    if drop_zeros:  # the value at a position is the sum of the entries there
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
    entries = matrix.tocoo()
    # Blocks and diagonals are stored whole, so a zero in one is only padding.
    padded = getattr(matrix, "blocksize", (1, 1)) != (1, 1) or hasattr(matrix, "offsets")
    kept = entries.data != 0 if drop_zeros or padded else slice(None)
    return entries.row[kept], entries.col[kept], matrix.shape[0]


def networkx_arcs(graph: Any) -> tuple[Ids, Ids, Labels]:
    if not hasattr(graph, "adjacency"):
        raise ArgumentError(f"got a {type(graph).__name__} for the graph; pass a NetworkX graph")
    nodes, labels = _in_vertex_order(list(graph))
    ids = {node: v for v, node in enumerate(nodes)}
    rows = [graph.adj[node] for node in nodes]
    tails = np.repeat(np.arange(len(nodes), dtype=np.int32), [len(row) for row in rows])
    heads = np.fromiter((ids[head] for row in rows for head in row), np.int32, len(tails))
    if graph.is_multigraph():
        repeats = np.fromiter((len(keys) for row in rows for keys in row.values()), np.intp)
        tails, heads = np.repeat(tails, repeats), np.repeat(heads, repeats)
    return tails, heads, labels


def _in_vertex_order(nodes: list[Any]) -> tuple[list[Any], Labels]:
    if all(isinstance(node, int | np.integer) and not isinstance(node, bool) for node in nodes):
        nodes.sort()
        if not nodes or (nodes[0] >= -(2**63) and nodes[-1] < 2**63):
            return nodes, IntegerLabels(np.array(nodes, np.int64))
    named: dict[bytes, Any] = {}
    for node in nodes:
        first = named.setdefault(encode(node), node)
        if first is not node:
            raise ArgumentError(f"the nodes {first!r} and {node!r} print alike; rename one")
    offsets = np.cumsum([0, *map(len, named)], dtype=np.int64)
    return nodes, TextLabels(np.frombuffer(b"".join(named), np.uint8), offsets)
