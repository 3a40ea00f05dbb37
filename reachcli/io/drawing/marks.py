"""What a drawing shows besides the vertices and arcs."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np

from ...core.arrays import Ids
from ...core.run import Run
from ...graph.graph import Graph
from ...graph.table import Table

# The columns that merging vertices adds: of the vertices, and of the arcs.
MEMBERS, COUNT = "members", "count"


@dataclass(frozen=True)
class Marks:
    """The ids are those of the graph that is drawn. Its cycles need no mark: they are found."""

    sources: Collection[int] = ()
    targets: Collection[int] = ()
    highlighted: Collection[int] = ()  # arcs that touch none of these are drawn faintly
    cut: Collection[tuple[int, int]] = ()
    cyclic: Collection[int] = ()  # these stand for cycles, which are no longer to be seen
    sizes: Mapping[int, int] = field(default_factory=dict)  # how many vertices each stands for
    boxes: Mapping[int, str] = field(default_factory=dict)  # the name of each vertex's box


def members(graph: Graph) -> list[int]:
    """How many vertices each one stands for. Empty unless the graph is a merged one."""
    return _counts(graph.vertex_table, MEMBERS)


def arc_counts(graph: Graph) -> list[int]:
    """How many arcs each one of a merged graph stands for."""
    return _counts(graph.arc_table, COUNT)


def around(run: Run, graph: Graph, ids: Ids) -> tuple[Graph, Ids]:
    """(These vertices with their arcs and the other ends of those, their ids in that graph)."""
    kept = np.zeros(graph.n, np.bool_)
    kept[ids] = True
    tails, heads = (np.asarray(ends) for ends in graph.arcs())
    touching = kept[tails] | kept[heads]
    kept[tails[touching]] = kept[heads[touching]] = True
    vertices = np.flatnonzero(kept)
    part = graph.with_only_arcs(run, touching).subgraph(vertices, threads=run.threads)
    return part, np.searchsorted(vertices, ids).astype(np.int32)


def _counts(table: Table | None, name: str) -> list[int]:
    if not table or name not in table.columns or table.columns[name].values.type != "integer":
        return []
    return [max(int(count), 1) for count in np.nan_to_num(table.numbers(name), nan=1)]
