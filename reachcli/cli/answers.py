"""The shapes of an answer, as a command hands it to the output.

Rows come in batches, which may be computed or fetched while earlier ones are printed. These are
plain classes, since a named tuple is slow to define, and every start would pay.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeAlias

from ..core.arrays import Ids, Offsets
from ..core.buffers import empty
from ..core.run import Run
from ..graph.graph import Graph
from ..graph.labels import Labels, RangeLabels
from ..io.printing.columns import Column, spelled_columns
from ..support import lazy_numpy as np

if TYPE_CHECKING:
    from ..graph.table import ArcTable


class Rows:
    def __init__(self, names: Sequence[str], batches: Iterable[Sequence[Column]]) -> None:
        self.names, self.batches = names, batches


class ArcList:
    """Tails and heads, and then any `kept` columns, printed so that they read back as a graph."""

    def __init__(
        self, labels: Labels, batches: Iterable[Sequence[Column]], kept: "ArcTable | None" = None
    ) -> None:
        self.labels, self.batches, self.kept = labels, batches, kept

    def collected(self) -> tuple[Ids, Ids]:
        blocks = [np.stack([ids.part(0, len(ids)) for ids in batch[:2]]) for batch in self.batches]
        tails, heads = np.concatenate(blocks, axis=1)
        return tails, heads


class GroupBatch:
    """Some groups of vertices, ready to be printed.

    If it is `unfinished`, its last group goes on in the next batch. Only TSV allows that.
    """

    def __init__(
        self, members: Ids, offsets: Offsets, labels: Labels, unfinished: bool = False
    ) -> None:
        self.members, self.offsets, self.labels = members, offsets, labels
        self.unfinished = unfinished


class Groups:
    """Lists of vertices: a line each in TSV, and elsewhere the rows `number, member`."""

    def __init__(self, names: Sequence[str], batches: Iterable[GroupBatch]) -> None:
        self.names, self.batches = names, batches


class Figures:
    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values = values


Answer: TypeAlias = Rows | ArcList | Groups | Figures | Graph


def vertex_list(ids: Ids, labels: Labels) -> Rows:
    return Rows(["vertex"], [[Column(ids, labels)]])


def number(count: int) -> Rows:
    return Rows(["count"], [[Column(labels=RangeLabels(int(count), 1))]])


def arc_list(tails: Ids, heads: Ids, labels: Labels) -> ArcList:
    return ArcList(labels, [[Column(tails, labels), Column(heads, labels)]])


def arc_stream(blocks: Iterable[tuple[Ids, Ids]], labels: Labels) -> ArcList:
    """Waits for the first block. There is always one, since it tells the type of the labels."""
    blocks, nothing = iter(blocks), empty(0, "int32")
    blocks = chain(iter([next(blocks, (nothing, nothing))]), blocks)
    return ArcList(labels, ([Column(ids, labels) for ids in block] for block in blocks))


def input_arc_list(run: Run, graph: Graph, tails: Ids, heads: Ids) -> ArcList:
    """Arcs of the graph, in this order. If it has columns, each gives all of its rows."""
    if not graph.arc_table:
        return arc_list(tails, heads, graph.labels)
    *ends, rows = graph.arc_table.rows_of(run, graph.forward, tails, heads)
    columns = [Column(ids, graph.labels) for ids in ends]
    kept = graph.arc_table.but(rows=rows, lone=(rows[:0], rows[:0]))
    columns += spelled_columns(kept).values()
    return ArcList(graph.labels, [columns], kept)
