"""The block triangular form of a square matrix, whose entry (i, j) is the arc i → j."""

from __future__ import annotations

from typing import NamedTuple

from ..core import csr
from ..core.arrays import Ids, Offsets
from ..core.csr import Csr
from ..core.run import Run
from ..core.search.matching import Matching, has_diagonal
from ..graph.calls import running
from ..graph.graph import Graph
from ..support.errors import SingularMatrixError
from ..support.stats import Stats
from .condensation import Condensation


class BlockTriangularForm(NamedTuple):
    """The new order of the rows and of the columns, and where each block starts in it."""

    rows: Ids
    columns: Ids
    offsets: Offsets


def block_triangular_form(
    graph: Graph, *, threads: int | None = None, seed: int = 0, stats: Stats | None = None
) -> BlockTriangularForm:
    """(rows, columns, offsets): `matrix[rows][:, columns]` is block upper triangular.

    Its diagonal is full, block b spans `offsets[b]:offsets[b + 1]`, and no block can be split.
    Rows ascend within a block, and a diagonal that is full already stays. If no order fills the
    diagonal, this raises SingularMatrixError, which has the structural `rank`.

    >>> matrix = Graph.from_arrays([0, 1, 1], [1, 0, 1])
    >>> [part.tolist() for part in block_triangular_form(matrix)]
    [[1, 0], [0, 1], [0, 1, 2]]
    """
    with running(graph, threads, seed, stats) as run:
        run.method = "push-relabel"
        found = _blocks(run, graph)
    if isinstance(found, int):
        raise SingularMatrixError(found, graph.n)
    return BlockTriangularForm(*found)


def _blocks(run: Run, graph: Graph) -> tuple[Ids, Ids, Offsets] | int:
    """The form, or else the structural rank."""
    arcs = graph.forward
    if has_diagonal(arcs):
        blocks = Condensation.of(run, graph).members()
        return blocks.heads, blocks.heads.copy(), blocks.offsets
    row_of, rank = _matching(run, csr.distinct(run, arcs))
    if rank < arcs.n:
        return rank
    matched = Csr(arcs.offsets, csr.gather(run, row_of, arcs.heads))
    blocks = Condensation.find(run, matched).members()
    return blocks.heads, csr.gather(run, csr.inverse(run, row_of), blocks.heads), blocks.offsets


def _matching(run: Run, arcs: Csr) -> tuple[Ids, int]:
    """(the row of each column, how many have one)."""
    matching = Matching(run, arcs, csr.transpose(run, arcs))
    return matching.rows, matching.size
