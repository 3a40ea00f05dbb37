"""What a command reads: its graph, and the vertices that its options name."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..core import csr
from ..core.arrays import Ids, Reals
from ..core.run import Run
from ..graph.graph import Graph
from ..io.notes import counted
from ..io.options import Options, Wanted
from ..io.reader import read_graph
from ..support.errors import ArgumentError
from . import replacing
from .files import Files
from .options import Choosing, Sources, Targets
from .output import Output
from .report import Report

if TYPE_CHECKING:
    from ..select.names import Names
    from .choosing import Chooser


class Inputs:
    def __init__(
        self,
        files: Files,
        reading: Options,
        choosing: Choosing,
        output: Output,
        run: Run,
        report: Report,
    ) -> None:
        self.path, self.reading, self.choosing = str(files.graph), reading, choosing
        self._files, self._output, self._run, self._report = files, output, run, report
        self._chooser: Chooser | None = None

    @property
    def chooser(self) -> Chooser:
        """The `Chooser`, which is loaded only if the command line chooses by more than labels."""
        if self._chooser is None:
            from .choosing import Chooser

            self._chooser = Chooser(
                self._files, self.choosing, self._run, self.names, self._report.note
            )
        return self._chooser

    @property
    def paths(self) -> list[str]:
        """All the files that go into the graph."""
        files = self._chooser.files if self._chooser else self._files
        return [path for _, path in files.read]

    def fresh(self) -> Inputs:
        """Return a copy that reads the same files again, with no memory of what they held."""
        other = Inputs(
            self._files, self.reading, self.choosing, self._output, self._run, self._report
        )
        other.expect(())
        return other

    def expect(self, arguments: Iterable[object]) -> None:
        """Look through a command's own options, to parse them before the graph is read."""
        if self.choosing:
            self.chooser.check()
        for each in arguments:
            if isinstance(each, Sources | Targets):
                for text in each.ways[-1]:
                    self.chooser.parsed(text)
            if durations := getattr(each, "durations", None):
                self.chooser.expect_durations(durations)
            if column := getattr(each, "sum", None):
                self.chooser.expect_sum(column)

    def graph(self, reading: Options | None = None, attributes: Wanted | None = None) -> Graph:
        """Read the graph. Only the caller holds it, and so can free it before printing."""
        reading = self.reading if reading is None else reading
        graph, chooser, output = (
            self.read(self.path, reading, attributes),
            self._chooser,
            self._output,
        )
        if chooser:
            counted_arcs = output.picture and self.choosing.groups  # it draws them thicker
            keep = reading.keep.plus(["count"]) if counted_arcs else reading.keep
            graph = chooser.reshaped(graph, keep)
        if graph.vertex_table and self._writes_attributes():
            output.vertex_table = graph.vertex_table.only(
                self.choosing.added, not self.choosing.added
            )
        if chooser:
            output.shape = chooser.showing(graph, output)
        self.begin(graph)
        if picture := output.picture:
            picture.graph = graph
        return graph

    def matrix(self, keep_zeros: bool) -> Graph:
        """The graph of a matrix's nonzero entries, or of all that it stores."""
        return self.graph(self.reading.but(only_entries=not keep_zeros))

    def weighted(self, weight: str | None) -> tuple[Graph, Reals | None]:
        """The graph, with just the columns to print, and the numbers of the column `weight`."""
        if weight is None:
            return self.graph(), None
        if self.choosing.bridge:
            raise ArgumentError("--bridge makes arcs without a weight; drop it or --weight")
        keep = self.reading.keep
        graph = self.graph(self.reading.but(keep=keep.plus([weight])))
        values, table = graph.column(weight), graph.arc_table
        if not self._output.replaces_graph or keep:
            graph = graph.but(arc_table=table and table.only(keep.names, keep.all))
        return graph, values

    def read(
        self, path: str, reading: Options | None = None, attributes: Wanted | None = None
    ) -> Graph:
        """A whole file. A command that has several calls `begin` after the last."""
        report, output = self._report, self._output
        reading = self._with_needs(self.reading if reading is None else reading, attributes)
        report.enter("read")
        if output.replaces_graph and path == self.path:
            everything = reading.but(keep=Wanted(reading.keep.names, all=True))
            keep = reading.keep if self.reading.keep else Wanted()
            graph = read_graph(self._run, path, everything)
            can_keep = output.can_keep and not self.choosing.groups
            graph = replacing.checked(graph, str(output.format), keep, can_keep)
            replacing.check_text(graph, dict(self._files.written)["--output"], reading)
        else:
            graph = read_graph(self._run, path, reading)
        for note in graph.origin.notes:
            report.note(note)
        for name, guess in {"format": graph.origin.format, **graph.origin.guesses}.items():
            report.detail(f"{name}: {guess}")
        if self._chooser:
            graph = self._chooser.with_attributes(graph, reading)
        if reading.labels is None or "labels" in graph.origin.guesses:
            return graph
        from ..select.attributes import named_by  # it needs NumPy

        return named_by(self._run, graph, reading.labels, reading.null)

    def _with_needs(self, reading: Options, attributes: Wanted | None) -> Options:
        """Ask for the attributes that will be tested, added up, printed or drawn."""
        wanted, picture = attributes or Wanted(), self._output.picture
        adds_all = bool(self.choosing.add) and not self.choosing.added
        if adds_all or reading.keep.all or self._output.format == "reach":
            wanted = Wanted(all=True)
        wanted = wanted.plus(self._chooser.attributes if self._chooser else ())
        reading = reading.but(attributes=wanted.plus(picture.attributes if picture else ()))
        reading = reading.but(joins_attributes=bool(self.choosing.vertices))
        return reading.but(keep=Wanted()) if self.choosing.groups else reading

    def _writes_attributes(self) -> bool:
        asked = self.choosing.add or self.choosing.vertices or self.reading.keep.all
        return bool(asked or self._output.format == "reach" or self._output.replaces_graph)

    def begin(self, graph: Graph) -> None:
        report = self._report
        report.size = graph.n, graph.m
        if report.wants_figures:
            report.enter("counting")
            report.size = graph.n, csr.distinct(self._run, graph.forward).m
        report.enter("compute")

    def names(self, graph: Graph) -> Names:
        from ..select.names import Names  # most runs name no vertex

        skipped = self._note_skipped if self.choosing.unknown == "skip" else None
        return Names(graph, skipped, self._chooser.earlier if self._chooser else ())

    def vertex(self, graph: Graph, label: str) -> int:
        """The id of a label from the command line."""
        return self.names(graph).one(label)

    def sources(self, graph: Graph, named: Sources) -> Ids:
        return self._ends("source", graph, named)

    def targets(self, graph: Graph, named: Targets) -> Ids:
        return self._ends("target", graph, named)

    def shown(self, ids: Ids) -> Ids:
        """Those of these vertices that --show lets through, for a count or a choice among them."""
        return self._chooser.shown(ids) if self._chooser else ids

    def durations(self, graph: Graph, given: str | None) -> Reals | None:
        return None if given is None else self.chooser.durations(graph, given)

    def _ends(self, kind: str, graph: Graph, named: Sources | Targets) -> Ids:
        labels, *others = named.ways
        if any(others):
            ids = self.chooser.chosen(self.names(graph), named).ids()
        else:
            ids = self.names(graph).labelled(labels)
        if picture := self._output.picture:
            picture.mark(kind, ids)
        return ids

    def _note_skipped(self, count: int, first: str) -> None:
        self._report.note(f"skipped {counted(count, 'unknown label')}, starting with {first!r}")
