"""An SPDX bill of materials: version 2 as JSON or as tags, and version 3 as JSON-LD.

Arcs run from an element to what it needs, contains or was made from. Other relationships, such as
DESCRIBES, give none.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...core.run import Run
from ...graph.graph import Graph
from ..documents import fields
from ..documents.fields import Item
from ..documents.json_outline import Outline, read_json
from ..documents.reading import Reading
from ..options import Options
from ..tables.sample import Opening, Sample
from ..unsupported import other_json

_FORWARD = {
    *("DEPENDS_ON", "CONTAINS", "STATIC_LINK", "DYNAMIC_LINK", "HAS_PREREQUISITE"),
    *("GENERATED_FROM", "dependsOn", "contains", "hasStaticLink", "hasDynamicLink"),
    *("hasPrerequisite", "hasOptionalComponent", "hasOptionalDependency", "hasProvidedDependency"),
}
_BACKWARD = (  # and what ends in these
    *("DEPENDENCY_OF", "CONTAINED_BY", "PREREQUISITE_FOR", "GENERATES", "PACKAGE_OF"),
    *("OPTIONAL_COMPONENT_OF", "generates", "packagedBy"),
)
_NO_ELEMENT = "NONE", "NOASSERTION"
_TAGS = {"PackageName": "name", "PackageVersion": "versionInfo", "FileName": "fileName"}
_SECTIONS = "PackageName", "FileName", "SnippetSPDXID", "LicenseID"


def recognise(opening: Opening) -> bool:
    return bool(re.search(rb"(?m)^SPDXVersion:", opening.data))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    if sample.text.lstrip().startswith(b"{"):
        return read_json(run, sample, options, "spdx", gather)
    reading = Reading(run, sample, options, "spdx")
    with reading.located():
        _gather_tags(reading, _Bill(reading))
    return reading.graph()


def gather(outline: Outline) -> None:
    if outline.starts("sbom", b"{"):
        outline = outline.inner("sbom")
    bill = _Bill(outline.reading)
    if outline.has("@context") and not outline.has("spdxVersion"):
        return _gather_version_3(outline, bill)
    _check_version(str(outline.value("spdxVersion")))
    for package in outline.items("packages"):
        id = fields.text(package, "SPDXID")
        bill.add_package(id, package, package.get("versionInfo"))
        bill.held += [(id, file) for file in fields.texts(package, "hasFiles")]
    for file in outline.items("files"):
        bill.files[fields.text(file, "SPDXID")] = file
    for each in outline.items("relationships"):
        keys = "spdxElementId", "relationshipType", "relatedSpdxElement"
        bill.relate(*(fields.text(each, key) for key in keys))
    return bill.finish()


def _check_version(version: str) -> None:
    if not re.fullmatch(r"SPDX-2\.[0-3](\.\d+)?", version):
        raise fields.unknown_version("SPDX", version, "2.0 to 3.0", "export one of those")


def _gather_version_3(outline: Outline, bill: _Bill) -> None:
    version = re.search(
        r"spdx\.(?:org/rdf|github\.io/spdx-spec)/v?([\d.]+)", str(outline.value("@context"))
    )
    if not version:
        raise other_json(outline.spans, outline.reading.source.name)
    if not version[1].startswith("3.0"):
        raise fields.unknown_version("SPDX", version[1], "2.0 to 3.0", "export one of those")
    for element in outline.items("@graph"):
        kind = fields.text(element, "@type" if "@type" in element else "type")
        key = "@id" if "@id" in element else "spdxId"
        if kind.endswith("Package"):
            id = fields.text(element, key)
            bill.add_package(id, element, element.get("software_packageVersion"))
        elif kind.endswith("File"):
            bill.files[fields.text(element, key)] = element
        elif kind in ("Relationship", "LifecycleScopedRelationship"):
            tail, relation = fields.text(element, "from"), fields.text(element, "relationshipType")
            to = element.get("to")
            for head in [to] if type(to) is str else fields.texts(element, "to"):
                if not head.endswith(("NoneElement", "NoAssertionElement")):
                    bill.relate(tail, relation, head)
    bill.finish()


def _gather_tags(reading: Reading, bill: _Bill) -> None:
    """A file belongs to the package above it."""
    sections: list[tuple[int, Item]] = [(1, {})]
    for tag, value in _tags(reading):
        if tag in _SECTIONS:
            sections.append((reading.document.position, {}))
        if tag == "SPDXVersion":
            _check_version(value)
        if tag != "Relationship":
            sections[-1][1].setdefault(_TAGS.get(tag, tag), value)
        elif len(words := value.split()) == 3:
            bill.later.append(words)
        else:
            raise fields.damaged("a relationship needs two elements and its type between them")
    if "SPDXVersion" not in sections[0][1]:
        raise fields.damaged("`SPDXVersion` is missing")
    package = None
    for reading.document.position, section in sections[1:]:
        if "name" in section:
            package = fields.text(section, "SPDXID")
            bill.add_package(package, section, section.get("versionInfo"))
        elif "fileName" in section:
            bill.files[id := fields.text(section, "SPDXID")] = section
            bill.held += [(package, id)] if package else []
    bill.finish()


def _tags(reading: Reading) -> Iterator[tuple[str, str]]:
    lines = reading.lines()
    for line in lines:
        tag, colon, value = line.strip().partition(":")
        if tag.startswith("#") or not (tag or colon):
            continue
        if not colon or not tag.replace("-", "").isalnum():
            raise fields.damaged("this line is no `Tag: value`")
        parts = [value.strip()]
        while parts[0].startswith("<text>") and "</text>" not in parts[-1]:
            if (more := next(lines, None)) is None:
                raise fields.damaged("the file ends within a <text>")
            parts.append(more)
        yield tag, "\n".join(parts).removeprefix("<text>").removesuffix("</text>")


class _Bill:
    """A file is a vertex only if an arc names it, since a bill may list every file of a disk."""

    def __init__(self, reading: Reading) -> None:
        self.reading, self.document = reading, reading.is_kind("spdx", "bill of materials")
        self.document.of_arcs.declare("type")
        self.files: dict[str, Item] = {}
        self.held: list[tuple[str, str]] = []  # each package with a file of its own
        self.later: list[list[str]] = []  # relationships that came before their packages
        self.ends: set[str] = set()

    def add_package(self, id: str, package: Item, version: object) -> None:
        self.document.add_vertex(id, package | {"version": version}, ("SPDXID", "hasFiles"))

    def relate(self, tail: str, kind: str, head: str) -> None:
        is_backward = kind.endswith(_BACKWARD)
        if (is_backward or kind in _FORWARD) and not {tail, head}.intersection(_NO_ELEMENT):
            self.document.add_dependency(*((head, tail) if is_backward else (tail, head)), kind)
            self.ends.update((tail, head))

    def finish(self) -> None:
        for words in self.later:
            self.relate(*words)
        for package, file in self.held:
            self.relate(package, "CONTAINS", file)
        for id, attributes in self.files.items():
            if id in self.ends:
                self.document.add_vertex(id, attributes, ("SPDXID",))
        if not self.document.m:
            self.reading.note("no-arcs", "this SBOM lists no dependencies, so there are no arcs")
