"""What npm, Cargo and uv write for projects of local packages, against their own listings."""

import json
import random
import re
import shutil
import subprocess
import sys

import pytest

import reachcli
from tests.io.reading import arcs_of, graph_of


def needing(tool):
    return pytest.mark.skipif(not shutil.which(tool), reason=f"needs {tool}")


@pytest.fixture
def needs():
    """The dependencies of each package. The root p0 does not reach them all."""
    rng = random.Random(3)
    return {f"p{v}": [f"p{w}" for w in range(v + 1, 9) if rng.random() < 0.3] for v in range(9)}


@pytest.fixture(autouse=True)
def tools_run_without_our_sanitizers(monkeypatch):
    monkeypatch.delenv("LD_PRELOAD", raising=False)


def run(folder, line, *program):
    return subprocess.run(
        [*program, *line.split()], cwd=folder, check=True, capture_output=True
    ).stdout


def put(file, text):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text)


def reached(file):
    graph = graph_of(file.read_bytes(), labels="name")
    return set(graph.labels[reachcli.reachable(graph, graph.vertex("p0"))])


def check(lock, listing, needs):
    """`listing` is the tool's drawn tree of the root."""
    listed = set(re.findall(r"\b(p\d)(?:@| v)", listing.decode()))
    assert reached(lock) == listed and 3 < len(listed) < len(needs)
    arcs = sorted(f"{tail}>{head}" for tail in listed for head in needs[tail])
    assert arcs_of(listing, labels="name") == arcs
    assert set(arcs) <= set(arcs_of(lock.read_bytes(), labels="name"))


@needing("npm")
def test_npm(tmp_path, needs):
    for name, heads in needs.items():
        folder = tmp_path / name.removeprefix("p0")
        links = {head: f"file:{tmp_path / head}" for head in heads}
        package = {"name": name, "version": "1.0.0", "dependencies": links}
        put(folder / "package.json", json.dumps(package))
    run(tmp_path, "npm install --offline --no-audit")
    check(tmp_path / "package-lock.json", run(tmp_path, "npm ls --all"), needs)


@needing("cargo")
def test_cargo(tmp_path, needs):
    put(tmp_path / "Cargo.toml", f"[workspace]\nmembers = {json.dumps([*needs])}\n")
    for name, heads in needs.items():
        lines = ["[package]", f'name = "{name}"', 'version = "1.0.0"', "[dependencies]"]
        lines += [f'{head} = {{ path = "../{head}" }}' for head in heads]
        put(tmp_path / name / "Cargo.toml", "\n".join(lines))
        put(tmp_path / name / "src/lib.rs", "")
    check(tmp_path / "Cargo.lock", run(tmp_path, "cargo tree --offline -p p0"), needs)
    metadata = run(tmp_path, "cargo metadata --offline --format-version 1")
    assert arcs_of(metadata) == arcs_of((tmp_path / "Cargo.lock").read_bytes())


def test_uv(tmp_path, needs):
    sources = "".join(f"{name} = {{ workspace = true }}\n" for name in needs)
    workspace = f'[tool.uv.workspace]\nmembers = ["p*"]\n[tool.uv.sources]\n{sources}'
    put(tmp_path / "pyproject.toml", workspace)
    for name, heads in needs.items():
        project = f'[project]\nname = "{name}"\nversion = "1.0"\ndependencies = {json.dumps(heads)}'
        put(tmp_path / name / "pyproject.toml", project)
    listing = run(tmp_path, "uv tree --offline --no-cache --package p0", sys.executable, "-m")
    check(tmp_path / "uv.lock", listing, needs)
