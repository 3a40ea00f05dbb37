"""The graph of projects that `nx graph --file` writes, or that Nx keeps in its cache."""

from __future__ import annotations

from ...core.run import Run
from ...graph.graph import Graph
from ..documents import fields
from ..documents.json_outline import Outline, read_json
from ..options import Options
from ..tables.sample import Sample
from ..unsupported import other_json


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_json(run, sample, options, "nx", gather)


def gather(outline: Outline) -> None:
    graph = outline.inner("graph") if outline.starts("graph", b"{") else outline
    if not (graph.starts("nodes", b"{") and graph.starts("dependencies", b"{")):
        outline.check_the_rest()
        raise other_json(outline.spans, outline.reading.source.name)
    document = outline.reading.is_kind("nx", "projects")
    document.of_arcs.declare("type")
    for id, project in graph.entries("nodes"):
        data = fields.table(project, "data")
        attributes = {key: data.get(key) for key in ("root", "projectType", "tags")}
        document.add_vertex(id, {"name": id, "type": project.get("type"), **attributes})
    for id, dependencies in graph.entries("dependencies", list):
        for each in fields.tables({id: dependencies}, id):
            tail, head = fields.text(each, "source", id), fields.text(each, "target")
            document.add_dependency(tail, head, fields.text(each, "type", "") or None)
