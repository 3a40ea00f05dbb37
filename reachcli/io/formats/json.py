"""JSON. A graph is node-link data, as NetworkX and D3 have it, and a table an array of objects.

What kind of JSON a file holds may show only at its end, so this module hands on the other kinds.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import NumberLabels
from ...support import lazy_numpy as np
from ...support.errors import InputError
from ..documents.json_outline import Outline, read_json
from ..files.target import Target
from ..notes import Note
from ..options import Options
from ..printing.columns import Column, arc_ends
from ..printing.markup import Markup, Part
from ..printing.printer import JSON, VERBATIM
from ..printing.table_writer import ARC_COLUMNS, TableWriter
from ..registry import BY_NAME
from ..tables.sample import Opening, Sample
from ..unsupported import other_json

if TYPE_CHECKING:
    from ...graph.values import Values

# The members by which each tool's JSON is known.
_TOOLS = (
    ("cyclonedx", "bomFormat"),
    ("spdx", "spdxVersion"),
    ("spdx", "@context", "@graph"),
    ("npm", "lockfileVersion"),
    ("cargo", "packages", "resolve"),
    ("dbt", "metadata", "parent_map"),
    ("dbt", "metadata", "nodes", "sources"),
    ("depcruise", "modules", "summary"),
)
_COLUMN_NAMES = {"source", "target", "from", "to", "src", "dst", "tail", "head", "parent", "child"}


def recognise(opening: Opening) -> bool:
    return bool(re.match(rb'\{\s*("(?:[^"\\]|\\.)*+"\s*:|\}\s*\Z|("[^"\r\n]*)?\Z)', opening.data))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_json(run, sample, options, "json", _gather)


def _gather(outline: Outline) -> None:
    if outline.starts("sbom", b"{"):  # as GitHub's API wraps it
        outline = outline.inner("sbom")
    tool = next((name for name, *members in _TOOLS if outline.has(*members)), None)
    has_links = outline.has("links") or outline.has("edges")
    if (outline.has("nodes") and has_links) or _is_cytoscape(outline):
        from . import _node_link

        _node_link.gather(outline)
    elif tool:
        BY_NAME[tool].module.gather(outline)
    elif outline.starts("graph", b"{") or outline.starts("dependencies", b"{"):
        BY_NAME["nx"].module.gather(outline)
    elif outline.spans and outline.starts(next(iter(outline.spans)), b"["):
        _gather_lists(outline)
    else:
        outline.check_the_rest()
        raise other_json(outline.spans, outline.reading.source.name)


def _is_cytoscape(outline: Outline) -> bool:
    start = rb'\[\s*\{|\{\s*(?:"(?:nodes|edges)"|\})'
    return outline.has("elements") and bool(
        re.compile(start).match(outline.data, outline.spans["elements"][0])
    )


def _gather_lists(outline: Outline) -> None:
    """Each member is a tail and its heads, as madge and NetworkX's `to_dict_of_lists` give them."""
    document = outline.reading.is_kind("json", "lists of heads")
    for tail, heads in outline.members():
        if type(heads) is not list or not {str, int}.issuperset(map(type, heads)):
            raise other_json(outline.spans, outline.reading.source.name)
        document.add_vertex(tail)
        for head in heads:
            document.add_arc(tail, head)
    names = [name for name in outline.spans if name.lower() in _COLUMN_NAMES]
    if (
        len(names) > 1
        and document.m
        and not any(name in outline.value(other) for name in names for other in names)
    ):
        raise InputError(
            "these lists look like the columns of a table; list its rows, as in "
            f"`jq -r '[.{names[0]}, .{names[1]}] | transpose[] | @tsv' FILE | reach ...`"
        )


def open_table(run: Run, target: Target, names: Sequence[str]) -> TableWriter:
    from ._objects import ObjectWriter  # it needs NumPy

    return ObjectWriter(run, target, names, as_array=True)


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    from ..documents import writing  # these need NumPy
    from ._objects import is_inexact

    ends = [name for name in writing.names_of(graph.arc_table) if name in ARC_COLUMNS]
    writing.refuse_columns(ends, "JSON", "which names an end of a link")
    ids = [name for name in writing.names_of(graph.vertex_table) if name == "id"]
    writing.refuse_columns(ids, "JSON", "which names a node")
    layout = graph.origin.layout if target.replaces_input and graph.origin.format == "json" else {}
    markup = Markup(run, target.write, "JSON")

    def member(name: str, values: Values) -> bytes:
        is_bare = values.type in ("integer", "real", "boolean")
        if values.type == "real" and not np.isfinite(values.numbers[values.filled]).all():
            writing.refuse_columns([name], "JSON", "which has a number that is not finite")
        text = writing.escaped(run, "JSON", values.canonical, VERBATIM if is_bare else JSON)
        if not is_bare and not values.filled.all():
            text = writing.either(run, values.filled, text, (b'""' + writing.END) * len(values))
        if values.literals is not None:
            literals = Column(np.where(values.literals, np.arange(len(values)), -1), values)
            text = writing.either(run, values.literals, writing.listed(run, literals), text)
        return writing.wrapped(text, b", %s: " % markup.spelled(name, JSON))

    of_arcs = writing.attributes(run, graph.arc_table, member)
    of_vertices = writing.attributes(run, graph.vertex_table, member)
    labels = graph.labels
    as_text = isinstance(labels, NumberLabels) and (is_inexact(labels) or layout.get("ids"))
    quote = b'"' if as_text else b""
    repeats = b"true" if layout.get("multigraph") or writing.has_repeats(run, graph) else b"false"
    target.write(b'{"directed": true, "multigraph": %s, "graph": {},\n"nodes": ' % repeats)
    _array(run, target, b'{"id": ' + quote, (Column(labels=labels), JSON), quote, *of_vertices)
    target.write(b',\n"%s": ' % layout.get("links", "edges").encode())
    tails, heads = ((column, JSON) for column in arc_ends(graph))
    between = quote + b', "target": ' + quote
    _array(run, target, b'{"source": ' + quote, tails, between, heads, quote, *of_arcs)
    target.write(b"}\n")
    return []


def _array(run: Run, target: Target, *parts: Part) -> None:
    """An object on each line. The bracket stands in the place of the first one's comma."""
    started = False

    def take(rows: bytes | memoryview) -> None:
        nonlocal started
        target.write(rows if started else b"[" + bytes(rows[1:]))
        started = True

    Markup(run, take, "JSON").print(b",\n", *parts, b"}")
    target.write(b"\n]" if started else b"[]")
