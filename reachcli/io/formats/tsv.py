"""Tab-separated rows without a header: the default output. edges.py reads them back."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.arrays import Ids, Offsets
from ...core.run import Run
from ...graph.labels import Labels
from ..dialect import TAB
from ..files.target import Target
from ..printing import printer
from ..printing.blocks import print_rows
from ..printing.columns import Column
from ..printing.table_writer import Preview, TableWriter

if TYPE_CHECKING:
    from ...graph.table import ArcTable


def open_table(run: Run, target: Target, names: Sequence[str]) -> TableWriter:
    return _TsvWriter(run, target)


def open_arc_table(run: Run, target: Target, labels: Labels, kept: ArcTable | None) -> TableWriter:
    names = kept.names if kept and kept.has_header and target.replaces_input else ()
    return _ArcWriter(run, target, labels, names)


class _TsvWriter(TableWriter):
    def write(self, *columns: Column) -> None:
        others = len(columns) - 1
        styles = [printer.TSV if others else printer.RAW] * len(columns)
        print_rows(self.run, self.target.write, columns, styles, [b"", *[b"\t"] * others, b"\n"])

    def write_groups(self, members: Ids, offsets: Offsets, labels: Labels) -> None:
        column = Column(members, labels)
        print_rows(self.run, self.target.write, [column], [printer.TSV], [b"", b"\t"], offsets)


class _ArcWriter(TableWriter):
    def __init__(self, run: Run, target: Target, labels: Labels, names: Sequence[str]) -> None:
        from ._arc_writer import HeldStart  # most results are no graphs

        super().__init__(run, target)
        self._start, self._is_piped = HeldStart(target, labels, TAB, names), target.is_output

    def foresee(self, preview: Preview) -> None:
        self._start.preview = preview

    def write(self, *columns: Column) -> None:
        others = len(columns) - 1
        # Text in kept columns would always call for quotes, which a pipeline does not expect.
        self._start.may_stay_unread = self._is_piped and others > 1
        styles = [printer.TSV_TAIL, *[printer.TSV] * others]
        print_rows(self.run, self._start.write, columns, styles, [b"", *[b"\t"] * others, b"\n"])

    def close(self, *, complete: bool) -> None:
        if complete:
            self._start.let_go()
