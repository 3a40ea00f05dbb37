"""Graphviz's DOT. What we write has every label in quotes, escaped so that it is drawn as it is.

An escape is part of an id to Graphviz, and so to our reader, unless the graph says `reach_escapes`.
A file that takes the place of another's DOT keeps that file's escapes as they were.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import TextLabels
from ...support.errors import InputError, OutputError, spelled
from ..documents import dot_parser
from ..documents.reading import Reading
from ..files.target import Target
from ..notes import Note
from ..options import Options
from ..printing.columns import Column, arc_ends, isolated
from ..printing.markup import Markup
from ..printing.printer import DOT, VERBATIM
from ..tables.sample import Opening, Sample

if TYPE_CHECKING:
    from ...graph.values import Values

_GAP = rb"(?:\s|/\*.*?\*/|(?://|#)[^\r\n]*)*+"
_NAME = rb'(?:"(?:[^"\\]|\\.)*+"|<[^{]*>|[-\w.\x80-\xff]++)'
_START = rb"(?is)%s(?:strict\b%s)?(?:di)?graph\b%s(?:%s%s)?\{" % (_GAP, _GAP, _GAP, _NAME, _GAP)
# The values of `charset` that Graphviz knows, other than UTF-8.
_LATIN_1 = "latin-1", "latin1", "l1", "iso-8859-1", "iso_8859-1", "iso8859-1", "iso-ir-100"
_CHARSETS = dict.fromkeys(_LATIN_1, "latin-1") | {"big-5": "big5", "big5": "big5"}
# A backslash that would swallow the quote, the line end or the end that follows it.
_LOOSE_BACKSLASH = rb'(?<!\\)(?:\\\\)*+\\["\r\n\0]'


def recognise(opening: Opening) -> bool:
    return bool(re.match(_START, opening.data))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading = Reading(run, sample, options, "dot").parsed(dot_parser.parse)
    charset, data = _CHARSETS.get(reading.document.layout.get("charset", "")), sample.source.data
    # Text that is valid UTF-8 has been saved anew since it got its `charset`.
    if charset and data.decode(errors="replace").encode() != data:
        try:
            data[:] = data.decode(charset).encode()
        except UnicodeError:
            problem = f"this is not {charset}, as its charset says; name the {spelled('encoding')}"
            raise InputError(problem, sample.name) from None
        reading.document.clear()
        reading.parsed(dot_parser.parse)
    return reading.graph()


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    from ..documents import writing  # it needs NumPy

    if "key" in writing.names_of(graph.arc_table) and writing.repeats_with(run, graph, "key"):
        writing.refuse_columns(["key"], "DOT", "which would make one arc of several")
    layout = graph.origin.layout if target.replaces_input and graph.origin.format == "dot" else {}
    is_raw, has_escapes = bool(layout) and "escaped" not in layout, False

    def escaped(texts: TextLabels) -> bytes:
        nonlocal has_escapes
        text = writing.escaped(run, "DOT", texts, VERBATIM if is_raw else DOT)
        if not is_raw:
            has_escapes = has_escapes or any(each in text for each in (b"\\\\", b"\\n", b"&#"))
            return text
        if text.count(writing.END) != len(texts) or re.search(_LOOSE_BACKSLASH, text):
            raise OutputError("some text needs escapes that this file lacks; write another")
        return text.replace(b'"', b'\\"')

    def quoted(text: str) -> bytes:
        return b'"%s"' % escaped(TextLabels.of([text]))[:-1]

    def attribute(name: str, values: Values) -> bytes:
        text = escaped(values.canonical if values.declared else values)
        return writing.wrapped(text, b' [%s="' % quoted(name), b'"]')

    if isinstance(graph.labels, TextLabels):
        graph = graph.but(labels=writing.apart(escaped(graph.labels)))
    of_vertices = writing.attributes(run, graph.vertex_table, attribute)
    of_arcs = writing.attributes(run, graph.arc_table, attribute)
    is_strict = layout.get("strict") and not writing.has_repeats(run, graph)
    name = quoted(layout["name"]) + b" " if layout.get("name") else b""
    target.write(b"%sdigraph %s{\n" % (b"strict " if is_strict else b"", name))
    if has_escapes:
        target.write(b"  reach_escapes=true;\n")
    markup, (tails, heads) = Markup(run, target.write, "DOT"), arc_ends(graph)
    if of_vertices:
        markup.print(b'  "', (Column(labels=graph.labels), VERBATIM), b'"', *of_vertices, b";\n")
    markup.print(b'  "', (tails, VERBATIM), b'" -> "', (heads, VERBATIM), b'"', *of_arcs, b";\n")
    if not of_vertices:
        markup.print(b'  "', (Column(isolated(graph), graph.labels), VERBATIM), b'";\n')
    target.write(b"}\n")
    return []
