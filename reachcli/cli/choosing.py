"""The options that choose vertices, as expressions, and the steps that they take on a graph.

The steps come in this order: join --vertices, cut the graph down, merge groups, and then find the
sources, the targets and what is shown.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from ..core.arrays import Ids, Reals
from ..core.run import Run
from ..core.vertex_set import VertexSet
from ..graph.graph import Graph
from ..graph.labels import Labels
from ..io.options import Options, Wanted
from ..select.evaluator import Evaluator, no_attributes
from ..select.expression import Expression
from ..select.names import Names
from ..select.parser import parse
from ..select.patterns import compiled
from ..select.queries import cut_down
from ..support.errors import ArgumentError, InputError, spelled
from .answers import Answer
from .files import Files
from .options import Choosing, Sources, Targets
from .output import Output
from .replacing import check_paths
from .showing import Showing

if TYPE_CHECKING:
    from ..io.labelled import LabelledRows

# The attribute that carries a file of durations through a cut or a merge. No file has this name.
_DURATIONS = "\0durations"


class Chooser:
    def __init__(
        self,
        files: Files,
        choosing: Choosing,
        run: Run,
        names: Callable[[Graph], Names],
        note: Callable[[str], None],
    ) -> None:
        self.files, self._options, self._run, self._names = files, choosing, run, names
        self._note = note
        self.attributes = [*choosing.added, *filter(None, [choosing.group_by])]  # to be read
        self.earlier: list[tuple[Labels, str]] = []
        self._parsed: dict[str, Expression] = {}
        self._summed: list[str] = []  # the attributes that a group has the total of
        self._durations_file: str | None = None
        self._durations: Reals | None = None
        self._rows: LabelledRows | None = None
        self._showing: Showing | None = None

    def check(self) -> None:
        """Fail on what can be judged before a long read."""
        options = self._options
        if options.group is not None and options.group_by is not None:
            raise ArgumentError("--group and --group-by do not go together; leave one out")
        if options.bridge and not options.cuts:
            raise ArgumentError("--bridge cannot be used alone; add --within, --only or --without")
        if options.group is not None:
            compiled(options.group)
        for text in options.within, options.show:
            if text is not None:
                self.parsed(text)

    def parsed(self, text: str) -> Expression:
        """Call this before the graph is read, so that it comes with the attributes to test."""
        if text not in self._parsed:
            self._parsed[text] = self.expect(parse(text))
        return self._parsed[text]

    def expect(self, expression: Expression) -> Expression:
        self.attributes += expression.attributes()
        for path in dict.fromkeys(expression.values("file")):
            self._expect_file("file()", path)
        return expression

    def expect_sum(self, column: str) -> None:
        self.attributes.append(column)
        self._summed.append(column)

    def expect_durations(self, given: str) -> None:
        """Register the value of --durations.

        It names a file if one exists, and else an attribute.
        """
        if given != "-" and not os.path.exists(given):
            self.expect_sum(given)
            return
        self._expect_file("--durations", given)
        self._durations_file = given

    def _expect_file(self, name: str, path: str) -> None:
        files = self.files
        self.files = Files(
            files.graph, [*files.read, (name, path)], files.written, files.replaceable
        )
        self.files.check("select")
        check_paths(self.files)

    def with_attributes(self, graph: Graph, reading: Options) -> Graph:
        """The graph that was just read, with the table of --vertices."""
        options = self._options
        self.earlier.clear()
        if not options.vertices and not self._durations_file:
            return graph
        from ..select import attributes  # it needs NumPy

        if options.vertices:
            self._rows = self._rows or attributes.read_attributes(options.vertices, graph)
            graph = attributes.with_rows(self._run, graph, self._rows, reading.null)
        if self._durations_file:  # they are read for the whole graph
            self._durations = read = attributes.read_durations(self._durations_file, graph)
            if options.cuts or options.groups:
                graph = attributes.with_numbers(graph, _DURATIONS, read)
        return graph

    def reshaped(self, graph: Graph, keep: Wanted) -> Graph:
        """The graph cut down and merged."""
        graph = self.grouped(self.cut(graph, self._names(graph)), keep)
        table = graph.vertex_table
        if not table or _DURATIONS not in table.columns:
            return graph
        self._durations = self.numbers(graph, _DURATIONS)
        others = {name: cells for name, cells in table.columns.items() if name != _DURATIONS}
        return graph.but(vertex_table=table.but(columns=others, known=[*others]))

    def cut(self, graph: Graph, names: Names) -> Graph:
        """The part that --only, --within and --without leave. Each is judged on the whole graph."""
        options, steps = self._options, []
        if options.only:
            steps.append(("only", _any_of("file", options.only)))
        if options.within is not None:
            steps.append(("within", self.parsed(options.within)))
        if options.without:
            steps.append(("without", Expression("not", _any_of("label", options.without))))
        if not steps:
            return graph
        kept, earlier = ~VertexSet.of(graph.n), list[tuple[Labels, str]]()
        for name, expression in steps:
            before = graph.labels.take(kept.ids()) if earlier else graph.labels
            earlier.append((before, f"left out by {spelled(name)}"))
            chosen = Evaluator(self._run, names)(expression)
            if not chosen and name == "only" and names.needs_vertices:
                self._note(f"{options.only[0]} names no vertex, so --only leaves an empty graph")
            kept &= chosen
        self.earlier += earlier
        return cut_down(self._run, graph, kept, options.bridge)

    def grouped(self, graph: Graph, keep: Wanted) -> Graph:
        options = self._options
        if not options.groups:
            return graph
        from ..select.groups import group  # it needs NumPy

        step = "--group-by" if options.group is None else "--group"
        self.earlier.append((graph.labels, f"merged into a group by {step}"))
        graph = group(
            graph,
            options.group,
            options.group_by,
            summed=self._summed + [_DURATIONS] * bool(self._durations_file),
            unknown=options.unknown,
            threads=self._run.threads,
        )
        assert graph.arc_table
        return graph.but(arc_table=graph.arc_table.only(keep.names, keep.all))

    def showing(self, graph: Graph, output: Output) -> Callable[[Answer], Answer]:
        """What --show and --add make of an answer on this graph."""
        options, shown, added = self._options, None, None
        if options.show is not None:
            shown = self.evaluate(self._names(graph), self.parsed(options.show))
        if options.add:
            if not graph.vertex_table:
                raise no_attributes()
            added = graph.vertex_table.only(options.added, not options.added)
        self._showing = Showing(self._run, graph.labels, shown, added, str(output.format))
        return self._showing

    def shown(self, ids: Ids) -> Ids:
        return self._showing.among(ids) if self._showing else ids

    def chosen(self, names: Names, named: Sources | Targets) -> VertexSet:
        """-s, --sources-file and --match are short for a label, file() and a glob."""
        labels, files, globs, texts = named.ways
        short = _any_of("label", labels), _any_of("file", files), _any_of("glob", globs)
        return self.evaluate(names, Expression("or", *short, *map(self.parsed, texts)))

    def evaluate(self, names: Names, expression: Expression) -> VertexSet:
        return Evaluator(self._run, names)(expression)

    def numbers(self, graph: Graph, column: str) -> Reals:
        from ..select.attributes import numbers_of  # it needs NumPy

        return numbers_of(graph, column)

    def durations(self, graph: Graph, given: str) -> Reals:
        table = graph.vertex_table
        if self._durations is not None:
            return self._durations
        if not table or given.lower() not in map(str.lower, table.columns):
            raise InputError(
                "no such file for --durations, and no such attribute; check the name", given
            )
        return self.numbers(graph, given)


def _any_of(kind: str, values: Iterable[str]) -> Expression:
    return Expression("or", *(Expression(kind, value=value) for value in values))
