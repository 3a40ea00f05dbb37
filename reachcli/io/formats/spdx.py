"""An SPDX 2 bill of materials, as JSON. Arcs run from an element to what it needs or contains."""

from __future__ import annotations

from ...core.run import Run
from ...graph.graph import Graph
from ..documents.json_outline import Objects, Outline, read_json
from ..options import Options
from ..tables.sample import Sample

_FORWARD = b"DEPENDS_ON", b"CONTAINS", b"STATIC_LINK", b"DYNAMIC_LINK", b"HAS_PREREQUISITE"
_BACKWARD = b"DEPENDENCY_OF", b"CONTAINED_BY", b"PREREQUISITE_FOR"  # and what ends in these
_NO_ELEMENT = b"NONE", b"NOASSERTION"


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_json(run, sample, options, "spdx", gather)


def gather(outline: Outline) -> None:
    reading, document = outline.reading, outline.reading.document
    if not str(outline.value("spdxVersion")).startswith("SPDX-2"):
        raise outline.fault(0, "this JSON has no `spdxVersion` of 2.x; export it as SPDX 2")
    reading.origin.format = "spdx"
    document.passed_over.add("bill of materials")
    document.of_arcs.keeps(b"type")
    for packages in outline.objects("packages"):
        rows = document.add_vertices(packages.labels("SPDXID"))
        packages.fill(document.of_vertices, rows, but={"SPDXID"})
    for relationships in outline.objects("relationships"):
        _add_arcs(relationships)
    if not document.m:
        reading.note("no-arcs", "this SBOM lists no dependencies, so the graph has no arcs")


def _add_arcs(relationships: Objects) -> None:
    keys = "spdxElementId", "relatedSpdxElement", "relationshipType"
    tails, heads = [], []
    types: list[bytes | None] = []
    for tail, head, kind in zip(*map(relationships.labels, keys), strict=True):
        backward = kind.endswith(_BACKWARD)
        if (backward or kind in _FORWARD) and tail not in _NO_ELEMENT and head not in _NO_ELEMENT:
            tails.append(head if backward else tail)
            heads.append(tail if backward else head)
            types.append(kind)
    document = relationships.outline.reading.document
    document.of_arcs.fill(b"type", document.add_arcs(tails, heads), types)
