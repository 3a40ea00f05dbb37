"""`reach shortcut`: its methods, its budgets and its cost. Hops are those of `--stats`."""

from statistics import median
from typing import Any

import numpy as np

import reachcli
from reachcli.algorithms.hops import sampled_gain
from reachcli.core.run import new_run

from .. import families
from ..context import Bench
from ..graphs import Case
from ..harness import require
from ..page import Row, Table, times

BUDGETS = ("0.01n", "0.25n", "1n", "4n")
BOUNDS = (4, 6, 16, 100)
BOUNDED = ("path", "grid", "streets", "citation", "chains", "mesh3d", "git-names")
METHODS = ("auto", "sample", "sequential", "parallel")
COMPARED = ("path", "grid", "streets", "mesh3d", "git-names")
UPDATES = 20


def per_vertex(stats: dict[str, Any]) -> float:
    return stats["shortcuts"] / stats["vertices"]


def hops_left(stats: dict[str, Any]) -> str:
    return f"{stats['hops_after']:,} ({per_vertex(stats):.2f}n)"


def methods(bench: Bench) -> Table:
    def row(case: Case, method: str) -> Row:
        stats = bench.stats("shortcut", case, "--method", method)
        is_counted = stats["rounds"] is not None  # `auto` reports neither work nor rounds
        return [
            f"{case.name}, {stats['hops_before']:,} hops" if method == "auto" else "",
            *(f"`{method}`", f"{per_vertex(stats):.2f}n", f"{stats['hops_after']:,}"),
            f"{stats['seconds']['compute']:.2f}",
            f"{stats['work'] / stats['arcs']:,.0f}m" if is_counted else "",
            f"{stats['rounds']:,}" if is_counted else "",
        ]

    cases = bench.cases(COMPARED, 250_000)
    bench.note_runs(1)
    rows = [row(case, method) for case in cases for method in METHODS]
    header = ["Graph", "Method", "Shortcuts", "Hops", "Seconds", "Work", "Rounds"]
    return Table(header, rows)


def budgets(bench: Bench) -> Table:
    def row(case: Case) -> Row:
        runs = [bench.stats("shortcut", case, "--budget", budget) for budget in BUDGETS]
        sizes = (f"{runs[0][key]:,}" for key in ("vertices", "hops_before"))
        return [case.name, *sizes, *map(hops_left, runs)]

    cases = bench.cases(families.ALL, 250_000) + bench.real()
    header = ["Graph", "n", "Hops before", *(f"`{budget}`" for budget in BUDGETS)]
    return Table(header, [row(case) for case in cases])


def bounds(bench: Bench) -> Table:
    def cell(case: Case, hops: int) -> str:
        stats = bench.stats("shortcut", case, "--max-hops", hops)
        require(stats["hops_after"] <= hops, f"{case.name} has more than {hops} hops left")
        return f"{per_vertex(stats):.2f}n, {stats['seconds']['compute']:.2f} s"

    cases = bench.cases(BOUNDED, 30_000) + bench.real("curl", "div")
    bench.note_runs(1)
    rows = [[case.name, *(cell(case, hops) for hops in BOUNDS)] for case in cases]
    return Table(["Graph", *(f"K = {hops}" for hops in BOUNDS)], rows)


def command(bench: Bench) -> Table:
    def row(case: Case) -> Row:
        commands = {j: bench.reach("shortcut", case, "-j", j, output=j) for j in ("1", "2")}
        commands["SciPy"] = bench.pipeline("SciPy", "scc", case)
        one, two, scipy = bench.race(commands).values()
        bench.require_same("1", "2")
        stats = bench.stats("shortcut", case)  # apart, since sampling the hops takes time
        return [
            *(case.name, f"{stats['hops_before']:,} → {hops_left(stats)}", f"{two.seconds:.2f}"),
            *(times(two.seconds / scipy.seconds), f"{two.megabytes:.0f}"),
            *(times(two.megabytes / scipy.megabytes), f"{one.seconds / two.seconds:.2f}"),
        ]

    header = ["Graph", "Hops", "Seconds", "Time / SciPy's", "MB", "Memory / SciPy's"]
    rows = [row(case) for case in bench.cases(families.ALL, 1_000_000)]
    return Table([*header, "1 thread / 2"], rows)


def updates(bench: Bench) -> Table:
    """A history grows by 100 commits at a time, and each `--update` starts from the last."""

    def row(case: Case) -> Row:
        whole = reachcli.read(case.file)
        age = np.argsort(reachcli.topological_sort(whole)[::-1])  # parents are older
        tails, heads = (age[ends] for ends in whole.arcs())
        sizes = range(whole.n - min(UPDATES, whole.n // 200) * 100, whole.n + 1, 100)
        graphs = (reachcli.Graph.from_arrays(tails[tails < n], heads[tails < n], n) for n in sizes)
        found, changes = reachcli.shortcuts(graph := next(graphs)), []
        for graph in graphs:
            stats = reachcli.Stats()
            found = reachcli.shortcuts(graph, update=found, stats=stats)
            changes.append(int(stats.details["added"]) + int(stats.details["dropped"]))
        reachcli.verify("shortcut", graph, found, budget="n", exact=True)
        hops = sampled_gain(new_run(None), graph.forward, *found, quick=False)[1]
        return [
            *(case.name, f"{len(changes)}", f"{median(changes):,.0f}", f"{max(changes):,}"),
            f"{hops} ({len(found.tails) / graph.n:.2f}n)",
        ]

    cases = bench.cases(("path", "git"), 50_000) + bench.real("commits")
    header = ["Graph", "Updates", "Rows changed, median", "Most", "Hops at the end"]
    return Table(header, [row(case) for case in cases])
