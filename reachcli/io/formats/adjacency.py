"""An adjacency list: a tail in each row, and then all of its heads."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Ids
from ...core.run import Run
from ...graph.graph import Graph
from ...support.errors import InputError, spelled
from ..collect import ArcBuffer, Scanned
from ..dialect import ROWS
from ..files.source import Source
from ..options import Options
from ..tables.batches import Batches
from ..tables.guess.body import cell_of
from ..tables.guess.decision import decide
from ..tables.plan import ScanPlan
from ..tables.sample import Sample
from ._delimited import cells_of, graph_of, scanned


def read(run: Run, sample: Sample, options: Options) -> Graph:
    planned = plan(sample, options)
    return graph_of(scan(run, sample.source, planned).arcs, planned)


def plan(sample: Sample, options: Options) -> ScanPlan:
    options.refuse("adjacency", "columns")
    plan, rows = decide(sample, options, ROWS)
    plan.format = "adjacency"
    if plan.dialect.guessed and rows and all(cell_of(row.cells, 0).endswith(b":") for row in rows):
        raise InputError(
            f"each tail ends in a colon; pass {spelled('format', 'make')} if that only sets off "
            f"the heads, or {spelled('delimiter', 'space')} if it is a part of the labels",
            plan.name,
            rows[0].line + 1,
        )
    return plan


def scan(run: Run, source: Source, plan: ScanPlan) -> Scanned:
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
