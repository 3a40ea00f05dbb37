"""Graphviz's DOT. What we write has every label in quotes, escaped so that it is drawn as it is.

An escape is part of an id to Graphviz, and so to our reader, unless the graph says `reach_escapes`.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import TextLabels
from ..documents import dot_parser
from ..documents.reading import Reading
from ..files.target import Target
from ..notes import Note
from ..options import Options
from ..printing.columns import Column, arc_ends, isolated, typed_columns
from ..printing.markup import Markup, Part, if_filled
from ..printing.printer import DOT
from ..tables.sample import Opening, Sample

_GAP = rb"(?:\s|/\*.*?\*/|(?://|#)[^\r\n]*)*+"
_NAME = rb'(?:"(?:[^"\\]|\\.)*+"|<[^{]*>|[-\w.\x80-\xff]++)'
_START = rb"(?is)%s(?:strict\b%s)?(?:di)?graph\b%s(?:%s%s)?\{" % (_GAP, _GAP, _GAP, _NAME, _GAP)


def recognise(opening: Opening) -> bool:
    return bool(re.match(_START, opening.data))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return Reading(run, sample, options, "dot").parsed(dot_parser.parse).graph()


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    markup, (tails, heads), cells = (
        Markup(run, target.write, "DOT"),
        arc_ends(graph),
        typed_columns(graph.arc_table),
    )
    attributes: list[Part] = []
    for name, column in cells.items():
        attributes += if_filled(b' ["%s"="' % markup.spelled(name, DOT), column, DOT, b'"]')
    texts = graph.labels, TextLabels.of([*cells]), *(column.labels for column in cells.values())
    target.write(b"digraph {\n")
    if any(_has_escapes(run, each) for each in texts if isinstance(each, TextLabels)):
        target.write(b"  reach_escapes=true;\n")
    markup.print(b'  "', (tails, DOT), b'" -> "', (heads, DOT), b'"', *attributes, b";\n")
    markup.print(b'  "', (Column(isolated(graph), graph.labels), DOT), b'";\n')
    target.write(b"}\n")
    return []


def _has_escapes(run: Run, texts: TextLabels) -> bool:
    """Whether the spelling of any has more escapes than DOT's own for quotes and long lines."""
    found = False

    def look(block: bytes | memoryview) -> None:
        nonlocal found
        spelled = bytes(block)
        found = found or any(escape in spelled for escape in (b"\\\\", b"\\n", b"&#"))

    Markup(run, look, "DOT").print((Column(labels=texts), DOT), b"\n")
    return found
