"""GraphML. It is read as a stream, so its size is limited only by the graph that it holds."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any
from xml.parsers import expat

from ...core.run import Run
from ...graph.graph import Graph
from ...support.errors import InputError
from ..documents.graphml_parser import Parser
from ..documents.reading import Reading
from ..files.source import READ, Source
from ..files.target import Target
from ..notes import Note
from ..options import Options
from ..printing.columns import Column, arc_ends, typed_columns
from ..printing.markup import Markup, Part, if_filled
from ..printing.printer import XML
from ..tables.sample import Opening, Sample

_NUMERIC = "int", "long", "float", "double"
_CUT_OFF = (
    expat.errors.XML_ERROR_NO_ELEMENTS,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN,
    expat.errors.XML_ERROR_PARTIAL_CHAR,
    expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
)
_START = b"""<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
"""


def recognise(opening: Opening) -> bool:
    root = rb"(?s)(?:<!--.*?-->\s*|<[?!][^>]*>\s*)*+<(?:[\w.-]+:)?graphml[\s>/]"
    below_a_dtd = rb"(?s)<[?!].*<graphml[\s>]"
    return bool(re.match(root, opening.data) or re.match(below_a_dtd, opening.data))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading, source = Reading(run, sample, options, "graphml"), sample.source
    # XML allows nothing before its declaration, but people paste it below an empty line.
    blanks = sample.text[: len(sample.text) - len(sample.text.lstrip())]
    del source.data[: len(blanks)]
    above = len((blanks + b"<").splitlines()) - 1
    reading.line_of = lambda line: above + line
    decoded = options.encoding or "encoding" in source.guesses
    parser = Parser(reading.document, "utf-8" if decoded else None)
    with reading.located():
        try:
            for block in _blocks(source):
                parser.feed(block, False)
            parser.feed(b"", True)
        except (InputError, expat.ExpatError, LookupError, ValueError) as error:
            reading.document.position = parser.reader.CurrentLineNumber
            raise _explained(error) from None
    reading.numeric = {name for name, kind in parser.types.items() if kind in _NUMERIC}
    reading.note_undeclared("nodes")
    return reading.graph()


def _blocks(source: Source) -> Iterator[bytes]:
    while source.data or not source.ended:
        source.fill(1)
        block = bytes(source.data[:READ])
        del source.data[:READ]
        yield block


def _explained(error: Exception) -> InputError:
    if isinstance(error, InputError):
        return error
    reason = expat.ErrorString(error.code) if isinstance(error, expat.ExpatError) else "encoding"
    if reason in _CUT_OFF:
        return InputError("the XML text ends early; get a complete copy")
    if "encoding" in reason:
        return InputError(
            "the declared encoding cannot be used; name the right one with --encoding"
        )
    return InputError(
        f"this is not valid XML: {reason}; correct it, or pass --encoding if a letter is at fault"
    )


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    markup, (tails, heads) = Markup(run, target.write, "GraphML"), arc_ends(graph)
    keys, data = [], list[Part]()
    for number, (name, column) in enumerate(typed_columns(graph.arc_table).items()):
        key = b'<key id="d%d" for="edge" attr.name="%s" attr.type="%s"/>\n'
        keys.append(key % (number, markup.spelled(name, XML), _type_of(column)))
        data += if_filled(b'<data key="d%d">' % number, column, XML, b"</data>")
    target.write(b"".join([_START, *keys, b'<graph edgedefault="directed">\n']))
    markup.print(b'<node id="', (Column(labels=graph.labels), XML), b'"/>\n')
    rest = [b'">', *data, b"</edge>", b"\n"] if data else [b'"/>\n']
    markup.print(b'<edge source="', (tails, XML), b'" target="', (heads, XML), *rest)
    target.write(b"</graph>\n</graphml>\n")
    return []


def _type_of(column: Column) -> bytes:
    types = {"boolean": b"boolean", "integer": b"long", "real": b"double"}
    return types.get(getattr(column.labels, "type", "text"), b"string")
