"""dbt's manifest.json. Arcs run from a model, a test or an exposure to what it reads."""

from __future__ import annotations

import re

from ...core.run import Run
from ...graph.graph import Graph
from ..documents import fields
from ..documents.json_outline import Outline, read_json
from ..options import Options
from ..tables.sample import Sample

# Macros, docs and what is disabled are no part of dbt's own graph either.
_RESOURCES = (
    *("nodes", "sources", "exposures", "metrics", "semantic_models", "saved_queries"),
    *("unit_tests", "functions"),
)
_ATTRIBUTES = "name", "resource_type", "package_name", "original_file_path", "schema", "version"
_VERSIONS = {f"manifest/v{number}" for number in (*range(1, 13), 20)}  # 20 is Fusion's 12


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_json(run, sample, options, "dbt", gather)


def gather(outline: Outline) -> None:
    document = outline.reading.is_kind("dbt", "manifest")
    metadata = fields.table({"metadata": outline.value("metadata")}, "metadata")
    schema = re.sub(r".*/dbt/|\.json$", "", fields.text(metadata, "dbt_schema_version")[-200:])
    if schema not in _VERSIONS:
        hint = "give target/manifest.json, as `dbt parse` writes it"
        raise fields.unknown_version("a file of dbt", schema, "manifests up to v12", hint)
    parents = {}
    for name in _RESOURCES:
        for id, resource in outline.entries(name):
            document.add_vertex(id, {key: resource.get(key) for key in _ATTRIBUTES})
            parents[id] = fields.texts(fields.table(resource, "depends_on"), "nodes")
    for id, heads in outline.entries("parent_map", list):
        parents[id] = fields.texts({id: heads}, id)
    for tail, heads in parents.items():
        document.mention(tail)
        for head in heads:
            document.add_dependency(tail, head)
