"""Check the direction of the package's own imports, those inside functions and in Cython included.

`reach check` holds them to the rules in imports.toml. Besides that, every module must lie in a
layer of the first rule, and the files and folders of any one folder must form no cycle.
"""

import ast
import csv
import re
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from importlib.util import resolve_name
from pathlib import Path

import reachcli

RULES = Path(__file__).resolve().with_name("imports.toml")
PACKAGE = RULES.parents[1] / "reachcli"

_CYTHON_IMPORT = re.compile(r"^ *(from \S+ )?c?import (\([^)]*\)|.*)", re.MULTILINE)


def statements(path: Path) -> Iterator[tuple[ast.AST, int]]:
    """At least the imports of a file, each with its line."""
    text = path.read_text()
    if path.suffix == ".py":
        yield from ((node, getattr(node, "lineno", 0)) for node in ast.walk(ast.parse(text)))
        return
    for found in _CYTHON_IMPORT.finditer(text):
        [node] = ast.parse(f"{found[1] or ''}import {found[2]}").body
        yield node, text.count("\n", 0, found.start()) + 1


def imported(path: Path) -> Iterator[tuple[str, int]]:
    """The full name of each thing that a file imports, and the line."""
    package = ".".join(path.parent.relative_to(PACKAGE.parent).parts)
    for node, line in statements(path):
        if isinstance(node, ast.Import):
            yield from ((alias.name, line) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            yield from ((f"{origin}.{alias.name}", line) for alias in node.names)


def rows() -> Iterator[tuple[str, str, int | str]]:
    """A .pxd and its .pyx are one vertex."""
    paths = sorted(p for p in PACKAGE.rglob("*") if p.suffix in (".py", ".pyx", ".pxd"))
    label = {path: path.relative_to(PACKAGE).with_suffix("").as_posix() for path in paths}
    by_module = {
        f"{PACKAGE.name}/{each}".removesuffix("/__init__").replace("/", "."): each
        for each in label.values()
    }
    for path in paths:
        yield label[path], "", ""
        for name, line in dict.fromkeys(imported(path)):
            if head := by_module.get(name) or by_module.get(name.rpartition(".")[0]):
                yield label[path], head, line


def other_faults(graph: reachcli.Graph) -> Iterator[str]:
    layers = " or ".join(tomllib.loads(RULES.read_text())["rule"][0]["layers"])
    for label in graph.labels[graph.select(f"not (__init__ or {layers})")]:
        yield f"{label} is in no layer of {RULES.name}"
    for folder in sorted({re.sub("[^/]*$", "", label) for label in graph.labels}):
        inside = graph.within(f"{folder}* and not {folder}__init__")
        children = inside.group(f"^({folder}[^/]+)")
        if len(cycle := reachcli.find_cycle(children)):
            yield f"these import each other: {' -> '.join(children.labels[cycle])}"


if __name__ == "__main__":
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        csv.writer(file).writerows([("source", "target", "line"), *dict.fromkeys(rows())])
        file.flush()
        command = [sys.executable, "-m", "reachcli", "check", RULES, file.name, "--keep", "line"]
        status = subprocess.run(command).returncode
        faults = list(other_faults(reachcli.read(file.name)))
    sys.exit("\n".join(faults) or status)
