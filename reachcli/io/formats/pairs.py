"""The input of tsort: labels in pairs, wherever lines end. `a a` only declares a vertex."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Ids
from ...core.run import Run
from ...graph.graph import Graph
from ...support.errors import InputError
from ..collect import ArcBuffer, Scanned
from ..dialect import BLANKS, ROWS, Dialect
from ..files.source import Source
from ..options import Options
from ..tables.batches import Batches
from ..tables.plan import ScanPlan
from ..tables.sample import Sample
from ._delimited import cells_of, graph_of, scanned


def read(run: Run, sample: Sample, options: Options) -> Graph:
    planned = plan(sample, options)
    return graph_of(scan(run, sample.source, planned).arcs, planned)


def plan(sample: Sample, options: Options) -> ScanPlan:
    options.refuse("pairs", "columns", *["header"] * bool(options.header))
    dialect = Dialect(ROWS, options.delimiter or BLANKS, options.comments or b"", raw=True)
    plan = ScanPlan(sample.name, "pairs", dialect)
    plan.indivisible = "tsort's pairs"
    return plan


def scan(run: Run, source: Source, plan: ScanPlan) -> Scanned:
    arcs, batches = ArcBuffer(run, plan.name), Batches(run, source, plan)
    tokens = odd_line = 0
    for _ in batches:
        cells = cells_of(batches, arcs)
        places = np.flatnonzero(cells >= 0)
        if len(places):  # each cell without a label is a line end
            odd_line = batches.line + int(places[-1]) + 1 - len(places)
        tails, heads = _pair_up(cells[places], arcs, tokens % 2 == 1)
        tokens += len(places)
        arcs.extend(tails, heads, batches.forecast(arcs.count + len(tails)))
    if tokens % 2:
        raise InputError(
            f"the input has an odd number of tokens ({tokens:,}), so the last has no partner; "
            "complete the pair",
            plan.name,
            odd_line,
        )
    arcs.heads[arcs.heads == arcs.tails] = -1
    arcs.headless = True
    return scanned(batches, arcs)


def _pair_up(tokens: Ids, arcs: ArcBuffer, unfinished: bool) -> tuple[Ids, Ids]:
    """A last token without a partner waits as a row without a head."""
    if unfinished and len(tokens):
        arcs.heads[-1], tokens = tokens[0], tokens[1:]
    if len(tokens) % 2:
        tokens = np.append(tokens, np.int32(-1))
    return tokens[::2], tokens[1::2]
