"""Measure tables and print them. Those of docs/measurements.md are written into that page too."""

import argparse
import os
import shutil
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

from . import page
from .context import Bench, UnavailableError

# (the share of the full size, the runs behind a median, one graph in how many)
SIZES = {"full": (1, 3, 1), "quick": (1 / 20, 1, 2), "tiny": (1 / 1000, 1, 100)}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument(
        "tables", nargs="*", help="such as speed.sort, or speed for all of those, or all"
    )
    parser.add_argument("--size", choices=SIZES, default="full")
    parser.add_argument("--repeats", type=int, help="the runs behind a median")
    parser.add_argument("--graphs", type=Path, help="a folder of real graphs")
    parser.add_argument("--out", type=Path, help="a folder for a copy of the page and its charts")
    parser.add_argument("--python", action="append", default=[], help="one that may have peers")
    options = parser.parse_args()
    try:
        names = page.chosen(page.PAGE.read_text(), options.tables)
    except LookupError as error:
        parser.error(str(error))
    folder = options.out or page.PAGE.parent
    target = folder / page.PAGE.name
    if not target.exists():
        shutil.copytree(page.PAGE.parent, folder, dirs_exist_ok=True)
    scale, repeats, stride = SIZES[options.size]
    repeats, pythons = options.repeats or repeats, (*options.python, sys.executable)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or a peer may be compiled in each timed run

    for name in names:
        module, function = name.split(".")
        start = time.perf_counter()
        print(f"{name} ...", flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(scale, repeats, stride, options.graphs, pythons, Path(scratch), folder)
            try:
                table = getattr(import_module(f"bench.tables.{module}"), function)(bench)
            except UnavailableError as reason:
                print(f"is left as it was: {reason}\n")
                continue
        text = page.markdown(table, bench.caption())
        if name in page.shown(target.read_text()):
            target.write_text(page.replaced(target.read_text(), name, text))
        print(f"\n{text}\n\ntook {time.perf_counter() - start:.0f} s\n")


if __name__ == "__main__":
    main()
