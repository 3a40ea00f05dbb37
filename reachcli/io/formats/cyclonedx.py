"""A CycloneDX bill of materials, as JSON or XML. Arcs run to what a component needs or contains."""

from __future__ import annotations

import re

from ...core.run import Run
from ...graph.graph import Graph
from ...support.errors import InputError
from ..documents import fields
from ..documents.fields import Item
from ..documents.json_outline import Outline, read_json
from ..documents.reading import Reading
from ..options import Options
from ..tables.sample import Opening, Sample

_LISTS = {"components": "component", "services": "service"}  # at the top, and in one another
_NO_ATTRIBUTES = "bom-ref", *_LISTS
_XML_ATTRIBUTES = "name", "version", "group", "purl", "scope", "description", "author", "publisher"


def recognise(opening: Opening) -> bool:
    from ..documents import xml_stream  # JSON starts sooner without it

    return xml_stream.has_root(opening, b"bom")


def read(run: Run, sample: Sample, options: Options) -> Graph:
    if not sample.text.lstrip().startswith(b"<"):
        return read_json(run, sample, options, "cyclonedx", gather)
    from ..documents import xml_stream

    reading = Reading(run, sample, options, "cyclonedx")
    events = _Events(_Bom(reading))
    xml_stream.parse(reading, xml_stream.Elements(events.start, events.end))
    events.bom.finish()
    return reading.graph()


def gather(outline: Outline) -> None:
    if outline.value("bomFormat") != "CycloneDX":
        raise outline.fault(0, 'this JSON lacks "bomFormat": "CycloneDX"; check the format')
    _check_version(str(outline.value("specVersion") or "1.0"))
    bom = _Bom(outline.reading)
    for name in outline.spans:
        if name in _LISTS:
            for part in outline.items(name):
                bom.add(part, name == "components")
        elif name == "metadata":
            metadata = fields.table({name: outline.value(name)}, name)
            if root := fields.table(metadata, "component"):
                bom.root = bom.add(root, False)
    for entry in outline.items("dependencies"):
        bom.depend(fields.text(entry, "ref"), fields.texts(entry, "dependsOn"))
    bom.finish()


def _check_version(version: str) -> None:
    if not re.fullmatch(r"1\.[0-7]", version):
        raise fields.unknown_version("CycloneDX", version, "1.0 to 1.7", "export one of those")


class _Bom:
    def __init__(self, reading: Reading) -> None:
        self.reading, self.document = reading, reading.is_kind("cyclonedx", "bill of materials")
        self.document.of_arcs.declare("type")
        self.root: str | None = None  # what the bill describes
        self.components: list[str] = []
        self.listed: set[str] = set()  # those that have an entry in `dependencies`
        self.needed: set[str] = set()  # the heads of arcs

    def add(self, outermost: Item, is_component: bool) -> str:
        """Add a component or a service with those nested in it, and return its id."""
        waiting: list[tuple[str | None, Item]] = [(None, outermost)]
        while waiting:
            container, part = waiting.pop()
            id = _id_of(part)
            self.document.add_vertex(id, part, _NO_ATTRIBUTES)
            if container not in (None, id):
                self.document.add_dependency(container, id, "contains")
                self.needed.add(id)
            waiting += [(id, each) for key in _LISTS for each in fields.tables(part, key)][::-1]
        self.components += [_id_of(outermost)] if is_component else []
        return _id_of(outermost)

    def depend(self, tail: str, heads: list[str]) -> None:
        self.listed.add(tail)
        self.document.mention(tail)
        for head in heads:
            self.document.add_dependency(tail, head, "dependsOn")
        self.needed.update(head for head in heads if head != tail)

    def finish(self) -> None:
        self.reading.check_declared("components")
        if self.root is not None and self.root not in self.listed:
            for id in self.components:
                if id not in self.needed and id != self.root:
                    self.document.add_dependency(self.root, id, "contains")
        if not self.document.m:
            self.reading.note("no-arcs", "this SBOM lists no dependencies, so there are no arcs")


def _id_of(part: Item) -> str:
    ref = fields.text(part, "bom-ref", "") or fields.text(part, "purl", "")
    return ref or fields.text(part, "name")


class _Events:
    """Builds each outermost component as JSON would have it. Those of tools and of a pedigree are
    no part of the bill."""

    def __init__(self, bom: _Bom) -> None:
        self.bom = bom
        self.open: list[tuple[int, Item]] = []  # the components, each with its depth
        self.refs: list[str] = []  # of the open `dependency` elements

    def start(self, path: list[str], attributes: dict[str, str]) -> None:
        if len(path) == 1:
            if path != ["bom"]:
                raise InputError(f"this XML is <{path[0][:60]}>, not CycloneDX; check the format")
            for version in re.findall(r"cyclonedx\.org/schema/bom/([\d.]+)'", str(attributes)):
                _check_version(version)
        elif self._is_part(path):
            part: Item = dict(attributes)
            if self.open:
                self.open[-1][1].setdefault(path[-2], []).append(part)
            self.open.append((len(path), part))
        elif path[1] == "dependencies" and path[-1] == "dependency":
            self.refs.append(fields.text(attributes, "ref"))
            self.bom.depend(self.refs[-2:][0], self.refs[-2:][1:])

    def end(self, path: list[str], text: str) -> None:
        depth, part = self.open[-1] if self.open else (-1, {})
        if len(path) == depth + 1 and path[-1] in _XML_ATTRIBUTES:
            part[path[-1]] = text
        elif len(path) == depth:
            self.open.pop()
            if not self.open:
                id = self.bom.add(part, path[1] == "components")
                self.bom.root = id if path[1] == "metadata" else self.bom.root
        elif path[1:2] == ["dependencies"] and path[-1] == "dependency":
            self.refs.pop()

    def _is_part(self, path: list[str]) -> bool:
        outer = self.open[-1][0] if self.open else 1
        is_listed = len(path) == outer + 2 and _LISTS.get(path[-2]) == path[-1]
        return is_listed or path[1:] == ["metadata", "component"]
