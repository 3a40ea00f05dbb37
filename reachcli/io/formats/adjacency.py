"""An adjacency list: a tail in each row, and then all of its heads."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Ids
from ...core.run import Run
from ...graph.graph import Graph
from ..collect import ArcBuffer, Scanned
from ..dialect import BLANKS, ROWS, Dialect
from ..files.source import Source
from ..options import Options
from ..tables.batches import Batches
from ..tables.guess.headers import cell_of
from ..tables.guess.table import settle_separator
from ..tables.plan import Plan
from ..tables.sample import Sample
from ._delimited import cells_of, reviewed_graph, scanned


def read(run: Run, sample: Sample, options: Options) -> Graph:
    planned = plan(sample, options)
    return reviewed_graph(scan(run, sample.source, planned).arcs, planned)


def plan(sample: Sample, options: Options) -> Plan:
    plan = Plan(sample.name, "adjacency", Dialect(ROWS, BLANKS, options.table_comments))
    rows = settle_separator(sample, options, plan)[0]
    options.refuse("adjacency", "columns")
    if options.header and rows:
        plan.start_after(rows[0])
    if rows and all(cell_of(row, 0).endswith(b":") for row in rows):
        plan.note(
            "colon-in-label",
            "the colon after each tail counts as part of its label; remove it if it is not",
        )
    return plan


def scan(run: Run, source: Source, plan: Plan) -> Scanned:
    arcs, batches = ArcBuffer(run, plan.name), Batches(run, source, plan)
    for _ in batches:
        tails, heads = _fan_out(cells_of(batches, arcs))
        arcs.extend(tails, heads, batches.forecast(arcs.count + len(tails)))
    return scanned(batches, arcs)


def _fan_out(cells: Ids) -> tuple[Ids, Ids]:
    """The arcs of whole adjacency rows, each of which ends in -1."""
    ends = np.flatnonzero(cells < 0)
    starts = np.append(0, ends[:-1] + 1)
    starts, ends = starts[starts < ends], ends[starts < ends]
    is_head = cells >= 0
    is_head[starts] = False
    is_head[ends[ends == starts + 1]] = True  # the -1 after a lone tail declares it
    return np.repeat(cells[starts], np.maximum(ends - starts - 1, 1)), cells[is_head]
