"""CSV: an edge list between commas or semicolons. What we write always has a header."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import Labels
from ...support.errors import spelled
from ..dialect import TAB
from ..files.target import Target
from ..notes import Note
from ..options import Options
from ..printing import printer
from ..printing.blocks import print_rows
from ..printing.columns import Column
from ..printing.table_writer import ARC_COLUMNS, Preview, TableWriter
from ..tables.arcs import plan_arcs
from ..tables.plan import ScanPlan
from ..tables.sample import Sample
from ._arc_writer import HeldStart, header_line
from ._delimited import read_table, scan_arcs

if TYPE_CHECKING:
    from ...graph.table import ArcTable


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_table(run, sample.source, plan(sample, options))


def plan(sample: Sample, options: Options) -> ScanPlan:
    plan = plan_arcs(sample, options, (TAB, b";", b","))
    plan.format = "csv"
    return plan


scan = scan_arcs


def open_table(run: Run, target: Target, names: Sequence[str]) -> TableWriter:
    target.write(header_line(_guarded(names, target), b","))
    return _CsvWriter(run, target)


def open_arc_table(run: Run, target: Target, labels: Labels, kept: ArcTable | None) -> TableWriter:
    names = _guarded(kept.names if kept else ARC_COLUMNS, target)
    return _CsvWriter(run, target, HeldStart(target, labels, b",", names))


def _guarded(names: Sequence[str], target: Target) -> list[str]:
    starts = () if target.raw_cells else ("=", "+", "-", "@")
    return ["'" * name.startswith(starts) + name for name in names]


class _CsvWriter(TableWriter):
    def __init__(self, run: Run, target: Target, start: HeldStart | None = None) -> None:
        super().__init__(run, target)
        self._start = start

    def foresee(self, preview: Preview) -> None:
        if self._start:
            self._start.preview = preview

    def close(self, *, complete: bool) -> None:
        if complete and self._start:
            self._start.let_go()

    def write(self, *columns: Column) -> None:
        joints = [b"", *[b","] * (len(columns) - 1), b"\n"]
        styles, target = [printer.CSV] * len(columns), self.target
        write = (self._start or target).write
        if print_rows(self.run, write, columns, styles, joints, guard=not target.raw_cells):
            guarded = (
                "cells that a spreadsheet would run as formulas got a leading ', which reach takes "
                f"off again; {spelled('raw_cells', True)} leaves them as they are"
            )
            target.notes = [Note("formulas", None, guarded).about(target.name)]
