"""GML, the Graph Modelling Language. A graph is undirected unless it says `directed 1`.

Other tools want integers as ids, so the names that we write go in `label`. GML has no booleans, so
those are text. The graph's keys that start with `reach_` tell our reader of both.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import RangeLabels, TextLabels
from ...support import lazy_numpy as np
from ..documents import gml_parser, naming
from ..documents.reading import Reading
from ..files.target import Target
from ..notes import Note
from ..options import Options
from ..printing.columns import Column, arc_ends
from ..printing.markup import Markup, Part
from ..printing.printer import VERBATIM, XML
from ..tables.sample import Opening, Sample

if TYPE_CHECKING:
    from ...graph.values import Values

_ABOVE = rb'(?:creator|version|comment)\s+(?:"[^"]*"|\S+)\s+|#[^\r\n]*\s+'
_START = rb"(?i)(?:%s)*+graph\s*\[(?:\s|\]|\w+\s)" % _ABOVE
_FREE_KEYS = {
    "node": r"(?!id$)[A-Za-z]\w*",
    "edge": r"(?!(?:source|target|(?i:directed))$)[A-Za-z]\w*",
}


def recognise(opening: Opening) -> bool:
    return bool(re.match(_START, opening.data))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading = Reading(run, sample, options, "gml", default_names="label").parsed(gml_parser.parse)
    document = reading.document
    reading.check_declared("nodes")
    if "direction" in document.layout:
        reading.origin.guesses["direction"] = document.layout["direction"]
    names = document.layout.get("names")
    with reading.located():
        for label in document.of_vertices.kept:
            if (
                label.name == "label"
                and not names
                and naming.are_distinct_integers(document, label)
            ):
                names = "label"  # NetworkX numbers the ids by itself, and these are its nodes
    if names != "label":
        reading.default_names = None
    return reading.graph()


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    from ..documents import writing  # it needs NumPy

    keys = [b"directed 1", *([b"multigraph 1"] if writing.has_repeats(run, graph) else [])]

    def strings(texts: TextLabels) -> bytes:
        text = writing.escaped(run, "GML", texts, XML).decode()
        return writing.wrapped(text.encode("ascii", "xmlcharrefreplace"), b'"', b'"')

    def numbers(values: Values) -> bytes:
        text = writing.escaped(run, "GML", values, VERBATIM).upper()
        text = re.sub(rb"(?<![^\0])(-?\d+)E", rb"\1.0E", text)  # a real needs its point
        return re.sub(rb"(?<![^\0])INF", b"+INF", text)

    def pairs(owner: str, name: str, values: Values) -> bytes:
        if not re.fullmatch(_FREE_KEYS[owner], name, re.ASCII):
            writing.refuse_columns([name], "GML", "since that is no free key")
        key = name.encode()
        if values.type == "boolean":
            keys.append(b'reach_%s_%s "boolean"' % (owner.encode(), key))
        text = (numbers if values.type in ("integer", "real") else strings)(values.canonical)
        if values.literals is not None and values.literals.any():
            starts = np.append(values.text, 0)[values.offsets[:-1]]
            are_numbers = values.literals & (starts <= ord("9"))
            bare = numbers(writing.apart(writing.escaped(run, "GML", values, XML)))
            text = writing.either(run, are_numbers, bare, text)
        return writing.wrapped(text, b" %s " % key)

    of_arcs = writing.attributes(run, graph.arc_table, partial(pairs, "edge"))
    of_vertices = writing.attributes(run, graph.vertex_table, partial(pairs, "node"))
    labels = graph.labels
    texts = writing.apart(strings(labels)) if isinstance(labels, TextLabels) else None
    label: list[Part] = [b' label "', (Column(labels=labels), VERBATIM), b'"']
    if "label" in writing.names_of(graph.vertex_table):
        keys.append(b'reach_names "id"')
        graph, label = graph.but(labels=labels if texts is None else texts), []
    elif texts is not None:
        keys.append(b'reach_names "label"')
        graph = graph.but(labels=RangeLabels(0, graph.n))
        label = [b" label ", (Column(labels=texts), VERBATIM)]
    target.write(b"graph [\n" + b"".join(b"  %s\n" % key for key in keys))
    markup, ids = Markup(run, target.write, "GML"), Column(labels=graph.labels)
    tails, heads = ((column, VERBATIM) for column in arc_ends(graph))
    markup.print(b"  node [ id ", (ids, VERBATIM), *label, *of_vertices, b" ]\n")
    markup.print(b"  edge [ source ", tails, b" target ", heads, *of_arcs, b" ]\n")
    target.write(b"]\n")
    return []
