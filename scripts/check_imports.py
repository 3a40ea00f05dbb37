"""Check the direction of the package's own imports, those inside functions included.

import-linter holds the direction, by the contracts in pyproject.toml. It reads only Python, so it
gets a copy of the package in which each Cython module is reduced to its imports.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = "reachcli"

_CYTHON_IMPORT = re.compile(r"^( *)(from \S+ )?c?import (\([^)]*\)|.*)", re.MULTILINE)


def as_python(path: Path) -> str:
    text = path.read_text()
    if path.suffix == ".py":
        return text
    return "".join(
        f"{'def _(): ' * bool(indent)}{origin}import {names}\n"
        for indent, origin, names in _CYTHON_IMPORT.findall(text)
    )


def point_one_way(sources: dict[Path, str]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        for path, source in sources.items():
            copy = Path(folder, path).with_suffix(".py")
            copy.parent.mkdir(parents=True, exist_ok=True)
            with copy.open("a") as file:  # a .pxd and its .pyx are one module
                file.write(source)
        linter = Path(sys.executable).with_name("lint-imports")
        command = [linter, "--no-cache", "--no-logo", ROOT / "pyproject.toml"]
        return subprocess.run(command, cwd=folder).returncode == 0


if __name__ == "__main__":
    paths = sorted(p for p in (ROOT / PACKAGE).rglob("*") if p.suffix in (".py", ".pyx", ".pxd"))
    sources = {path.relative_to(ROOT): as_python(path) for path in paths}
    sys.exit(not point_one_way(sources))
