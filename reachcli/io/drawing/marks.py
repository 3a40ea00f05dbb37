"""What a drawing shows besides the vertices and arcs."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np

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
    sizes: Mapping[int, int] = field(default_factory=dict)  # of the components that they stand for
    boxes: Mapping[int, str] = field(default_factory=dict)  # the name of each vertex's box


def members(graph: Graph) -> list[int]:
    """How many vertices each one stands for. Empty unless the graph is a merged one."""
    return _counts(graph.vertex_table, MEMBERS)


def arc_counts(graph: Graph) -> list[int]:
    """How many arcs each one stands for. Empty unless the graph is a merged one."""
    return _counts(graph.arc_table, COUNT) if members(graph) else []


def _counts(table: Table | None, name: str) -> list[int]:
    if not table or name not in table.columns or table.columns[name].values.type != "integer":
        return []
    return [max(int(count), 1) for count in np.nan_to_num(table.numbers(name), nan=1)]
