"""GraphML. It is read as a stream, so its size is limited only by the graph that it holds."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from ...core.run import Run
from ...graph.graph import Graph
from ..documents import xml_stream
from ..documents.graphml_parser import Parser
from ..documents.reading import Reading
from ..files.target import Target
from ..notes import Note
from ..options import Options
from ..printing.columns import Column, arc_ends
from ..printing.markup import Markup, Part
from ..printing.printer import XML
from ..tables.sample import Opening, Sample

if TYPE_CHECKING:
    from ...graph.values import Values

_TYPES = {"boolean": "boolean", "integer": "long", "real": "double"}
_START = b"""<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
"""


def recognise(opening: Opening) -> bool:
    return xml_stream.has_root(opening, b"graphml")


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading = Reading(run, sample, options, "graphml")
    xml_stream.parse(reading, Parser(reading.document))
    reading.check_declared("nodes")
    return reading.graph()


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    from ..documents import writing  # it needs NumPy

    is_replacement = target.replaces_input and graph.origin.format == "graphml"
    layout = graph.origin.layout if is_replacement else {}
    markup, keys = Markup(run, target.write, "GraphML"), list[bytes]()

    def data(owner: str, name: str, values: Values) -> bytes:
        declared, id = layout.get(f"{owner} {name}"), b"d%d" % len(keys)
        if declared == "":  # the file gave it no type, so its spelling must stay
            kind, text = "string", writing.escaped(run, "GraphML", values, XML)
        else:
            kind = declared or _TYPES.get(values.type, "string")
            text = writing.escaped(run, "GraphML", values.canonical, XML)
        if values.type == "real":  # as XML Schema spells them
            text = text.replace(b"nan", b"NaN").replace(b"inf", b"INF")
        words = id, owner.encode(), markup.spelled(name, XML), markup.spelled(kind, XML)
        keys.append(b'<key id="%s" for="%s" attr.name="%s" attr.type="%s"/>\n' % words)
        # A line break at the start of a value would pass for indentation.
        space = b' xml:space="preserve"' if b"\0&#10;" in writing.END + text else b""
        return writing.wrapped(text, b'<data key="%s"%s>' % (id, space), b"</data>")

    def own_id(name: str, values: Values) -> bytes:
        return writing.wrapped(writing.escaped(run, "GraphML", values, XML), b' id="', b'"')

    table, ids = graph.arc_table, list[Part]()
    if table and "ids of edges" in layout and "id" in table.columns:
        others = dict(table.columns)
        ids = writing.attributes(run, table.but(columns={"id": others.pop("id")}), own_id)
        table = table.but(columns=others)
    of_arcs = writing.attributes(run, table, partial(data, "edge"))
    of_vertices = writing.attributes(run, graph.vertex_table, partial(data, "node"))
    name = b' id="%s"' % markup.spelled(layout["name"], XML) if layout.get("name") else b""
    target.write(b"".join([_START, *keys, b'<graph%s edgedefault="directed">\n' % name]))
    tails, heads = arc_ends(graph)
    markup.print(b'<node id="', (Column(labels=graph.labels), XML), *_rest(b"node", of_vertices))
    ends: list[Part] = [b' source="', (tails, XML), b'" target="', (heads, XML)]
    markup.print(b"<edge", *ids, *ends, *_rest(b"edge", of_arcs))
    target.write(b"</graph>\n</graphml>\n")
    return []


def _rest(element: bytes, data: list[Part]) -> list[Part]:
    return [b'">', *data, b"</%s>" % element, b"\n"] if data else [b'"/>\n']
