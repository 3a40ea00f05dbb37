"""What the main commands could gain from more cores than this machine has."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import median

import numpy as np

from ..context import PROGRAMS, Bench, UnavailableError, short
from ..graphs import Case
from ..harness import Command
from ..page import Row, Table, times

CORES = 16
# The command, its options, and the family and size of its graph.
JOBS = (
    ("scc", (), "streets", 4_000_000),
    ("scc", (), "rings", 4_000_000),
    ("sort", (), "grid", 4_000_000),
    ("set", (), "streets", 4_000_000),
    ("tree", (), "streets", 4_000_000),
    ("levels", (), "grid", 4_000_000),
    ("reduce", (), "git", 1_000_000),
    ("count", (), "git", 1_000_000),
    ("query", ("--pairs",), "git", 1_000_000),
    ("shortcut", (), "grid", 1_000_000),
    ("shortcut", ("--method", "parallel"), "grid", 1_000_000),
    ("scc", (), "git-names", 1_000_000),
)
LEFT_OUT = (
    f"projected by Amdahl's law from the CPU times of a run with {CORES} threads, which leaves out "
    "memory bandwidth, uneven shares of the work and waiting for the disk, so real gains are lower"
)


def _built_library(bench: Bench) -> Path:
    if sys.platform != "linux" or not shutil.which("gcc"):
        raise UnavailableError("it needs Linux and GCC's OpenMP")
    library = bench.scratch / "projection.so"
    flags = ["-O2", "-shared", "-fPIC", "-fopenmp", "-ldl"]
    subprocess.run(["gcc", PROGRAMS / "projection.c", "-o", library, *flags], check=True)
    return library


def _seconds(command: Command, library: Path, threads: int) -> tuple[float, float]:
    """(serial, shared). Threads that spin while they wait would count as working, so none may."""
    settings = {"LD_PRELOAD": str(library), "OMP_WAIT_POLICY": "passive"}
    words = [*map(str, command), "-j", str(threads)]
    done = subprocess.run(words, env=os.environ | settings, capture_output=True, check=True)
    serial, shared = map(float, done.stderr.split()[-2:])
    return serial, shared


def _random_pairs(bench: Bench, n: int) -> Path:
    file, most = bench.scratch / "pairs.tsv", bench.scaled(n) // 2  # a family may fall short of n
    np.savetxt(file, np.random.default_rng(0).integers(1, most, (bench.scaled(n), 2)), "%d")
    return file


def projection(bench: Bench) -> Table:
    library = _built_library(bench)

    def row(job: str, options: tuple[str, ...], case: Case, n: int) -> Row:
        given = (*options, _random_pairs(bench, n)) if job == "query" else options
        alone, together = (bench.reach(job, case, *given, output=name) for name in ("one", "many"))
        runs = [
            (sum(_seconds(alone, library, 1)), *_seconds(together, library, CORES))
            for _ in range(bench.repeats)
        ]
        bench.require_same("one", "many")
        one, serial, shared = map(median, zip(*runs, strict=True))
        many, name = serial + shared, " ".join([job, *options])
        figures = f"{one:.2f}", f"{many:.2f}", times(one / many), f"{serial / many:.0%}"
        return [f"`{name}`", f"{case.name} {short(bench.scaled(n))}", *figures]

    bench.notes.append(LEFT_OUT)
    bench.note_runs(bench.repeats)
    rows = [row(job, options, bench.case(name, n), n) for job, options, name, n in bench.some(JOBS)]
    header = ["Command", "Graph", "one core (s)", f"{CORES} cores (s)", "gain", "of it serial"]
    return Table(header, rows)
