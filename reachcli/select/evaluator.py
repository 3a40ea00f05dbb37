"""Work out the set of vertices that an expression stands for."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import reduce

from ..algorithms.condensation import Condensation
from ..algorithms.search import adaptive_bfs
from ..core import vertex_set
from ..core.arrays import Ids, ids_where
from ..core.run import Run
from ..core.vertex_set import VertexSet
from ..graph.labels import Labels
from ..support import errors
from ..support.errors import ArgumentError, UnknownVertexError, spelled
from . import patterns
from .expression import Expression
from .names import Names
from .patterns import NEVER, Deadline

_IN_PYTHON = "graph.with_attributes(table), or read a document with attributes='all'"
_NAMING = "label", "glob", "regex", "file"


class Evaluator:
    """Evaluates expressions, such as `from(A)`, on one graph.

    Each node costs at most one search or one pass over the graph, and `between` two.

    Every operand is evaluated, even where the result is known, so that no misspelt name hides.
    """

    def __init__(
        self, run: Run, names: Names, *, files: bool = True, deadline: Deadline = NEVER
    ) -> None:
        self._run, self._names, self._graph = run, names, names.graph
        self._files, self._deadline = files, deadline

    def __call__(self, node: Expression) -> VertexSet:
        self._deadline.left()
        run, graph, operands = self._run, self._graph, node.operands
        match node.kind:
            case "label" | "glob" | "regex" | "file":
                return VertexSet.of(graph.n, self._named(node))
            case "all":
                return ~VertexSet.of(graph.n)
            case "test":
                return self._passing(node)
            case "not":
                return ~self(operands[0])
            case "and":
                return reduce(operator.and_, map(self, operands))
            case "or":  # a long list of labels makes one set, and not one for each
                lists = [self._named(each) for each in operands if each.kind in _NAMING]
                others = (self(each) for each in operands if each.kind not in _NAMING)
                return reduce(operator.or_, others, VertexSet.of(graph.n, *lists))
            case "from" | "to":
                starts, *avoided = map(self, operands)
                return self._reached(starts, node.kind == "to", node.value, *avoided)
            case "between":  # the way back needs only the vertices that the way there has found
                starts, ends = map(self, operands)
                reached = self._reached(starts, False)
                return self._reached(ends & reached, True, None, ~reached)
            case "roots":
                return vertex_set.roots(graph.forward, self(operands[0]))
            case "leaves":
                return vertex_set.leaves(run, graph.forward, self(operands[0]))
        assert node.kind == "cyclic"
        return vertex_set.on_cycles(run, graph.forward, Condensation.of(run, graph).component)

    def _reached(
        self,
        starts: VertexSet,
        reverse: bool,
        hops: int | None = None,
        avoided: VertexSet | None = None,
    ) -> VertexSet:
        self._deadline.left()
        arcs, avoid = self._graph.directed(self._run, reverse), avoided.flags if avoided else None
        limit = None if hops is None else min(hops, arcs.n)
        found = adaptive_bfs(self._run, arcs, starts.ids(), max_hops=limit, avoid=avoid)
        return VertexSet(found.reached)

    def _named(self, node: Expression) -> Ids:
        self._deadline.left()
        names, value = self._names, node.value
        if node.kind == "file" and not self._files:
            raise ArgumentError(node.located("file() is not allowed here; list the labels"))
        try:
            if node.kind == "label":
                return names.labelled([value])
            if node.kind == "file":
                return names.listed(value)
            if node.kind == "regex":
                return names.matching(value.pattern, self._searcher(node), "check the spelling")
            hint = "a pattern must cover the whole label, as '*.c' does"
            return names.matching(value, lambda labels: labels.matching(value, self._run), hint)
        except UnknownVertexError as error:
            raise UnknownVertexError(node.located(str(error))) from None

    def _searcher(self, node: Expression) -> Callable[[Labels], Ids]:
        return lambda labels: ids_where(
            patterns.found(self._run, labels, node.value, self._deadline)
        )

    def _passing(self, node: Expression) -> VertexSet:
        table = self._graph.vertex_table
        try:
            if table is None:
                raise no_attributes()
            return VertexSet(node.value.matches(table))
        except ArgumentError as error:
            raise ArgumentError(node.located(str(error))) from None


def no_attributes() -> ArgumentError:
    way = spelled("vertices", "FILE") if errors.in_shell else _IN_PYTHON
    return ArgumentError(f"the vertices have no attributes; give a table of them with {way}")
