"""A command's answer as a drawing: what to draw for each shape of answer, and what to mark."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..algorithms import derived
from ..algorithms.condensation import Condensation
from ..core.arrays import Flags, Ids
from ..core.run import Run
from ..graph.graph import Graph
from ..graph.labels import as_text
from ..io.drawing.dot_source import DotSource
from ..io.drawing.marks import Marks, around, members
from ..io.drawing.pictures import MOST_ARCS, MOST_VERTICES, picture, too_large
from ..io.printing.columns import Column
from ..select.boxes import boxes, column_of
from ..select.parser import parse
from ..select.queries import select
from ..support.errors import ArgumentError
from .answers import Answer, ArcList, Groups, Rows
from .options import Writing


class Picture:
    """The drawing of a command's answer.

    `Inputs` gives it the graph that was read, and the command may add marks, in that graph's ids.
    The marks are matched to the vertices of the answer by label.
    """

    graph: Graph

    def __init__(self, run: Run, format: str, writing: Writing) -> None:
        self._run, self._format, self._writing = run, format, writing
        if writing.highlight is not None and writing.around is not None:
            raise ArgumentError("--highlight and --around do not go together; leave one out")
        self._focus = writing.highlight if writing.around is None else writing.around
        # The columns of the vertices that it needs.
        self.attributes = [] if self._focus is None else list(parse(self._focus).attributes())
        if column := writing.cluster and column_of(writing.cluster):
            self.attributes.append(column)
        self._marked: dict[str, list[Ids]] = {"source": [], "target": []}
        self._cut: list[tuple[int, int]] = []
        self._component: Ids | None = None
        self._by_number = self._cyclic = False

    def mark(self, kind: str, ids: Ids | list[int]) -> None:
        self._marked[kind].append(np.asarray(ids, np.int32))

    def condensed(self, component: Ids, by_number: bool, cyclic: bool) -> None:
        """Record that each vertex of the answer stands for a component.

        Its label is the component's number if `by_number`, and otherwise the label of a member.
        """
        self._component, self._by_number = np.asarray(component), by_number
        self._cyclic = cyclic

    def cutting(self, graph: Graph, tails: Ids, heads: Ids) -> Graph:
        """What shows these arcs at work: the arcs that lie on cycles, with these marked."""
        self._cut = list(zip(np.asarray(tails).tolist(), np.asarray(heads).tolist(), strict=True))
        component = np.asarray(Condensation.of(self._run, graph).component)
        every = derived.induced(self._run, graph, np.arange(graph.n, dtype=np.int32))
        ends = [component[np.asarray(ids)] for ids in every.arcs()]
        cyclic = every.with_only_arcs(self._run, ends[0] == ends[1])
        return derived.without_isolated(self._run, cyclic)

    def drawn(self, graph: Graph) -> bytes:
        if self._writing.around is not None:
            focus = np.flatnonzero(self._highlighted(self._input_ids(graph))).astype(np.int32)
            graph = around(self._run, graph, focus)[0]
        if self._format != "dot" and graph.n > MOST_VERTICES:  # before any work for each vertex
            raise too_large(graph.n, graph.m)
        marks = self._marks(graph)
        if self._format == "dot":
            return DotSource(self._run, graph, marks).for_file()
        return picture(self._run, graph, self._format, marks)

    def graph_of(self, answer: Answer) -> Graph:
        match answer:
            case Graph():
                return answer
            case ArcList():
                answer.batches = self._few(answer)
                whole = derived.with_columns(
                    self._run, *answer.collected(), answer.labels, answer.kept
                )
                return derived.without_isolated(self._run, whole)
            case Rows():
                return self._of_walks(np.asarray(row[0].ids).tolist() for row in answer.batches)
            case Groups():
                return self._of_walks(_walks(answer))
        raise AssertionError("figures are not drawn")

    def _few(self, arcs: ArcList) -> list[list[Column]]:
        """Collect the batches of arcs, and stop as soon as there are too many to draw.

        A closure may have billions of arcs, so the limit cannot wait until the end.
        """
        batches, count = [], 0
        for batch in arcs.batches:
            if self._format != "dot" and count > MOST_ARCS:
                raise too_large(None, MOST_ARCS)
            batches.append(list(batch))
            count += len(batch[0])
        return batches

    def _of_walks(self, walks: Iterable[list[int]]) -> Graph:
        """The arcs of these paths or cycles, each once, with the ends of the paths marked."""
        vertices: set[int] = set()
        arcs: dict[tuple[int, int], None] = {}
        ends: dict[str, set[int]] = {"source": set(), "target": set()}
        for walk in filter(None, walks):
            vertices.update(walk)
            arcs.update(dict.fromkeys(pairwise(walk)))
            if len(walk) == 1 or walk[0] != walk[-1]:
                ends["source"].add(walk[0])
                ends["target"].add(walk[-1])
        for kind, ids in ends.items():
            self.mark(kind, [*ids])
        tails, heads = np.array([*arcs], np.int32).reshape(-1, 2).T.copy()
        whole = derived.input_arcs(self._run, self.graph, tails, heads)
        return whole.subgraph(sorted(vertices), threads=self._run.threads)

    def _marks(self, graph: Graph) -> Marks:
        whole, cluster = self.graph, self._writing.cluster
        ids, component = self._input_ids(graph), self._component
        described = graph.but(vertex_table=whole.vertex_table and whole.vertex_table.taken(ids))
        sources, targets = (
            np.flatnonzero(np.isin(ids, np.concatenate([ids[:0], *self._marked[kind]]))).tolist()
            for kind in ("source", "target")
        )
        new = dict(zip(ids.tolist(), range(graph.n), strict=True)) if self._cut else {}
        sizes = dict(enumerate(members(described)))
        cyclic: list[int] = []
        if component is not None:
            counts = np.bincount(component, members(whole) or None)[component[ids]]
            sizes = dict(enumerate(counts.astype(np.int64).tolist()))
            cyclic = np.flatnonzero(np.bincount(component)[component[ids]] > 1).tolist()
        return Marks(
            sources,
            targets,
            np.flatnonzero(self._highlighted(ids)).tolist(),
            cut=[(new[tail], new[head]) for tail, head in self._cut if {tail, head} <= new.keys()],
            cyclic=cyclic if self._cyclic else (),
            sizes=sizes,
            boxes={} if cluster is None else boxes(self._run, described, cluster, must_match=True),
        )

    def _input_ids(self, graph: Graph) -> Ids:
        """The input's id of each vertex of the answer. A component has that of its first member."""
        if self._by_number:
            firsts = np.unique(np.asarray(self._component), return_index=True)[1]
            return np.asarray(firsts[graph.labels[:]], np.int32)
        if graph.labels is self.graph.labels:
            return np.arange(graph.n, dtype=np.int32)
        return np.asarray(self.graph.labels.find_all(self._run, as_text(graph.labels)))

    def _highlighted(self, ids: Ids) -> Flags:
        return np.isin(ids, self._focus_ids)

    @cached_property
    def _focus_ids(self) -> Ids:
        if self._focus is None:
            return np.empty(0, np.int32)
        return select(self.graph, self._focus, threads=self._run.threads)


def _walks(groups: Groups) -> Iterator[list[int]]:
    for batch in groups.batches:
        members = np.asarray(batch.members).tolist()
        yield from (members[a:b] for a, b in pairwise(np.asarray(batch.offsets).tolist()))
