"""Fineman's algorithms: their time and rounds, what a second thread gives, and how they grow."""

from statistics import median

import numpy as np

import reachcli
from reachcli import Graph, Stats
from reachcli.algorithms.shortcuts.fineman import schudy
from reachcli.core.run import Run

from .. import families
from ..context import Bench
from ..graphs import Case
from ..harness import measure
from ..page import Row, Table, times

SIZES = SMALL, MEDIUM, LARGE = 100_000, 250_000, 1_000_000
METHODS = (("set", "shortcut"), ("tree", "shortcut"), ("scc", "pivot"), ("scc", "schudy"))
PARALLEL = ("--method", "parallel")


def shaped(shape: str, n: int) -> Graph:
    ids = np.random.default_rng(0).permutation(n)
    ids = np.r_[0, ids[ids != 0]]
    tails, heads = {
        "path": (ids[:-1], ids[1:]),
        "ring": (ids, np.roll(ids, -1)),
        "star": (0 * ids[1:], ids[1:]),
        "isolated": (ids[:0], ids[:0]),
        "2-cycles": (ids, ids[np.arange(n) ^ 1]),
    }[shape]
    return Graph.from_arrays(tails, heads, n)


def counted(graph: Graph, job: str, method: str) -> Stats:
    function, *source = {
        "set": (reachcli.reachable, 0),
        "tree": (reachcli.spanning_tree, 0),
        "scc": (reachcli.scc,),
        "shortcut": (reachcli.shortcuts,),
    }[job]
    function(graph, *source, method=method, stats=(stats := Stats()))
    return stats


def time(bench: Bench) -> Table:
    def ratio(job: str, method: str, case: Case) -> str:
        commands = {m: bench.reach(job, case, "--method", m, output=m) for m in (method, "auto")}
        paper, auto = bench.race(commands, repeats=1).values()
        bench.verify(job, case, method)
        return times(paper.seconds / auto.seconds)

    cases = bench.cases(["path", "rmat", "git-names"], MEDIUM)
    rows = [[f"`{j} --method {m}`", *(ratio(j, m, case) for case in cases)] for j, m in METHODS]
    return Table(["Time against `auto`", *(case.name for case in cases)], rows)


def rounds(bench: Bench) -> Table:
    def row(name: str, graph: Graph) -> Row:
        bare = Run()
        schudy.components(bare, graph.forward, shortcuts=False)
        counts = [*(counted(graph, *call) for call in calls), bare]
        return [name, *(f"{count.rounds:,}" for count in counts)]

    calls = (("set", "bfs"), *METHODS)
    bench.note_sizes(MEDIUM)
    header = ["Graph", *(f"`{job}` {method}" for job, method in calls), "schudy without shortcuts"]
    graphs = {shape: shaped(shape, bench.scaled(MEDIUM)) for shape in ("path", "ring")}
    # Shallower graphs, on which the paper's search takes more rounds than a breadth-first one.
    graphs |= {case.name: reachcli.read(case.file) for case in bench.cases(["grid", "git"], MEDIUM)}
    return Table(header, [row(name, graph) for name, graph in graphs.items()])


def threads(bench: Bench) -> Table:
    def row(case: Case) -> Row:
        runs = [
            bench.stats("shortcut", case, *PARALLEL, "-j", j, output=j)["seconds"]["compute"]
            for j in ("1", "2") * bench.repeats
        ]
        bench.require_same("1", "2")
        one, two = median(runs[::2]), median(runs[1::2])
        return [case.name, f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}"]

    cases = bench.cases(families.SAMPLE, LARGE)
    bench.note_runs(bench.repeats)
    return Table(["Graph", "1 thread (s)", "2 threads (s)", "Speed-up"], list(map(row, cases)))


def growth(bench: Bench) -> Table:
    def cells(case: Case) -> list[str]:
        stats = bench.stats("shortcut", case, *PARALLEL)
        peak = measure(bench.reach("shortcut", case, *PARALLEL, "-j", 1)).megabytes
        work = stats["work"] / (stats["vertices"] + stats["arcs"])
        return [f"{stats['rounds']:,}", f"{work:.0f}", f"{peak:,.0f}"]

    def row(name: str) -> Row:
        by_size = (cells(bench.case(name, n)) for n in SIZES)
        return [name, *map(" → ".join, zip(*by_size, strict=True))]

    bench.note_sizes(*SIZES)
    rows = [row(name) for name in bench.some(families.SAMPLE)]
    return Table(["Graph", "Rounds", "Work / (n + m)", "Peak MB"], rows)


def extremes(bench: Bench) -> Table:
    def row(shape: str) -> Row:
        graphs = [shaped(shape, bench.scaled(n)) for n in (SMALL, LARGE)]
        shares = ([counted(g, *call).work / (g.n + g.m) for g in graphs] for call in calls)
        return [shape, *(f"{small:.1f} → {large:.1f}" for small, large in shares)]

    calls = (("shortcut", "parallel"), ("shortcut", "sequential"), *METHODS[1:])
    bench.note_sizes(SMALL, LARGE)
    rows = [row(shape) for shape in bench.some(["path", "ring", "star", "isolated", "2-cycles"])]
    return Table(["Graph", *(f"`{job}` {method}" for job, method in calls)], rows)
