"""`scc`, `set`, `tree` and `sort` against other tools."""

import shutil
import sys
from collections.abc import Sequence
from statistics import geometric_mean, median

import pyarrow.compute
from pyarrow import csv

from .. import charts, families
from ..context import Bench, UnavailableError
from ..graphs import Case
from ..harness import REACH, Measure, measure, require
from ..page import Row, Table, times

JOBS = ("scc", "set")
HEADER = ["Graph", "`scc` (s)", "on one thread", *(f"`{job}` vs SciPy" for job in JOBS)]
HEADER += ["`tree` / `set`", "MB of `scc`, reach / SciPy", "MB of `set`"]
KERNEL = """
import sys, time, reachcli
graph, scc = reachcli.read(sys.argv[1]), reachcli.scc
start = time.perf_counter()
scc(graph)
print(time.perf_counter() - start)
"""
REPEATED = """
import sys, time, reachcli
graph = reachcli.read(sys.argv[1])
for _ in range(7):
    start = time.perf_counter()
    reachcli.reachable(graph, 0)
    print(time.perf_counter() - start)
"""


def check(bench: Bench, job: str, case: Case, peers: Sequence[str]) -> None:
    """Our answer is right, and the peers found as many components or vertices."""

    def count(output: str) -> int:
        style = csv.ReadOptions(autogenerate_column_names=True), csv.ParseOptions(delimiter="\t")
        last = csv.read_csv(bench.scratch / output, *style).columns[-1]
        return pyarrow.compute.count_distinct(last).as_py()

    bench.verify(job, case)
    ours = count(job)
    for peer in peers:
        require(count(f"{peer} {job}") == ours, f"{peer} disagrees on {job} of {case.name}")


def against_scipy(bench: Bench, case: Case) -> tuple[Row, list[float]]:
    """The row, and its ratio for each job."""
    commands = {job: bench.reach(job, case) for job in (*JOBS, "tree")}
    commands |= {f"SciPy {job}": bench.pipeline("SciPy", job, case) for job in JOBS}
    runs = bench.race(commands | {"serial": bench.reach("scc", case, "-j", 1, output="serial")})
    for job in JOBS:
        check(bench, job, case, ["SciPy"])
    bench.verify("tree", case)
    bench.require_same("scc", "serial")
    pairs: list[tuple[Measure, Measure]] = [(runs[job], runs[f"SciPy {job}"]) for job in JOBS]
    ratios = [theirs.seconds / ours.seconds for ours, theirs in pairs]
    return [
        case.name,
        *(f"{runs[name].seconds:.2f}" for name in ("scc", "serial")),
        *map(times, ratios),
        f"{runs['tree'].seconds / runs['set'].seconds:.2f}",
        *(f"{ours.megabytes:.0f} / {theirs.megabytes:.0f}" for ours, theirs in pairs),
    ], ratios


def generated(bench: Bench) -> Table:
    first = families.FIRST + families.ORDERED
    groups = {
        "the first set": bench.cases(first, 4_000_000, "vertices in the first set"),
        "the second set": bench.cases(families.SECOND, 1_000_000, "in the others"),
        "text labels": bench.cases(families.NAMED, 1_000_000, "in the others"),
    }
    rows, ratios = [], {}
    for title, cases in groups.items():
        for case in cases:
            row, ratios[case.name] = against_scipy(bench, case)
            rows.append(row)
        by_job = zip(*(ratios[case.name] for case in cases), strict=True)
        means = (f"**{times(geometric_mean(values))}**" for values in by_job)
        rows.append([f"**geometric mean of {title}**", "", "", *means, "", "", ""])
    bars = dict(zip(JOBS, zip(*ratios.values(), strict=True), strict=True))
    return Table(HEADER, rows, charts.speed(list(ratios), bars, bench.chart_folder / "speed.svg"))


def real(bench: Bench) -> Table:
    def row(case: Case) -> Row:
        matrix = bench.scratch / "graph.mtx"
        measure([*REACH, "convert", case.file, "-q", "-o", matrix])
        return against_scipy(bench, Case(case.name, matrix))[0]

    if not bench.real():
        raise UnavailableError("it needs a folder of real graphs")
    return Table(HEADER, [row(case) for case in bench.real()])


def libraries(bench: Bench) -> Table:
    cases = bench.cases(families.SAMPLE, 500_000)
    peers = bench.peers("SciPy", "graph-tool", "igraph", "NetworKit", "rustworkx")

    def row(job: str, case: Case) -> Row:
        commands = {peer: bench.pipeline(peer, job, case) for peer in peers}
        runs = bench.race(commands | {"reach": bench.reach(job, case)}, repeats=1)
        check(bench, job, case, peers)
        ratios = (runs[peer].seconds / runs["reach"].seconds for peer in peers)
        return [f"`{job}`, {case.name}", *map(times, ratios)]

    rows = [row(job, case) for job in JOBS for case in cases]
    return Table(["Job", *(f"vs {peer}" for peer in peers)], rows)


def duel(name: str, ours: Measure, theirs: Measure) -> Row:
    ratio = theirs.seconds / ours.seconds
    return [name, f"{ours.seconds:.2f}", f"{theirs.seconds:.2f}", times(ratio)]


def kernel(bench: Bench) -> Table:
    def row(case: Case) -> Row:
        ours, theirs = (
            [sys.executable, "-c", KERNEL, case.file],
            bench.pipeline("SciPy", "scc", case),
        )
        return duel(case.name, *bench.race({"a": ours, "b": theirs}, self_timed=True).values())

    rows = [row(case) for case in bench.cases(families.SAMPLE, 1_000_000)]
    return Table(["SCC kernel", "reach (s)", "SciPy (s)", "vs SciPy"], rows)


def repeated(bench: Bench) -> Table:
    """The second search of a shallow graph builds its transpose, which the later ones use."""

    def row(case: Case) -> Row:
        output = measure([sys.executable, "-c", REPEATED, case.file]).output
        first, second, *later = (1000 * float(seconds) for seconds in output.split())
        return [case.name, *(f"{time:.1f}" for time in (first, second, median(later)))]

    rows = [row(case) for case in bench.cases(["rmat", "citation", "grid"], 1_000_000)]
    return Table(["`reachable`, in ms", "first call", "second", "later ones"], rows)


def sort(bench: Bench) -> Table:
    def row(case: Case) -> Row:
        tsort = ["sh", "-c", 'exec tsort "$0" > "$1"', case.file, bench.scratch / "tsort"]
        runs = bench.race({"sort": bench.reach("sort", case), "tsort": tsort})
        for output in runs:
            bench.verify("sort", case, output)
        return duel(case.name, *runs.values())

    if not shutil.which("tsort"):
        raise UnavailableError("tsort is not installed")
    names = "path-numbers", "grid-ordered-numbers", "mesh3d-numbers", "git-names"
    rows = [row(case) for case in bench.cases(names, 500_000)]
    return Table(["`sort`", "reach (s)", "tsort (s)", "vs tsort"], rows)
