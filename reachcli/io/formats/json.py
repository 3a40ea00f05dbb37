"""JSON. A graph is node-link data, as NetworkX and D3 have it, and a table an array of objects.

What kind of JSON a file holds may show only at its end, so this module also hands on the SBOMs.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ...core import csr
from ...core.run import Run
from ...graph.graph import Graph
from ...support.errors import OutputError
from ..documents.json_outline import Objects, Outline, read_json
from ..files.target import Target
from ..notes import Note
from ..options import Options
from ..printing.columns import Column, arc_ends, typed_columns
from ..printing.table_writer import ARC_COLUMNS, TableWriter
from ..tables.sample import Opening, Sample
from ..unsupported import AS_EDGE_LIST, AS_SBOM, unsupported
from . import cyclonedx, spdx
from ._objects import ObjectWriter

# The members by which other kinds of JSON are known.
_OTHERS: tuple[tuple[set[str], str, str], ...] = (
    ({"lockfileVersion"}, "a lock file of npm", "pipe in `npm sbom --sbom-format cyclonedx`"),
    ({"_meta", "default"}, "a lock file of Pipenv", AS_SBOM),
    ({"content-hash", "packages"}, "a lock file of Composer", AS_SBOM),
    ({"nodes", "root", "version"}, "a lock file of Nix", "pipe in `nix-store --query --graph`"),
    ({"@context", "@graph"}, "JSON-LD, such as SPDX 3", "export SPDX 2 or CycloneDX as JSON"),
    ({"sbom"}, "JSON around an SBOM", "pipe it through `jq .sbom`"),
    (set(), "JSON that is neither node-link data nor an SBOM", AS_EDGE_LIST),
)


def recognise(opening: Opening) -> bool:
    return bool(re.match(rb'\{\s*("[^"]*"\s*:|\}\s*\Z|("[^"\r\n]*)?\Z)', opening.data))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_json(run, sample, options, "json", _gather)


def _gather(outline: Outline) -> None:
    members = outline.spans.keys()
    if "bomFormat" in members:
        cyclonedx.gather(outline)
    elif "spdxVersion" in members:
        spdx.gather(outline)
    elif "nodes" in members and members & {"links", "edges"}:
        _NodeLink(outline).gather()
    else:
        outline.check_the_rest()
        kind, cure = next(other[1:] for other in _OTHERS if other[0] <= members)
        raise unsupported(kind, cure, outline.reading.source.name)


class _NodeLink:
    def __init__(self, outline: Outline) -> None:
        self.outline, self.reading = outline, outline.reading
        self.document = outline.reading.document
        self.links = "links" if "links" in outline.spans else "edges"
        self.count = 0  # of nodes
        self.key: str | None = None  # of a node's id; without one, its position is that
        self.by_position = False  # links name nodes so, although those have ids
        self.ids: list[bytes] = []  # of all nodes, if links go by position

    def gather(self) -> None:
        outline, reading = self.outline, self.reading
        if {"links", "edges"} <= outline.spans.keys():
            problem = "there are both `links` and `edges`; remove one"
            raise outline.fault(outline.spans["edges"][0], problem)
        reading.undirected = not self._is_directed()
        self.key = self._key_of_ids()
        for nodes in outline.objects("nodes"):
            self._add_nodes(nodes)
        texts: set[str] = set()
        for links in outline.objects(self.links):
            for name in self._add_links(links):
                numbers = set(map(type, links.values(name))) <= {int, float, type(None)}
                (reading.numeric if numbers else texts).add(name)
        reading.numeric -= texts
        reading.note_undeclared("nodes")
        others = outline.spans.keys() - {"nodes", self.links, "directed", "multigraph"}
        self.document.passed_over.update(name for name in others if not outline.is_empty(name))

    def _is_directed(self) -> bool:
        directed, options = self.outline.value("directed"), self.outline.value("options")
        if directed not in (None, True, False):
            problem = "`directed` is neither true nor false; make it one of them"
            raise self.outline.fault(self.outline.spans["directed"][0], problem)
        if directed is None:  # Graphology says it in its options
            return not (isinstance(options, dict) and options.get("type") == "undirected")
        return bool(directed)

    def _key_of_ids(self) -> str | None:
        """By the first batch of each array."""
        nodes, links = (next(self.outline.objects(name), None) for name in ("nodes", self.links))
        ends = [end for key in ARC_COLUMNS for end in links.values(key)] if links else []
        may_be_positions = all(type(end) is int for end in ends)
        if not nodes or not nodes.items:
            return "id"
        if not any("id" in node for node in nodes.items):
            named = (key for key in ("key", "name") if key in nodes.items[0])
            return None if may_be_positions else next(named, None)
        words = all(type(id) is str and not id.lstrip("-").isdigit() for id in nodes.values("id"))
        if ends and may_be_positions and words:  # as NetworkX 1 wrote them
            self.reading.note("positions", "the ends of links are no ids, so they are positions")
            self.by_position = True
        return "id"

    def _add_nodes(self, nodes: Objects) -> None:
        places = range(self.count, self.count + len(nodes.items))
        labels = nodes.labels(self.key) if self.key else [b"%d" % place for place in places]
        rows = self.document.add_vertices(labels)
        nodes.fill(self.document.of_vertices, rows, but={"id"})
        self.count = places.stop
        if self.by_position or not self.key:
            self.ids += labels

    def _add_links(self, links: Objects) -> list[str]:
        """Returns the attributes that were kept."""
        tails, heads = (self._ends(links, key) for key in ARC_COLUMNS)
        rows = self.document.add_arcs(tails, heads)
        self.document.go_both_ways(
            row
            for row, link in zip(rows, links.items, strict=True)
            if len(link) > 2 and (link.get("undirected") is True or link.get("directed") is False)
        )
        table = self.document.of_arcs
        return links.fill(table, rows, but=ARC_COLUMNS) if table.active else []

    def _ends(self, links: Objects, key: str) -> list[bytes]:
        if not self.ids:
            return links.labels(key)
        places = links.values(key)
        for index, place in enumerate(places):
            if type(place) is not int or not 0 <= place < self.count:
                raise links.fault(
                    index,
                    f"this `{key}` is no position among the {self.count:,} nodes; count them from "
                    "0, or give each node the `id` by which links name it",
                )
        return [self.ids[place] for place in places]


def open_table(run: Run, target: Target, names: Sequence[str]) -> TableWriter:
    return ObjectWriter(run, target, names, as_array=True)


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    cells = typed_columns(graph.arc_table)
    for name in cells.keys() & ARC_COLUMNS:
        raise OutputError(f"in JSON {name!r} is an end of a link; leave that column out of --keep")
    repeats = b"true" if csr.distinct(run, graph.forward).m < graph.m else b"false"
    target.write(b'{"directed": true, "multigraph": %s, "graph": {},\n"nodes": ' % repeats)
    with ObjectWriter(run, target, ["id"], as_array=True, after=b",\n") as nodes:
        nodes.write(Column(labels=graph.labels))
    target.write(b'"edges": ')
    names = [*ARC_COLUMNS, *cells]
    with ObjectWriter(run, target, names, as_array=True, after=b"}\n", nulls=False) as links:
        links.write(*arc_ends(graph), *cells.values())
    return []
