"""uv.lock, with the dependencies of every platform, extra and group."""

from __future__ import annotations

import re

from ...core.run import Run
from ...graph.graph import Graph
from ..documents import fields
from ..documents.fields import Item
from ..documents.packages import Package, TomlLock, add_packages, missing
from ..documents.reading import Reading
from ..options import Options
from ..tables.sample import Opening, Sample

_GROUPS = {
    "optional-dependencies": "optional",
    "dev-dependencies": "dev",
    "dependency-groups": "dev",
}
_START = (
    rb"version = \d+\s+(?:revision = |requires-python = |"
    rb"\[\[package\]\]\s+name = \S+\s+(?:version = \S+\s+)?source = \{)"
)


def recognise(opening: Opening) -> bool:
    return opening.name.endswith("uv.lock") or bool(re.match(_START, opening.data))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading = Reading(run, sample, options, "uv")
    with reading.located():
        _gather(reading, TomlLock(reading))
    return reading.graph()


def _gather(reading: Reading, lock: TomlLock) -> None:
    if (version := str(lock.top.get("version", "none"))) != "1":
        raise fields.unknown_version("a uv.lock", version, "1", "pipe in `uv tree --universal`")
    document = reading.is_kind("uv", "lock file")
    document.of_arcs.declare("type")
    packages = [_package(item) for item in lock.packages()]
    labels, named = add_packages(document, packages), dict[str, list[tuple[Package, str]]]()
    for package, label in zip(packages, labels, strict=True):
        named.setdefault(package.name, []).append((package, label))
    for item, tail in zip(lock.packages(), labels, strict=True):
        lists = [("prod", fields.tables(item, "dependencies"))]
        for key, kind in _GROUPS.items():
            if groups := fields.table(item, key):
                lists += [(kind, fields.tables(groups, group)) for group in groups]
        for kind, dependencies in lists:
            for dependency in dependencies:
                found = named.get(name := fields.text(dependency, "name"), [])
                if len(found) > 1 or "version" in dependency:
                    wanted = _package(dependency)
                    found = [each for each in found if _fits(each[0], wanted)]
                if len(found) != 1:
                    raise missing(tail, name, "uv lock")
                if found[0][1] != tail:  # an extra may only include others
                    document.add_dependency(tail, found[0][1], kind)


def _package(item: Item) -> Package:
    source = " ".join(map(str, fields.table(item, "source").values()))
    return Package(fields.text(item, "name"), fields.text(item, "version", ""), source)


def _fits(package: Package, wanted: Package) -> bool:
    return wanted.version in ("", package.version) and wanted.source in ("", package.source)
