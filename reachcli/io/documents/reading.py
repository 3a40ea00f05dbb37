"""One reading of a document: from the options to a store, and from the filled store to a graph."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ...core.run import Run
from ...graph.graph import Graph, Origin
from ...graph.labels import TextLabels, encode
from ...support import lazy_numpy as np
from ...support import memory
from ...support.errors import ArgumentError, InputError, shown, spelled
from ..collect import ArcBuffer
from ..files.source import READ, Source
from ..notes import Note, counted
from ..options import Options, Wanted
from ..tables.sample import Sample
from . import naming
from .store import MAX_TEXT, Attribute, Document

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
    """Parse into `document` within `located()`, and then call `graph`.

    `default_names` is the attribute that names the vertices in this format, if any does.
    """

    def __init__(
        self,
        run: Run,
        sample: Sample,
        options: Options,
        format: str,
        default_names: str | None = None,
    ) -> None:
        options.refuse(format, "delimiter", "header", "columns", "comments")
        self.run, self.source, self.options = run, sample.source, options
        self.origin, self.default_names = Origin(sample.name, format), default_names
        self.attributes = Wanted(all=True) if options.keep.all else options.attributes
        names = filter(None, [options.labels, default_names])
        of_arcs, of_vertices = options.wanted, self.attributes.plus(names)
        self.document = Document(
            run,
            of_arcs.__contains__ if of_arcs else None,
            of_vertices.__contains__ if of_vertices else None,
            options.graph,
        )
        self.undirected = False  # all arcs are, whatever the store says
        self.line_of: Callable[[int], int] = self._line_of_byte

    @property
    def is_decoded(self) -> bool:
        """Whether the text has been turned into UTF-8, whatever it says of itself."""
        return bool(self.options.encoding or "encoding" in self.source.guesses)

    @contextmanager
    def located(self) -> Iterator[None]:
        """Gives a parser's error the file, and the line of the document's position."""
        try:
            yield
        except InputError as error:
            if error.file is not None:
                raise
            position = self.document.position
            line = None if position < 0 else self.line_of(position)
            raise InputError(error.problem, self.source.name, line) from None

    def parsed(self, parse: Callable[[bytearray, Document], None]) -> Reading:
        with self.located():
            parse(whole_text(self.source), self.document)
        return self

    def text(self) -> str:
        """The whole text, with LF at the ends of its lines."""
        data = whole_text(self.source)
        memory.require(4 * len(data), f"the text of {self.source.name}")
        return data.decode("utf-8", "surrogateescape").replace("\r\n", "\n").replace("\r", "\n")

    def lines(self) -> Iterator[str]:
        """The lines without their trailing blanks. Each is the document's position meanwhile."""
        self.line_of = int
        for number, line in enumerate(re.finditer(".*\n|.+", self.text()), 1):
            self.document.position = number
            if line.end() - line.start() > MAX_TEXT:
                raise InputError(
                    f"this line is longer than {MAX_TEXT >> 20} MiB, which is the limit; check it"
                )
            yield line[0].rstrip()

    def is_kind(self, format: str, what: str) -> Document:
        """Record the format, and that the file holds more than a graph, which -o would lose."""
        self.origin.format = format
        self.document.passed_over.add(what)
        return self.document

    def note(self, code: str, text: str) -> None:
        self.origin.notes.append(Note(code, None, text).about(self.source.name))

    def check_declared(self, what: str) -> None:
        """Check that the arcs name listed vertices, in a format that should list all of them.

        `what` is the format's word for that list. Like other tools, we add a vertex that is
        missing. But if no arc joins listed vertices, the arcs probably do not use their ids, which
        is an error.
        """
        document = self.document
        if not (missing := document.undeclared()):
            return
        if len(missing) < document.n and document.m and not document.joins_declared():
            raise InputError(
                f"arcs name {shown(missing[0])} and others, but none of the {what}; make their "
                f"ends the ids of the {what}",
                self.source.name,
            )
        count = counted(len(missing), "vertex", "vertices")
        self.note(
            "undeclared",
            f"arcs name {count} not among the {what}, such as {shown(missing[0])}; each was added",
        )

    def kept(self, name: str) -> Attribute | None:
        """An attribute of vertices, where case counts only if it must."""
        kept = self.document.of_vertices.kept
        alike = [each for each in kept if each.name.lower() == name.lower()]
        exact = [each for each in alike if each.name == name]
        if len(alike) > 1 and not exact:
            names = " or ".join(repr(each.name) for each in alike)
            raise ArgumentError(f"{self.source.name}: {name!r} could be {names}; spell out which")
        return next(iter(exact or alike), None)

    def graph(self) -> Graph:
        run, document, origin, options = self.run, self.document, self.origin, self.options
        self.source.data.clear()
        self._check_choice_of_graph()
        spent = self._name_vertices()
        arcs, ids = ArcBuffer(run, self.source.name), document.take_labels()
        arcs.named().add(*ids)
        document.take_arcs(*arcs.append(document.m, document.m))
        if options.wanted or self.attributes:
            from . import attributes  # it needs NumPy
        if options.wanted:
            arcs.attach(attributes.arc_table(document))
        self._mirror(arcs)
        labels, table = arcs.number(), None
        if self.attributes:
            met, null = labels.find_all(self.run, TextLabels(*ids)), self.options.null
            table = attributes.vertex_table(document, self.attributes, met, spent, null)
        if document.of_arcs.has_nulls or document.of_vertices.has_nulls:
            document.passed_over.add("nulls")
        unread = [name for name in document.of_vertices.names() if name not in self.attributes]
        origin.unkept = [*unread, *sorted(document.passed_over)]
        origin.layout = document.layout
        return arcs.graph(labels, origin, table)

    def _check_choice_of_graph(self) -> None:
        chosen, found = self.options.graph, max(self.document.graphs, 1)
        if isinstance(chosen, int) and chosen > found:
            raise ArgumentError(
                f"{self.source.name} holds {counted(found, 'graph')}; lower {spelled('graph')}"
            )
        if chosen:
            self.origin.guesses["graph"] = str(chosen)

    def _name_vertices(self) -> str | None:
        """Returns the attribute that the format itself takes for labels, and so is no column."""
        document, origin, given = self.document, self.origin, self.options.labels
        if given and self.options.joins_attributes and not self.kept(given):
            given = None
        known, name = document.of_vertices.names(), given or self.default_names
        if document.repeated:
            document.passed_over.add("repeated ids")
        if given is None and name is None:
            origin.naming = next((each for each in NAMINGS if each in known), None)
        attribute = self.kept(name) if name else None
        if given is not None:
            if document.n and not attribute:
                there = ", ".join(shown(encode(each), 30) for each in known[:20])
                hint = f"choose from {there}" if there else f"leave out {spelled('labels')}"
                raise ArgumentError(f"{origin.file}: no vertex has the attribute {given!r}; {hint}")
            origin.guesses["labels"] = given
            document.passed_over.add("ids")
        if attribute:
            document.position = -1
            with self.located():
                origin.namesakes = naming.rename(
                    document, attribute, self.options.null if given else None
                )
        return attribute.name if attribute and not given else None

    def _mirror(self, arcs: ArcBuffer) -> None:
        rows = self.document.take_undirected()
        if self.undirected or len(rows):
            self.document.passed_over.add("undirected edges")
        if self.undirected or 0 < len(rows) == arcs.count:
            arcs.mirror()
        elif len(rows):
            flags = np.zeros(arcs.count, np.bool_)
            flags[np.asarray(rows)] = True
            arcs.mirror(flags)

    def _line_of_byte(self, position: int) -> int:
        lf, cr, both = (self.source.data.count(end, 0, position) for end in (b"\n", b"\r", b"\r\n"))
        return 1 + lf + cr - both
