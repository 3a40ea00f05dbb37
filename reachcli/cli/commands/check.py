"""Hold a graph to rules: forbidden paths, layers, and no cycles.

Examples:
  reach check rules.toml imports.csv --keep line  # with the line of each import
  reach check rules.toml imports.csv -o known.tsv  # accept today's faults ...
  reach check rules.toml imports.csv --baseline known.tsv  # ... and fail only on new ones

RULES is a TOML file. Each rule starts with the line [[rule]] and has a name = "...". With from =
"A" and to = "B", it forbids paths from A to B. With layers = ["top", "bottom"], it forbids paths
that lead upward. With independent = ["A", "B"], it forbids paths between those sets, and with
acyclic = "A" it forbids cycles. The sets are written as for `reach select`. ignore = [["A", "B"]]
excuses the arcs from A to B.

For each fault it prints a line with the name of the rule and a path, and then it exits with 1. On
a terminal it groups the faults by rule, and shows each arc with its --keep columns.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...core import csr
from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import RangeLabels, TextLabels, as_text
from ...graph.values import Values
from ...io.notes import counted
from ...io.printing.columns import Column
from ...select.baseline import COLUMNS, read_baseline
from ...select.check import BrokenRule, broken_rules
from ...select.rules import read_rules
from ...support.records import input_file
from ..answers import Answer, GroupBatch, Groups, Rows
from ..command import command
from ..job import Job


@command(writes="walks", usage="RULES [GRAPH]", keeps=True, shows=False)
def run(
    job: Job,
    rules: str = input_file(),
    baseline: str | None = input_file(
        "An earlier output of this command. Only faults that are not in it are printed and count."
    ),
) -> bool:
    inputs, parsed = job.inputs, read_rules(rules)
    known = {} if baseline is None else read_baseline(baseline)
    for rule in parsed:
        for expression in rule.expressions():
            inputs.chooser.expect(expression)
    graph = inputs.graph()
    broken = broken_rules(job.run, inputs.names(graph), parsed, known)
    job.output.write(_answer(job, graph, broken))
    if job.output.on_terminal and not broken:
        job.report.note(f"{counted(len(parsed), 'rule')} kept")
    return not broken


def _answer(job: Job, graph: Graph, broken: list[BrokenRule]) -> Answer:
    sizes = np.concatenate([np.empty(0, np.int64), *(np.diff(rule.offsets) for rule in broken)])
    vertices = np.concatenate([np.empty(0, np.int32), *(rule.vertices for rule in broken)])
    offsets, names = np.append(0, np.cumsum(sizes)), TextLabels.of([rule.name for rule in broken])
    paths = [len(rule.offsets) - 1 for rule in broken]
    rules = np.repeat(np.arange(len(broken), dtype=np.int32), paths)
    if job.output.picture:
        return Groups(COLUMNS[1:], [GroupBatch(vertices, offsets, graph.labels)])
    if job.output.format != "tsv":
        numbers = Column(labels=RangeLabels(0, len(sizes)), runs=offsets)
        columns = Column(np.repeat(rules, sizes), names), numbers, Column(vertices, graph.labels)
        return Rows(COLUMNS, [columns])
    if job.output.on_terminal:
        lines = (TextLabels.of([*_described(job.run, graph, rule)]) for rule in broken)
        return Rows(["line"], ([Column(labels=text)] for text in lines))
    words = Values.joined([as_text(graph.labels), names], "text")
    members = np.insert(vertices, offsets[:-1], graph.n + rules)
    return Groups(COLUMNS[1:], [GroupBatch(members, offsets + np.arange(len(offsets)), words)])


def _described(run: Run, graph: Graph, rule: BrokenRule) -> Iterator[str]:
    """An arc on each line. The first of a path, which is the one to remove, stands out."""
    yield f"{rule.name}: {counted(len(rule.offsets) - 1, 'path')}"
    cells = _cells(run, graph, rule)
    for first, last in pairwise(rule.offsets.tolist()):
        for index, arc in enumerate(pairwise(rule.vertices[first:last].tolist())):
            ends = " -> ".join(str(graph.labels[end]) for end in arc)
            columns = f"  ({'; '.join(cells[arc])})" if arc in cells else ""
            line = f"{'    ' if index else '  - '}{ends}{columns}"
            yield "".join(each if each.isprintable() else repr(each)[1:-1] for each in line)


def _cells(run: Run, graph: Graph, rule: BrokenRule) -> dict[tuple[int, int], list[str]]:
    """For each arc of the paths, its rows of the input in words."""
    table, found = graph.arc_table, dict[tuple[int, int], list[str]]()
    if not table:
        return found
    lasts = rule.offsets[1:] - 1
    tails, heads = np.delete(rule.vertices, lasts), np.delete(rule.vertices, rule.offsets[:-1])
    arcs = csr.distinct(run, csr.group(run, tails, heads, graph.n))
    tails, heads, rows = table.rows_of(run, graph.forward, csr.tails(run, arcs), arcs.heads)
    columns = [
        (name, cells.at(rows).tolist(), cells.values) for name, cells in table.columns.items()
    ]
    for row, arc in enumerate(zip(tails.tolist(), heads.tolist(), strict=True)):
        if words := [
            f"{k} {values[codes[row]]}" for k, codes, values in columns if codes[row] >= 0
        ]:
            found.setdefault(arc, []).append(", ".join(words))
    return found
