"""What expressions, groups, paths for each source and sums cost beside the plainer commands."""

import numpy as np
import pyarrow as pa
from pyarrow import csv

import reachcli
from reachcli.select.parser import quoted

from ..context import Bench
from ..graphs import Case
from ..harness import REACH, Command, require
from ..page import Row, Table

# For each question, the command to compare it with, and the most times as long that it should take.
TARGETS = {
    "four searches": ("scc", 2.5),
    "`--group`": ("scc", 2.5),
    "`path --each`": ("set --reverse", None),
    "`count --sum`": ("count", 3),
}
SOURCES = 1000
# Counting takes more than linear time on a mesh, so it gets smaller graphs.
COUNTED = 250_000


def costs(bench: Bench) -> Table:
    rows: list[Row] = []
    for case in bench.cases(["layers-names", "git-names", "grid-names", "mesh3d-names"], 1_000_000):
        runs = bench.race(_commands(bench, case) | _counts(bench, bench.case(case.name, COUNTED)))
        _check(bench)
        ratios = [runs[name].seconds / runs[base].seconds for name, (base, _) in TARGETS.items()]
        rows.append([case.name, f"{runs['scc'].seconds:.2f}", *(f"{each:.1f}" for each in ratios)])
    rows.append(["**target**", "", *(f"≤ {most}" if most else "" for _, most in TARGETS.values())])
    bench.notes.append(
        f"whole commands on text labels; `--each` has the {SOURCES:,} nearest sources"
    )
    bench.note_sizes(COUNTED, what="vertices for `count`")
    header = [f"{name} / `{base}`" for name, (base, _) in TARGETS.items()]
    return Table(["Ratio of times", "`scc` (s)", *header], rows)


def _commands(bench: Bench, case: Case) -> dict[str, Command]:
    """The searches start near the two ends of the graph, so each of them covers most of it."""
    graph, scratch = reachcli.read(case.file), bench.scratch
    ids, hops = reachcli.distances(graph, graph.vertex(case.source))
    first, second, last_but_one, last = graph.labels[ids[np.argsort(hops)][[0, 1, -2, -1]]]
    a, b, c, d = map(quoted, (first, second, last_but_one, last))
    expression = f"(from({a}) and to({d})) or (from({b}) and not to({c}))"

    ids, hops = reachcli.distances(graph, graph.vertex(last), reverse=True)
    nearest = graph.labels[ids[np.argsort(hops)[:SOURCES]]]
    (scratch / "sources").write_text("".join(f"{label}\n" for label in nearest))
    each = "--sources-file", scratch / "sources", "-t", last, "--each"
    return {
        "scc": bench.reach("scc", case),
        "four searches": [*REACH, "select", expression, case.file, "-o", scratch / "select"],
        "`--group`": bench.reach("scc", case, "--group", r"^(.*)\.\d+$", output="groups"),
        "set --reverse": [*REACH, "set", case.file, "-s", last, "--reverse", "-o", scratch / "set"],
        "`path --each`": bench.reach("path", case, *each),
    }


def _counts(bench: Bench, case: Case) -> dict[str, Command]:
    labels, table = list(reachcli.read(case.file).labels), bench.scratch / "sizes.csv"
    sizes = np.random.default_rng(0).integers(1, 10**6, len(labels))
    csv.write_csv(pa.table({"name": labels, "size": sizes}), table)
    sums = "--vertices", table, "--sum", "size"
    return {
        "count": bench.reach("count", case),
        "`count --sum`": bench.reach("count", case, *sums, output="sums"),
    }


def _check(bench: Bench) -> None:
    def lines(output: str) -> int:
        return (bench.scratch / output).read_bytes().count(b"\n")

    require(lines("path") == lines("sources"), "a source got no path")
    require(lines("sums") == lines("count") and lines("groups") > 0, "a vertex got no row")
