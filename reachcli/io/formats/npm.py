"""npm's package-lock.json, versions 2 and 3. It lists the folders under node_modules.

A dependency is the nearest folder of that name, as Node looks for it. The types of dependencies,
and which one counts where a package is listed under several, are those of npm's Arborist.
"""

from __future__ import annotations

import re

from ...core.run import Run
from ...graph.graph import Graph
from ..documents import fields
from ..documents.fields import Item
from ..documents.json_outline import Outline, read_json
from ..documents.packages import missing
from ..options import Options
from ..tables.sample import Sample

# A later kind replaces an earlier one.
_KINDS = {
    "peerDependencies": "peer",
    "dependencies": "prod",
    "optionalDependencies": "optional",
    "devDependencies": "dev",
}
_UPDATE = "npm install --package-lock-only"


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_json(run, sample, options, "npm", gather)


def gather(outline: Outline) -> None:
    document, version = (
        outline.reading.is_kind("npm", "lock file"),
        outline.value("lockfileVersion"),
    )
    if str(version) not in ("2", "3"):
        hint = f"run `{_UPDATE} --lockfile-version 3`"
        raise fields.unknown_version("a lock file of npm", version, "2 and 3", hint)
    if not outline.has("packages"):
        raise fields.damaged("`packages` is missing")
    document.of_arcs.declare("type")
    entries, labels, links = dict[str, Item](), dict[str, str](), dict[str, str]()
    for path, entry in outline.entries("packages"):
        if entry.get("link"):
            links[path] = fields.text(entry, "resolved", "")
            continue
        name = fields.text(entry, "name", "") or _name_of(path) or outline.value("name") or "."
        version = fields.text(entry, "version", "")
        entries[path], labels[path] = entry, f"{name}@{version}" if version else str(name)
        attributes = {"name": name, "version": version or None, "license": entry.get("license")}
        document.add_vertex(labels[path], attributes)
    labels |= {path: labels[target] for path, target in links.items() if target in labels}
    workspaces = _workspaces(entries.get("", {}), links)
    for path, entry in entries.items():
        needs = _dependencies(path, entry)
        if not path:
            needs |= workspaces
        folders = _folders(path) if needs else []
        for name, kind in needs.items():
            for folder in folders:
                if head := labels.get(folder + name):
                    document.add_dependency(labels[path], head, kind)
                    break
            else:
                if _must_be_there(path, entry, name, kind):
                    raise missing(labels[path], name, _UPDATE)


def _name_of(path: str) -> str:
    scope, _, name = path.rpartition("/")
    scope = scope.rpartition("/")[2]
    return f"{scope}/{name}" if scope.startswith("@") else name


def _folders(path: str) -> list[str]:
    """Where Node looks, the nearest first. From outside the project it does not look into it."""
    folders = []
    while path:
        if not path.endswith("node_modules"):
            folders.append(path + "/node_modules/")
        if path.endswith(".."):
            return folders
        path = path.rpartition("/")[0]
    return [*folders, "node_modules/"]


def _dependencies(path: str, entry: Item) -> dict[str, str]:
    found: dict[str, str] = {}
    for key, kind in _KINDS.items():
        if key in entry and (kind != "dev" or "node_modules/" not in path):
            found |= dict.fromkeys(fields.table(entry, key), kind)
    if "peerDependenciesMeta" in entry:
        for name, meta in fields.table(entry, "peerDependenciesMeta").items():
            if found.get(name) == "peer" and type(meta) is dict and meta.get("optional"):
                found[name] = "peerOptional"
    return found


def _must_be_there(path: str, entry: Item, name: str, kind: str) -> bool:
    """npm installs nothing for a folder outside the project, and may not list what is bundled."""
    bundled = entry.get("bundleDependencies")
    is_exempt = path.startswith("..") or entry.get("extraneous") or entry.get("optional")
    is_needed = kind == "prod" or (kind == "dev" and not path)
    return is_needed and not is_exempt and not (type(bundled) is list and name in bundled)


def _workspaces(root: Item, links: dict[str, str]) -> dict[str, str]:
    """The root depends on each linked folder that its patterns match."""
    is_nested = type(root.get("workspaces")) is dict
    patterns = fields.texts(
        *(root["workspaces"], "packages") if is_nested else (root, "workspaces")
    )
    members: set[str] = set()
    for pattern in patterns:
        matched = {path for path, target in links.items() if _matches(pattern.lstrip("!"), target)}
        members = members - matched if pattern.startswith("!") else members | matched
    at_top = (path for path in links if path in members and path.startswith("node_modules/"))
    return {path.removeprefix("node_modules/"): "workspace" for path in at_top}


def _matches(pattern: str, path: str) -> bool:
    """Match a path as a shell would, with {a,b} for a choice and ** for any depth."""
    if choice := re.search(r"\{([^{}]*)\}", pattern) if pattern.count("{") < 4 else None:
        before, after = pattern[: choice.start()], pattern[choice.end() :]
        return any(_matches(before + each + after, path) for each in choice[1].split(","))
    from fnmatch import fnmatchcase

    parts, depths = path.split("/"), {0}  # how many parts the pattern so far can match
    for piece in pattern.replace("\\", "/").split("/"):
        if piece == "**":
            depths = set(range(min(depths, default=len(parts) + 1), len(parts) + 1))
        elif piece not in ("", "."):
            depths = {at + 1 for at in depths if at < len(parts) and fnmatchcase(parts[at], piece)}
    return len(parts) in depths
