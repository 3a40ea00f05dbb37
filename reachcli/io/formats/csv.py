"""CSV: an edge list between commas or semicolons. What we write always has a header."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import Labels, TextLabels
from ..dialect import TAB
from ..files.target import Target
from ..notes import Note
from ..options import Options
from ..printing import printer
from ..printing.blocks import print_rows
from ..printing.columns import Column
from ..printing.table_writer import ARC_COLUMNS, TableWriter
from ..tables.first_row_quoting import csv_header
from ..tables.guess.table import plan_arcs
from ..tables.plan import Plan
from ..tables.sample import Sample
from ._delimited import header_line, named_header, read_table, scan_arcs

if TYPE_CHECKING:
    from ...graph.table import ArcTable

_GUARDED = (
    "cells that a spreadsheet would run as formulas got a leading ', which reach takes off "
    "again; --raw-cells leaves them as they are"
)


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_table(run, sample, options, plan(sample, options))


def plan(sample: Sample, options: Options) -> Plan:
    return plan_arcs(sample, options, "csv", (b",", b";", TAB))


scan = scan_arcs


def open_table(run: Run, target: Target, names: Sequence[str]) -> TableWriter:
    return _CsvWriter(run, target, header_line(_guarded(names, target), b","))


def open_arc_table(run: Run, target: Target, labels: Labels, kept: ArcTable | None) -> TableWriter:
    if kept:
        return _CsvWriter(run, target, named_header(_guarded(kept.names, target), labels, b","))
    if isinstance(labels, TextLabels):
        return _CsvWriter(run, target, csv_header(labels))
    return open_table(run, target, ARC_COLUMNS)


def _guarded(names: Sequence[str], target: Target) -> list[str]:
    starts = () if target.raw_cells else ("=", "+", "-", "@")
    return ["'" * name.startswith(starts) + name for name in names]


class _CsvWriter(TableWriter):
    def __init__(self, run: Run, target: Target, header: bytes) -> None:
        super().__init__(run, target)
        target.write(header)

    def write(self, *columns: Column) -> None:
        joints = [b"", *[b","] * (len(columns) - 1), b"\n"]
        styles, target = [printer.CSV] * len(columns), self.target
        if print_rows(self.run, target.write, columns, styles, joints, guard=not target.raw_cells):
            target.notes = [Note("formulas", None, _GUARDED).about(target.name)]
