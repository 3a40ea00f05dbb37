"""Answer in this process. The module of each question loads on first use."""

from collections.abc import Mapping
from typing import Any, TypedDict

import reachcli

from ... import algorithms
from ...algorithms import derived, large_components
from ...core.arrays import Ids
from ...core.run import Run, new_run
from ...graph.graph import Graph
from ...graph.labels import IntegerLabels
from ...io.printing.columns import Column
from ...support.stats import Stats
from ..answers import Answer, GroupBatch, Groups, Table, arc_list, input_arc_list, vertex_list
from ..checks import given
from ..inputs import Inputs
from ..report import Report
from .base import Added, Engine

# In place of a method for components. Only this engine has it.
WEAK = "weak"


class Common(TypedDict):
    """The keywords that every function of the API takes."""

    threads: int | None
    seed: int
    stats: Stats


class LocalEngine(Engine):
    def __init__(self, options: Mapping[str, Any], run: Run, inputs: Inputs, report: Report):
        self.common = Common(threads=options["threads"], seed=options["seed"], stats=report.stats)
        self.run = run  # for chores, which stay out of the reported counts
        self._inputs = inputs

    def reached(self, hops: bool, **choices: Any) -> Answer:
        graph = self._inputs.graph()
        sources = self._inputs.sources(graph)
        keywords: dict[str, Any] = {**choices, **self.common}
        if not hops:
            ids = algorithms.reachable.reachable(graph, sources, **keywords)
            return vertex_list(ids, graph.labels)
        ids, distances = algorithms.reachable.distances(graph, sources, **given(keywords))
        return Table(["vertex", "hops"], [[Column(ids, graph.labels), Column(distances)]])

    def count_reached(self, **choices: Any) -> int:
        graph = self._inputs.graph()
        sources = self._inputs.sources(graph)
        return len(algorithms.reachable.reachable(graph, sources, **choices, **self.common))

    def reached_graph(self, **choices: Any) -> Graph:
        """What the reached vertices induce. Only this engine has it."""
        graph = self._inputs.graph()
        sources = self._inputs.sources(graph)
        ids = algorithms.reachable.reachable(graph, sources, **choices, **self.common)
        return derived.induced(self.run, graph, ids)

    def tree(self, reverse: bool, method: str, **parameters: Any) -> Answer:
        graph = self._inputs.graph()
        root = self._inputs.vertex(graph, self._inputs.source_labels[0])
        parents, children = algorithms.tree.tree_arcs(
            graph, root, reverse=reverse, method=method, **parameters, **self.common
        )
        arcs = (children, parents) if reverse else (parents, children)
        return input_arc_list(self.run, graph, *arcs)

    def components(self, method: str, min_size: int, as_groups: bool, **parameters: Any) -> Answer:
        graph = self._inputs.graph()
        labels, component = graph.labels, self._numbering(graph, method, **parameters)
        del graph
        members, offsets, numbers = large_components.members(self.run, component, min_size)
        if as_groups:
            return Groups(["component", "vertex"], [GroupBatch(members, offsets, labels)])
        names = None if numbers is None else IntegerLabels(numbers)
        columns = Column(members, labels), Column(labels=names, runs=offsets)
        return Table(["vertex", "component"], [columns])

    def count_components(self, method: str, min_size: int, **parameters: Any) -> int:
        component = self._numbering(self._inputs.graph(), method, **parameters)
        return large_components.count(component, min_size)

    def condensed(self, method: str, min_size: int, by_number: bool, **parameters: Any) -> Answer:
        graph = self._inputs.graph()
        component = self._numbering(graph, method, **parameters)
        return large_components.condensed(self.run, graph, component, min_size, by_number)

    def _numbering(self, graph: Graph, method: str, **parameters: Any) -> Ids:
        if method == WEAK:
            return algorithms.weak.weak_components(graph, **self.common)
        return algorithms.scc.scc(graph, method=method, **parameters, **self.common)

    def shortcuts(self, merged: bool, **choices: Any) -> tuple[Answer, Added]:
        reachcli.shortcuts(Graph.from_arrays([], []), **choices)  # fail before a long read
        graph = self._inputs.graph()
        arcs = reachcli.shortcuts(graph, **choices, **self.common)
        added = Added(new_run(self.run.threads, self.common["seed"]), graph, *arcs)
        if merged:
            return derived.with_arcs(self.run, graph, *arcs), added
        return arc_list([arcs], graph.labels), added
