"""The components of a deep graph on many threads: contract its pieces, and recur on the skeleton.

Most cycles of a deep graph are short, so most lie within a piece. What the pieces cannot decide is
a much smaller graph, which is cut up in the same way. The last skeleton is a single piece.
"""

from ..core import csr
from ..core.arrays import Ids
from ..core.components.numbering import number_nodes
from ..core.components.pieces import Pieces
from ..core.components.skeleton import Skeleton
from ..core.csr import Csr
from ..core.run import Run

# The vertices and arcs of a piece, in grains of `Run`. Larger ones fall out of a core's cache.
LEAST_PIECE, LARGEST_PIECE = 2, 16
# Threads finish at about the same time if each has this many pieces.
PIECES_PER_THREAD = 3
# Cutting up pays while it leaves at most this share of the vertices and arcs.
MOST_LEFT = 0.7
# The first cut has to beat Tarjan's search on two threads, which it does up to about this share.
MOST_SAMPLED = 0.25


def by_pieces(run: Run, arcs: Csr, most_left: float = MOST_SAMPLED) -> tuple[Ids, int] | None:
    """(the component of each vertex, their count), unless a sample keeps more than `most_left`."""
    pieces = Pieces(run, arcs, _piece_size(run, arcs))
    if pieces.sample() > most_left:
        return None
    _solve(run, pieces.contract(), arcs.n + arcs.m)
    nodes, node_of = pieces.nodes, pieces.node_of
    del pieces
    numbers, count = number_nodes(run, nodes, arcs.n)
    return csr.gather(run, numbers, node_of, node_of), count


def _solve(run: Run, pieces: Pieces, size: int) -> None:
    """Give each node its final leader and height. `size` is that of the graph that was cut up."""
    skeleton = Skeleton(run, pieces)
    rest = skeleton.graph
    if rest.n:
        left = rest.n + rest.m
        limit = _piece_size(run, rest) if left <= MOST_LEFT * size else left
        _solve(run, Pieces(run, rest, limit, skeleton.nodes).contract(), left)
    skeleton.settle()


def _piece_size(run: Run, arcs: Csr) -> int:
    even = (arcs.n + arcs.m) // (PIECES_PER_THREAD * run.threads)
    return max(LEAST_PIECE * run.grain, min(even, LARGEST_PIECE * run.grain))
