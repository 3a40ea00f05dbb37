"""A spanning tree as in the paper: search the shortcut graph, then undo the passes one by one."""

from typing import Any

import numpy as np

from ....core import csr
from ....core.arrays import Ids
from ....core.csr import Csr
from ....core.fineman.splice import splice
from ....core.run import Run
from ....core.search import one_cycle
from .las_vegas import finished_search
from .parallel import ParDiam


def tree_arcs(run: Run, arcs: Csr, source: int, **parameters: Any) -> tuple[Ids, Ids]:
    """(parents, children) of a tree of input arcs on all that the source reaches, parents first."""
    reduction = ParDiam(run, arcs, keep_trees=True, **parameters)
    search = finished_search(reduction, np.array([source], np.int32))
    parents, children = search.parents[1:], search.order[1:]
    while reduction.forests:
        parents, children = splice(run, reduction.forests.pop(), source, parents, children)
    return parents, children


def cycle_through(run: Run, arcs: Csr, members: Ids) -> Ids:
    """A simple cycle from a strong component's first member: a tree path and an arc back."""
    component = csr.induced(run, arcs, members)
    parents, children = tree_arcs(run, component, 0)
    order, ancestor = np.r_[np.int32(0), children], np.zeros(component.n, np.int32)
    ancestor[children] = parents
    on_path = np.zeros(component.n, np.bool_)
    on_path[order[one_cycle.first_to_return(component, order)]] = True
    while not on_path[0]:  # pointer jumping: each round doubles the known part of the path
        on_path[ancestor[on_path]] = True
        ancestor = ancestor[ancestor]
        run.rounds += 1
        run.work += component.n
    cycle: Ids = members[np.append(order[on_path[order]], 0)]
    return cycle
