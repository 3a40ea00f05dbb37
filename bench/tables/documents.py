"""Reading graph documents, against the tools that people read them with."""

import json
import random
import shutil
from pathlib import Path

from ..context import Bench, UnavailableError
from ..harness import REACH, Command, measure, require
from ..page import Row, Table, times
from .files import ours

FORMATS = {"DOT": "dot", "GraphML": "graphml", "Node-link JSON": "json"}
ARCS = 1_000_000
PACKAGES = 5_000


def document(bench: Bench, family: str, arcs: int, suffix: str) -> Path:
    """A grid has two arcs for each vertex."""
    file = bench.scratch / f"{arcs}.{suffix}"
    measure([*REACH, "convert", bench.case(family, arcs // 2).file, "-q", "-o", file])
    return file


def reading(bench: Bench) -> Table:
    def peer(file: Path) -> tuple[str, Command]:
        if file.suffix != ".dot":
            return "NetworkX", bench.peer("NetworkX", "files", 1, file)
        if not shutil.which("gc"):
            raise UnavailableError("Graphviz is not installed")
        return "gc", ["gc", "-n", file]

    def row(title: str, suffix: str) -> Row:
        file = document(bench, "grid-names", ARCS, suffix)
        name, command = peer(file)
        mine, theirs = bench.race({"reach": ours(2, file), name: command}, repeats=1).values()
        require(mine.output.split()[1] in theirs.output.split(), f"the readers disagree on {file}")
        return [
            *(title, f"{file.stat().st_size / 1e6:.0f}", f"{mine.seconds:.2f}"),
            f"{times(theirs.seconds / mine.seconds)} {name}",
            f"{mine.megabytes:.0f} / {theirs.megabytes:.0f}",
        ]

    bench.note_sizes(ARCS, what="arcs")
    header = ["Format", "MB", "Seconds", "vs", "Peak MB, reach / peer"]
    return Table(header, [row(*format) for format in FORMATS.items()])


def growth(bench: Bench) -> Table:
    def row(title: str, suffix: str) -> Row:
        files = [document(bench, "grid-numbers", arcs, suffix) for arcs in (ARCS, 10 * ARCS)]
        commands = {file.name: ours(2, file) for file in files}
        small, large = bench.race(commands, repeats=1, self_timed=True).values()
        for file in files:
            file.unlink()
        return [
            title,
            f"{small.seconds:.2f} → {large.seconds:.2f}",
            times(large.seconds / small.seconds),
            f"{small.megabytes:.0f} → {large.megabytes:.0f}",
        ]

    bench.note_sizes(ARCS, 10 * ARCS, what="arcs")
    header = ["Format", "Seconds", "Growth", "Peak MB"]
    return Table(header, [row(*format) for format in FORMATS.items()])


def lock_files(bench: Bench) -> Table:
    """From a lock file to a path, against the same command on a file of one arc."""

    def path(file: Path) -> Command:
        labels = ["--labels", "name"] if file.suffix != ".tsv" else []
        return [*REACH, "path", file, *labels, "-s", "package-0", "-t", "package-1"]

    def row(name: str) -> Row:
        files = [bench.scratch / f"{size}-{name}" for size in ("small", "large")]
        for file, count in zip(files, (PACKAGES, 10 * PACKAGES), strict=True):
            file.write_text(LOCK_FILES[name](_dependencies(bench.scaled(count))))
        start, small, large = bench.race({each.name: path(each) for each in (arc, *files)}).values()
        require(start.output == small.output == large.output, f"{name} gives another path")
        return [
            *(name, f"{files[0].stat().st_size / 1e6:.1f}", f"{small.seconds:.2f}"),
            *(times(small.seconds / start.seconds), times(large.seconds / small.seconds)),
        ]

    arc = bench.scratch / "arc.tsv"
    arc.write_text("package-0\tpackage-1\n")
    bench.note_sizes(PACKAGES, 10 * PACKAGES, what="packages")
    header = ["File", "MB", "Seconds", "Over start-up", "Ten times the packages"]
    return Table(header, [row(name) for name in LOCK_FILES])


def _dependencies(count: int) -> dict[str, list[str]]:
    """A package needs the next one and about two later ones, since real ones need two or three."""
    rng = random.Random(0)
    needs = {v: {v + 1, *(rng.randrange(v, count) + 1 for _ in range(v % 5))} for v in range(count)}
    return {f"package-{v}": [f"package-{w}" for w in sorted(needs[v]) if w < count] for v in needs}


def _npm(needs: dict[str, list[str]]) -> str:
    packages = {
        f"node_modules/{name}": {
            "version": "1.0.0",
            "resolved": f"https://registry.example.org/{name}/-/{name}-1.0.0.tgz",
            "integrity": "sha512-" + 88 * "A",
            "license": "MIT",
            "dependencies": dict.fromkeys(heads, "^1.0.0"),
            "engines": {"node": ">=18"},
        }
        for name, heads in needs.items()
    }
    return json.dumps({"lockfileVersion": 3, "packages": packages}, indent=2)


def _cargo(needs: dict[str, list[str]]) -> str:
    lines = ["version = 4"]
    for name, heads in needs.items():
        lines += ["", "[[package]]", f'name = "{name}"', 'version = "1.0.0"']
        lines += ['source = "registry+https://example.org/index"', f'checksum = "{64 * "a"}"']
        lines += ["dependencies = [", *(f' "{head}",' for head in heads), "]"]
    return "\n".join(lines)


def _uv(needs: dict[str, list[str]]) -> str:
    """With three wheels for each package."""
    lines = ["version = 1", 'requires-python = ">=3.11"']
    for name, heads in needs.items():
        url = f"https://files.example.org/{64 * 'a'}/{name}-1.0.0"
        file = f'{{ url = "{url}", hash = "sha256:{64 * "a"}", size = 12345 }}'
        lines += ["", "[[package]]", f'name = "{name}"', 'version = "1.0.0"']
        lines += ['source = { registry = "https://example.org/simple" }']
        lines += ["dependencies = [", *(f'    {{ name = "{head}" }},' for head in heads), "]"]
        lines += [f"sdist = {file}", "wheels = [", *3 * [f"    {file},"], "]"]
    return "\n".join(lines)


LOCK_FILES = {"package-lock.json": _npm, "Cargo.lock": _cargo, "uv.lock": _uv}
