"""Spencer's search: each step visits whole lists of nearby vertices, so O(n / rho) steps do.

Visits empty the lists, and the rule for repairing them is this project's own. A repair takes about
lg rho rounds, so it waits until that many steps in a row have gained under rho / 2 vertices. The
step after it gains rho, or all that is left. That bounds the rounds by O((n / rho + 1) log rho).
"""

from ...core.arrays import Flags, Ids
from ...core.csr import Csr
from ...core.run import Run
from ...core.tradeoffs import nearby
from ...support import memory
from .rho import checked_rho


def reached(run: Run, arcs: Csr, sources: Ids, rho: int | None = None) -> Flags:
    """A flag for each vertex that the sources reach."""
    rho = checked_rho(rho, arcs.n)
    memory.require(
        nearby.size_in_bytes(arcs.n, rho), f"{arcs.n:,} lists of rho = {rho:,} nearby vertices"
    )
    search, poor_steps = nearby.NearbySearch(run, arcs, sources, rho), 0
    search.repair()
    while gain := search.step():
        poor_steps = poor_steps + 1 if 2 * gain < rho else 0
        if poor_steps == rho.bit_length():
            search.repair()
            poor_steps = 0
    return search.reached
