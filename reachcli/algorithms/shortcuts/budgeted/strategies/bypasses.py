"""Bypasses: arcs over two hops, for a shallow graph whose paths branch at every step.

There the far pairs have many ways, and so a short one. The pairs with the most hops are barely
joined, by arcs that gain little depth. So the paths of two arcs that gain least become shortcuts.
"""

from collections.abc import Iterator

from .....core.budgeted import two_hops
from .....graph.results import Arcs
from ..task import Proposal, Task


def propose(task: Task) -> Iterator[Proposal]:
    dag = task.dag
    if task.work < dag.size:
        return
    # They halve the hops at best, which would leave a deeper graph at over twice the aim.
    if task.is_fresh and dag.exceeds(4 * task.aim):
        return
    behind, ahead = dag.lengths
    found = two_hops.bypasses(
        dag.run, dag.predecessors, behind - ahead, task.rest.vertices, task.budget
    )
    yield Proposal(Arcs(*found))
