"""The JSON of dependency-cruiser. Arcs run from a module to each that it imports."""

from __future__ import annotations

from ...core.run import Run
from ...graph.graph import Graph
from ..documents import fields
from ..documents.json_outline import Outline, read_json
from ..options import Options
from ..tables.sample import Sample


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_json(run, sample, options, "depcruise", gather)


def gather(outline: Outline) -> None:
    document = outline.reading.is_kind("depcruise", "report")
    if not outline.has("modules"):
        raise fields.damaged("`modules` is missing")
    document.of_arcs.declare("type")
    imports = []
    for module in outline.items("modules"):
        tail = fields.text(module, "source")
        document.add_vertex(tail, module, ("source", "dependencies", "dependents"))
        for each in fields.tables(module, "dependencies"):
            kinds = fields.texts(each, "dependencyTypes")
            # The list says where a module is, and also by which alias and statement it is named.
            where = next((kind for kind in kinds if not kind.startswith("aliased")), None)
            attributes = {"type": where, "typeOnly": "type-only" in kinds} | each
            imports.append((tail, fields.text(each, "resolved"), attributes))
    for tail, head, attributes in imports:
        document.add_arc(tail, head, attributes, ("resolved",))
