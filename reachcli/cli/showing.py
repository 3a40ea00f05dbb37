"""--show and --add: which rows of an answer are printed, and with which attributes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from ..core.arrays import Flags, Ids
from ..core.run import Run
from ..core.vertex_set import VertexSet
from ..graph.graph import Graph
from ..graph.labels import Labels, as_text
from ..io.printing.columns import Column
from ..io.registry import BY_NAME, PICTURE_FORMATS
from ..support import lazy_numpy as np
from ..support.errors import ArgumentError
from .answers import Answer, ArcList, GroupBatch, Groups, Rows

if TYPE_CHECKING:
    from ..graph.table import ArcTable, Table

# Such a line stays whole, since leaving out a vertex would claim an arc that is not there.
_WALKS = "path", "cycle", "ear"


class Showing:
    """A row belongs to the vertex in its first column, and an arc to both its ends."""

    def __init__(
        self, run: Run, labels: Labels, shown: VertexSet | None, added: Table | None, format: str
    ) -> None:
        self._run, self._labels, self._format = run, labels, format
        self._shown, self._added = None if shown is None else np.asarray(shown.flags), added

    def among(self, ids: Ids) -> Ids:
        """Return the ids that --show lets through, and do not filter the answer again later."""
        shown, self._shown = self._shown, None
        return ids if shown is None else np.asarray(ids)[shown[ids]]

    def __call__(self, answer: Answer) -> Answer:
        if self._shown is None and self._added is None:
            return answer
        match answer:
            case Rows(names=["vertex" | "row", *_]):
                names = [*answer.names, *self._added_names(answer.names)]
                return Rows(names, map(self._rows, answer.batches))
            case Groups() if self._added is None:
                return Groups(answer.names, self._lines(answer.batches, answer.names[0] in _WALKS))
            case ArcList() if self._holds_attributes():
                return ArcList(answer.labels, self._arcs(answer), self._kept(answer))
            case Graph() if self._holds_attributes(answer):
                return self._part(answer)
        if self._added is None:
            raise ArgumentError(
                "--show picks rows, and this result has none of vertices; use --within"
            )
        formats = ", ".join(name for name, each in BY_NAME.items() if each.keeps_vertices)
        raise ArgumentError(
            f"--add needs a row for each vertex, or a graph of the input's vertices as {formats}; "
            "leave it out"
        )

    def _holds_attributes(self, graph: Graph | None = None) -> bool:
        holds = BY_NAME[self._format].keeps_vertices or self._format in PICTURE_FORMATS
        return self._added is None or (holds and (graph is None or graph.vertex_table is not None))

    def _added_names(self, taken: Sequence[str]) -> list[str]:
        """Name the added columns. A name that is already taken gets underscores appended."""
        names = list(taken)
        for name in self._added.columns if self._added else ():
            while name in names:
                name += "_"
            names.append(name)
        return names[len(taken) :]

    def _rows(self, batch: Sequence[Column]) -> list[Column]:
        columns = list(batch)
        if self._shown is not None:
            columns = _chosen(batch, self._shown[_ids(batch[0])])
        if self._added:
            rows = self._added.rows[_ids(columns[0])]
            columns += [
                Column(cells.at(rows), cells.values) for cells in self._added.columns.values()
            ]
        return columns

    def _arcs(self, arcs: ArcList) -> Iterable[Sequence[Column]]:
        if self._shown is None:
            return arcs.batches
        return (_chosen(batch, self._joins_shown(batch)) for batch in arcs.batches)

    def _kept(self, arcs: ArcList) -> ArcTable | None:
        """Arcs with columns come as a list of batches, which can be gone through twice."""
        if not arcs.kept or self._shown is None:
            return arcs.kept
        return arcs.kept.taken(np.concatenate([*map(self._joins_shown, arcs.batches)]))

    def _joins_shown(self, batch: Sequence[Column]) -> Flags:
        assert self._shown is not None
        return np.asarray(self._shown[_ids(batch[0])] & self._shown[_ids(batch[1])])

    def _lines(self, batches: Iterable[GroupBatch], whole: bool) -> Iterator[GroupBatch]:
        assert self._shown is not None
        for batch in batches:
            members, offsets = np.asarray(batch.members), np.asarray(batch.offsets)
            stays = self._shown[members]
            sizes = np.diff(np.append(0, np.cumsum(stays))[offsets])
            if whole:
                stays = np.repeat(sizes > 0, np.diff(offsets))
                sizes = np.diff(offsets) * (sizes > 0)
            yield GroupBatch(
                members[stays], np.append(0, np.cumsum(sizes[sizes > 0])), batch.labels
            )

    def _part(self, graph: Graph) -> Graph:
        """A result that is a graph has ids of its own, but the labels of the input."""
        if self._shown is None:
            return graph
        shown = self._shown
        if graph.labels is not self._labels:
            shown = shown[self._labels.find_all(self._run, as_text(graph.labels))]
        return graph.subgraph(np.flatnonzero(shown), threads=self._run.threads)


def _ids(column: Column) -> Ids:
    return np.asarray(column.part(0, len(column)))


def _chosen(batch: Sequence[Column], rows: Flags) -> list[Column]:
    return [Column(_ids(column)[rows], column.labels) for column in batch]
