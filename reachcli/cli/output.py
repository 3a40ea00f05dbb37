"""A command's one output: its file and format, and the printing of an answer from any engine."""

import io
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from ..algorithms import derived
from ..core.run import Run
from ..graph.graph import Graph
from ..graph.labels import TextLabels
from ..io.files.target import Target
from ..io.options import Options
from ..io.printing.columns import Column
from ..io.printing.table_writer import TableWriter
from ..io.registry import BY_NAME, PICTURE_FORMATS, TABLE_FORMATS, format_and_compression
from ..io.writer import check_keeps, open_arc_table, open_table, write_graph
from ..support.errors import ArgumentError
from .answers import Answer, ArcList, Figures, GroupBatch, Groups, Rows
from .files import Files, open_target
from .options import Writing
from .replacing import check_result, is_replaced
from .report import Report

if TYPE_CHECKING:
    from ..graph.table import Table
    from .picture import Picture

# What a command prints. Arcs and graphs may go out in the formats for graphs. Walks, which
# are paths or cycles, are printed as a table, and can be drawn.
Writes = Literal["table", "walks", "arcs", "graph"]
Batch = TypeVar("Batch")


class Output:
    """Where a command's answer goes. An existing file is not replaced until `commit`."""

    def __init__(
        self,
        writes: Writes | None,
        writing: Writing,
        reading: Options,
        files: Files,
        keeps: bool,
        run: Run,
        report: Report,
    ) -> None:
        self._writes, self._reading = writes, reading
        self._run, self._report = run, report
        self.name, self.format = writing.output or "-", writing.to
        self.is_folder = False
        self.can_keep = keeps  # the result is arcs of the input, in a format with columns
        self.replaces_graph = is_replaced(files.graph, self.name)
        self.graph_with = ""  # a flag that would make the result a graph
        self.picture: Picture | None = None  # if the result is to be drawn
        self.shape: Callable[[Answer], Answer] | None = None  # applies --show and --add
        self.vertex_table: Table | None = None  # the input's attributes that a graph is to keep
        self._options = writing
        self._target: Target | None = None

    def open(self, files: ExitStack, may_be_folder: bool) -> None:
        self.is_folder = may_be_folder and _names_folder(self.name)
        if not self._writes or self.is_folder:
            return
        if self.replaces_graph:
            check_result(self.name, self._writes == "graph")
        format, compression = format_and_compression(self.name, self.format)
        self._choose_picture(format)
        is_table = self._writes == "table" or (self._writes == "walks" and not self.picture)
        if is_table and format not in TABLE_FORMATS:
            raise ArgumentError(
                f"{format} is a format for graphs, and this result is a table; "
                f"write {', '.join(TABLE_FORMATS)}"
                + (f", or add --{self.graph_with}" if self.graph_with else "")
            )
        BY_NAME[format].check_writable()
        self.can_keep &= BY_NAME[format].keeps and not self.picture
        if self._reading.keep:
            check_keeps(format)
        self.format = format
        self._target = self._report.output = open_target(files, self.name, compression)
        self._target.raw_cells = self._reading.raw_cells
        self._target.replaces_input = self.replaces_graph
        if (BY_NAME[format].binary or format in ("png", "pdf")) and self._target.isatty():
            raise ArgumentError(f"{format} is binary, and this is a terminal; name a file with -o")

    @property
    def on_terminal(self) -> bool:
        return bool(self._target and self._target.isatty())

    def _choose_picture(self, format: str) -> None:
        asked = [name for name in self._options.given() if Writing.options[name].heading]
        if format in PICTURE_FORMATS or (asked and format == "dot"):
            from .picture import Picture  # it needs NumPy

            self.picture = Picture(self._run, format, self._options)
        elif asked:
            raise ArgumentError(f"--{asked[0]} is for drawings; add --to svg, png, pdf or dot")

    def write(self, answer: Answer) -> None:
        """Write the answer.

        Each batch of text goes out at once, since a program may be waiting for it.
        """
        run, format = self._run, str(self.format)
        if self.picture:  # first, or a path that --show has thinned would get arcs of its own
            answer = self.picture.graph_of(answer)
        answer = self.shape(answer) if self.shape else answer
        match answer:
            case Graph() if self.picture:
                drawn = self.picture.drawn(answer)
                with self._writing() as target:
                    target.write(drawn)
            case Rows(names=names, batches=batches):
                self._stream(lambda to: open_table(run, to, format, names), batches, _put_rows)
            case Groups(names=names, batches=lists):
                self._stream(lambda to: open_table(run, to, format, names), lists, _put_groups)
            case ArcList() if BY_NAME[format].writes == "tables":
                self._stream(lambda to: self._arc_writer(to, answer), answer.batches, _put_rows)
            case ArcList():
                self._write_collected(answer)
            case Figures(values=values):
                self._write_figures(values)
            case Graph():
                self.write_graph(answer)

    def write_graph(self, graph: Graph, extra: Mapping[str, Any] | None = None) -> None:
        """Write a whole graph. `extra` holds further arrays for a .reach file."""
        if self.picture:
            self.write(graph)
            return
        own, kept = graph.vertex_table, self.vertex_table
        graph = graph.but(vertex_table=own and kept and kept.but(rows=own.rows))
        with self._writing() as target:
            notes = write_graph(self._run, graph, target, str(self.format), extra)
        for note in notes:
            self._report.note(note)

    def discard(self) -> None:
        """Give up the output because there is no result. An existing file stays as it is."""
        if self._target:
            self._target.close()
            self._target = None

    def finish(self) -> None:
        if self._target:
            self._report.enter("write")
            self._target.finish()
            for note in self._target.notes:
                self._report.note(note)

    def commit(self) -> None:
        if self._target:
            self._target.commit(durable=self.replaces_graph)

    @contextmanager
    def _writing(self) -> Iterator[Target]:
        """The target, with the time charged to writing."""
        assert self._target
        if self._report.watched and not self._target.is_file():
            self._report.stop_progress()  # the rows, or a pager, are about to use the terminal
        before = self._report.enter("write")
        yield self._target
        self._report.enter(before)

    def _stream(
        self,
        open_writer: Callable[[Target], TableWriter],
        batches: Iterable[Batch],
        put: Callable[[TableWriter, Batch], None],
    ) -> None:
        with ExitStack() as ending:
            with self._writing() as target:
                writer = ending.enter_context(open_writer(target))
            for batch in batches:
                with self._writing():
                    put(writer, batch)
            with self._writing():
                ending.close()

    def _arc_writer(self, target: Target, arcs: ArcList) -> TableWriter:
        writer = open_arc_table(self._run, target, str(self.format), arcs.labels, arcs.kept)
        if isinstance(arcs.batches, list):  # others are made only while they are written
            writer.foresee(lambda: arcs.batches)
        return writer

    def _write_collected(self, arcs: ArcList) -> None:
        """The formats for graphs need all arcs first. A matrix keeps the rows of the input's."""
        tails, heads = arcs.collected()
        with self._writing():
            graph = derived.with_columns(self._run, tails, heads, arcs.labels, arcs.kept)
            graph = graph.but(vertex_table=self.vertex_table)
            del tails, heads
            if not BY_NAME[str(self.format)].numbered:
                graph = derived.without_isolated(self._run, graph)
            self.write_graph(graph)

    def _write_figures(self, values: Mapping[str, Any]) -> None:
        if self.format in ("json", "jsonl"):
            import json

            with self._writing() as target:
                target.write(
                    json.dumps(values, indent=2 if self.format == "json" else None).encode() + b"\n"
                )
        else:
            columns = [Column(labels=TextLabels.of([*part])) for part in (values, values.values())]
            self.write(Rows(["key", "value"], [columns]))


def _names_folder(name: str) -> bool:
    return name.endswith("/") or "://" in name or os.path.isdir(name)


def _put_rows(writer: TableWriter, columns: Iterable[Column]) -> None:
    writer.write(*columns)


def _put_groups(writer: TableWriter, batch: GroupBatch) -> None:
    members, offsets, labels = batch.members, batch.offsets, batch.labels
    if batch.unfinished:
        lines = io.BytesIO()
        open_table(writer.run, Target(lines), "tsv", ()).write_groups(members, offsets, labels)
        writer.target.write(lines.getvalue().removesuffix(b"\n") + b"\t")
    else:
        writer.write_groups(members, offsets, labels)
