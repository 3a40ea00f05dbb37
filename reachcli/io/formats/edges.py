"""An edge list: a tail and a head in each row, with any separator. tsv.py writes one."""

from __future__ import annotations

from ...core.run import Run
from ...graph.graph import Graph
from ..dialect import ARCS, TAB, Dialect
from ..options import Options
from ..tables.first_row_quoting import has_quoted_first_label
from ..tables.guess.table import plan_arcs
from ..tables.plan import Plan
from ..tables.sample import Sample
from ._delimited import read_table, scan_arcs


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_table(run, sample, options, plan(sample, options))


def plan(sample: Sample, options: Options) -> Plan:
    sample.reach_table(options.table_comments)
    if has_quoted_first_label(sample, options) and not options.wanted and not options.null:
        plan = Plan(sample.name, "edges", Dialect(ARCS, TAB, options.table_comments))
        plan.guesses["separator"] = plan.dialect.separator_name
        return plan
    if has_quoted_first_label(sample, options):
        options = options.but(header=False, delimiter=TAB)
    plan = plan_arcs(sample, options, "edges")
    if plan.dialect.delimiter in b",;":
        plan.format = "csv"
    return plan


scan = scan_arcs
