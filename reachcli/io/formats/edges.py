"""An edge list: a tail and a head in each row, with any separator. tsv.py writes one."""

from __future__ import annotations

from ...core.run import Run
from ...graph.graph import Graph
from ..options import Options
from ..tables.arcs import plan_arcs
from ..tables.plan import ScanPlan
from ..tables.sample import Sample
from ._delimited import read_table, scan_arcs


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_table(run, sample.source, plan(sample, options))


def plan(sample: Sample, options: Options) -> ScanPlan:
    plan = plan_arcs(sample, options)
    if plan.dialect.delimiter in b",;":
        plan.format = "csv"
    return plan


scan = scan_arcs
