"""Tab-separated rows without a header: the default output. edges.py reads them back."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.arrays import Ids, Offsets
from ...core.run import Run
from ...graph.labels import Labels, TextLabels
from ...support.errors import ReachError
from ..detect import detect
from ..dialect import ARCS, TAB, Dialect
from ..files.compression import compression_of
from ..files.source import Source
from ..files.target import Target
from ..options import Options
from ..printing import printer
from ..printing.blocks import print_rows
from ..printing.columns import Column
from ..printing.table_writer import TableWriter
from ..tables.first_row_quoting import quote_first_label
from ..tables.guess.headers import tops_text
from ..tables.sample import SAMPLE_BYTES, SAMPLE_ROWS
from ..tables.scan import split
from ._delimited import named_header

if TYPE_CHECKING:
    from ...graph.table import ArcTable


def open_table(run: Run, target: Target, names: Sequence[str]) -> TableWriter:
    return _TsvWriter(run, target)


def open_arc_table(run: Run, target: Target, labels: Labels, kept: ArcTable | None) -> TableWriter:
    if kept and kept.has_header and target.replaces_input:
        target.write(named_header(kept.names, labels, TAB))
        return _TextArcWriter(run, target, below_header=True)
    return (_TextArcWriter if isinstance(labels, TextLabels) else _TsvWriter)(run, target)


class _TsvWriter(TableWriter):
    def write(self, *columns: Column) -> None:
        others = len(columns) - 1
        styles = [printer.TSV if others else printer.RAW] * len(columns)
        print_rows(self.run, self.target.write, columns, styles, [b"", *[b"\t"] * others, b"\n"])

    def write_groups(self, members: Ids, offsets: Offsets, labels: Labels) -> None:
        column = Column(members, labels)
        print_rows(self.run, self.target.write, [column], [printer.TSV], [b"", b"\t"], offsets)


class _TextArcWriter(TableWriter):
    """Arcs between text labels, which must not read back as comments, a header or another format.

    The reader decides by a sample from the start, so that much is held back and tried on it.
    """

    def __init__(self, run: Run, target: Target, below_header: bool = False) -> None:
        super().__init__(run, target)
        self._start = None if below_header else bytearray()
        self._width = 2

    def write(self, *columns: Column) -> None:
        self._width, others = len(columns), len(columns) - 1
        styles = [printer.TSV_TAIL, *[printer.TSV] * others]
        print_rows(self.run, self._take, columns, styles, [b"", *[b"\t"] * others, b"\n"])

    def close(self, *, complete: bool) -> None:
        if complete:
            self._let_go()

    def _take(self, rows: bytes | memoryview) -> None:
        if self._start is None:
            self.target.write(rows)
            return
        self._start += rows
        if len(self._start) > SAMPLE_BYTES:
            self._let_go()

    def _let_go(self) -> None:
        start, self._start = bytes(self._start or b""), None
        if start and not start.startswith(b'"') and not self._reads_back(start):
            start = quote_first_label(start)
        self.target.write(start)

    def _reads_back(self, start: bytes) -> bool:
        """Text in kept columns is refused without --columns, but the first row must not vanish."""
        if self._width == 2:
            return _reads_back(start[: SAMPLE_BYTES + 1])
        whole = len(start) <= SAMPLE_BYTES
        return not tops_text(split(start[:SAMPLE_BYTES], Dialect(ARCS, TAB), whole, SAMPLE_ROWS))


def _reads_back(start: bytes) -> bool:
    r"""Whether these rows, all of them or a full sample, are taken for just what they are.

    >>> _reads_back(b"a\tb\n"), _reads_back(b"from\tto\n"), _reads_back(b"1 2\t3\n")
    (True, False, False)
    """
    if len(start) > SAMPLE_BYTES and len(split(start[:-1], Dialect(ARCS, TAB), False, 2)) < 2:
        return False  # the reader would look further than this
    source, options = Source("", iter([start])), Options()
    try:
        format, sample = detect(source, options)
        if compression_of(start) or format.name != "edges":
            return False
        plan = format.module.plan(sample, options)
    except ReachError:
        return False
    as_written = plan.dialect.columns == (0, 1) and not plan.start + source.offset
    return as_written and source.guesses | plan.guesses == {"separator": "tab"}
