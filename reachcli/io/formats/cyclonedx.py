"""A CycloneDX bill of materials, as JSON. Arcs run from each `ref` to what it `dependsOn`."""

from __future__ import annotations

from ...core.run import Run
from ...graph.graph import Graph
from ..documents.json_outline import Objects, Outline, read_json
from ..options import Options
from ..tables.sample import Sample

_PARTS = "components", "services"  # the arrays that hold vertices, at the top and in one another


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_json(run, sample, options, "cyclonedx", gather)


def gather(outline: Outline) -> None:
    reading = outline.reading
    if outline.value("bomFormat") != "CycloneDX":
        raise outline.fault(0, 'this JSON lacks "bomFormat": "CycloneDX"; check the format')
    reading.origin.format = "cyclonedx"
    reading.document.passed_over.add("bill of materials")
    for name, (start, _) in outline.spans.items():
        if name in _PARTS:
            for parts in outline.objects(name):
                _add_parts(parts)
        elif name == "metadata":
            metadata = Objects(outline, start, [outline.value(name) or {}], [0], name)
            _add_parts(metadata.of([(0, metadata.items[0].get("component") or {})]))
    for entries in outline.objects("dependencies"):
        _add_dependencies(entries)
    reading.note_undeclared("components")
    if not reading.document.m:
        reading.note("no-arcs", "this SBOM lists no dependencies, so the graph has no arcs")


def _add_parts(parts: Objects) -> None:
    """With those nested in them, in the file's order."""
    found, waiting = [], list(enumerate(parts.items))[::-1]
    while waiting:
        index, part = waiting.pop()
        if not isinstance(part, dict):
            raise parts.fault(index, "a part of this is not an object; make it one")
        if part.get("bom-ref"):
            found.append((index, part))
        inner = [each for key in _PARTS for each in parts.array(index, part, key)]
        waiting += [(index, each) for each in reversed(inner)]
    parts, document = parts.of(found), parts.outline.reading.document
    rows = document.add_vertices(parts.labels("bom-ref"))
    parts.fill(document.of_vertices, rows, but={"bom-ref", *_PARTS})


def _add_dependencies(entries: Objects) -> None:
    document, tails = entries.outline.reading.document, entries.labels("ref")
    pairs = [
        (index, {"dependsOn": head})
        for index, entry in enumerate(entries.items)
        for head in entries.array(index, entry, "dependsOn")
    ]
    document.add_vertices(tails, declare=False)
    document.add_arcs([tails[index] for index, _ in pairs], entries.of(pairs).labels("dependsOn"))
