"""Table 1 of Fineman's paper, measured: five ways to find what a source reaches."""

from time import perf_counter
from typing import NamedTuple

import numpy as np

import reachcli
from reachcli import Graph, Stats

from ..context import Bench, short
from ..graphs import generated
from ..harness import require
from ..page import Row, Table

FAMILIES = ("path", "grid", "streets")
# The exponents of n in the paper's work and span, for sparse graphs and a fixed rho.
EXPONENTS = {
    "bfs": ("1", "1"),
    "squaring": ("2.37", "0"),
    "spencer": ("1", "1"),
    "sample": ("1", "1"),
    "shortcut": ("1", "0.67"),
}
SMALLEST, STEPS = 10_000, (1, 4, 16)
SMALLEST_SQUARED = 625  # so that its largest graph is the smallest of the others
RHOS = (1, 4, 16, 64, 256)


class Cost(NamedTuple):
    work: int
    rounds: int
    seconds: float


def cost(graph: Graph, method: str, rho: int | None = None) -> Cost:
    stats, start = Stats(), perf_counter()
    found = reachcli.reachable(graph, 0, method=method, rho=rho, stats=stats)
    seconds = perf_counter() - start
    require(np.array_equal(found, reachcli.reachable(graph, 0)), f"{method} found another set")
    return Cost(stats.work, stats.rounds, seconds)


def graph_of(family: str, n: int) -> Graph:
    return reachcli.read(generated(family, n).file)


def growth(bench: Bench) -> Table:
    def row(family: str, method: str) -> Row:
        least = bench.scaled(SMALLEST_SQUARED if method == "squaring" else SMALLEST)
        graphs = [graph_of(family, least * step) for step in STEPS]
        work, rounds, seconds = zip(*(cost(g, method) for g in graphs), strict=True)
        sizes = np.log([graph.n for graph in graphs])
        fitted = (np.polyfit(sizes, np.log(counts), 1)[0] for counts in (work, rounds))
        return [
            *(family, f"`{method}`", f"{short(least)} → {short(least * STEPS[-1])}"),
            " → ".join(
                f"{count / graph.m:,.0f}" for count, graph in zip(work, graphs, strict=True)
            ),
            " → ".join(f"{count:,}" for count in rounds),
            " → ".join(f"{1000 * each:,.1f}" for each in seconds),
            *(f"{x:.2f} ({bound})" for x, bound in zip(fitted, EXPONENTS[method], strict=True)),
        ]

    bench.notes.append("three sizes, each four times the last; rho = 64")
    bench.note_runs(1)
    header = ["Graph", "Method", "Vertices", "Work / m", "Rounds", "ms"]
    rows = [row(family, method) for family in bench.some(FAMILIES) for method in EXPONENTS]
    return Table([*header, "Exponent of work", "Of rounds"], rows)


def rho(bench: Bench) -> Table:
    def cell(graph: Graph, method: str, rho: int) -> str:
        found = cost(graph, method, rho)
        return f"{found.rounds:,}; {found.work / graph.m:,.0f}m"

    graphs = {case.name: reachcli.read(case.file) for case in bench.cases(FAMILIES, SMALLEST)}
    rows: list[Row] = [
        [name, f"`{method}`", *(cell(graph, method, value) for value in RHOS)]
        for name, graph in graphs.items()
        for method in ("spencer", "sample")
    ]
    return Table(["Rounds; work", "Method", *(f"rho = {value}" for value in RHOS)], rows)
