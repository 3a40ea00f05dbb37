"""One reading of a document: from the options to a store, and from the filled store to a graph."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ...core.run import Run
from ...graph.graph import Graph, Origin
from ...support import lazy_numpy as np
from ...support import memory
from ...support.errors import InputError, shown
from ..collect import ArcBuffer
from ..files.source import READ, Source
from ..notes import Note, counted
from ..options import Options
from ..tables.sample import Sample
from .store import Document

# Of a text that is held whole. Ten million arcs take under a quarter of this in any format.
MAX_SIZE = 4 << 30
# The attributes that usually hold the name by which people know a vertex.
NAMINGS = "label", "name"


def whole_text(source: Source) -> bytearray:
    size = 0 if source.descriptor is None else source.size
    if size <= MAX_SIZE:
        memory.require(size, f"the text of {source.name}")
    while max(size, len(source.data)) <= MAX_SIZE:
        if source.ended:
            return source.data
        memory.require(len(source.data) // 2, f"the rest of {source.name}")
        source.fill(len(source.data) * 5 // 4 + READ)
    raise InputError(
        f"this document is larger than {memory.in_units(MAX_SIZE)}, which is the limit; "
        "give its arcs as an edge list",
        source.name,
    )


class Reading:
    """Parse into `document` within `located()`, and then call `graph`."""

    def __init__(self, run: Run, sample: Sample, options: Options, format: str) -> None:
        options.refuse(format, "delimiter", "header", "columns", "comments")
        self.run, self.source, self.options = run, sample.source, options
        self.origin = Origin(sample.name, format)
        wanted, labels = options.wanted, options.labels
        self.document = Document(
            run,
            wanted.__contains__ if wanted else None,
            None if labels is None else lambda name: name.lower() == labels.lower(),
        )
        self.numeric: set[str] = set()  # the arcs' attributes that the file gives as numbers
        self.undirected = False  # all arcs are, whatever the store says
        self.line_of: Callable[[int], int] = self._line_of_byte

    @contextmanager
    def located(self) -> Iterator[None]:
        """Gives a parser's error the file, and the line of the document's position."""
        try:
            yield
        except InputError as error:
            if error.file is not None:
                raise
            line = self._line(self.document.position)
            raise InputError(error.problem, self.source.name, line) from None

    def parsed(self, parse: Callable[[bytearray, Document], None]) -> Reading:
        with self.located():
            parse(whole_text(self.source), self.document)
        return self

    def note(self, code: str, text: str, line: int | None = None) -> None:
        self.origin.notes.append(Note(code, line, text).about(self.source.name))

    def note_undeclared(self, what: str) -> None:
        """For a format that should list each vertex, as one of `what`."""
        count, first = self.document.undeclared()
        if count:
            self.note(
                "undeclared",
                f"arcs name {counted(count, 'vertex', 'vertices')} not among the {what}, such as "
                f"{shown(first)}; each was added",
            )

    def graph(self) -> Graph:
        run, document, origin, options = self.run, self.document, self.origin, self.options
        for code, (position, text) in document.remarks.items():
            self.note(code, text, self._line(position))
        self.source.data.clear()
        known = document.of_vertices.names()
        origin.unkept = [*known, *sorted(document.passed_over)]
        if options.labels is None:
            origin.naming = next((name for name in NAMINGS if name in known), None)

        arcs, ids = ArcBuffer(run, self.source.name), document.take_labels()
        arcs.named().add(*ids)
        document.take_arcs(*arcs.append(document.m, document.m))
        if not options.wanted and options.labels is None:
            self._mirror(arcs)
            return arcs.graph(arcs.number(), origin)
        from . import attributes  # it needs NumPy

        if options.wanted:
            cells = attributes.columns(run, document.of_arcs, arcs.count, options, self.numeric)
            arcs.attach(attributes.ArcTable(cells, arcs.tails, document.of_arcs.names()))
        self._mirror(arcs)
        graph = arcs.graph(arcs.number(), origin)
        return attributes.named(run, graph, ids, document.of_vertices, options)

    def _mirror(self, arcs: ArcBuffer) -> None:
        rows = self.document.take_undirected()
        if self.undirected or 0 < len(rows) == arcs.count:
            arcs.mirror()
        elif len(rows):
            flags = np.zeros(arcs.count, np.bool_)
            flags[np.asarray(rows)] = True
            arcs.mirror(flags)

    def _line(self, position: int) -> int | None:
        return None if position < 0 else self.line_of(position)

    def _line_of_byte(self, position: int) -> int:
        lf, cr, both = (self.source.data.count(end, 0, position) for end in (b"\n", b"\r", b"\r\n"))
        return 1 + lf + cr - both
