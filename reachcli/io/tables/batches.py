"""Drive the scanner over a source: batch after batch of cells, up to the end or the first fault."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...core.arrays import Bytes, Offsets
from ...core.buffers import empty
from ...core.run import Run
from ...support import memory
from ...support.errors import InputError
from ..dialect import MAX_ROW, ROWS, TAB
from ..files.source import Source
from .faults import ENDLESS, row_error
from .plan import ScanPlan
from .scan import MAX_LABEL, Scanner

if TYPE_CHECKING:
    from .further import FurtherColumns

# A chunk, and the cells that it makes, fit a core's own cache.
CHUNK = 256 << 10
# Chunks per thread in a batch: with 16, threads wait for each other about 3% of the time.
CHUNKS_PER_THREAD, MOST_CHUNKS = 16, 256
# Comments and empty lines take no memory, so only this stops an endless stream of them.
MAX_IDLE = 256 << 20
NEEDS_TEXT = 2  # a fault of csrc/scan.h


class Batches:
    """Scans a table batch by batch.

    Each step yields the scanner with its cells. They are integers, until a label needs `as_text`.

    An `eager` reader takes the rows that have arrived, rather than wait for a full batch.
    """

    def __init__(
        self, run: Run, source: Source, plan: ScanPlan, as_text: bool = False, eager: bool = False
    ) -> None:
        self.run, self.source, self.plan = run, source, plan
        self.as_text, self.eager = as_text, eager
        self.room = 2**63 - 1  # more cells are a fault
        self.line = plan.line  # of the batch's first row
        self.remarks: Counter[str] = Counter()  # those of csrc/scan.h
        self._file = None if source.ended else source.descriptor
        self._at = plan.start + (0 if self._file is None else source.offset)
        self._text: Bytes = empty(0, "uint8")
        self._offsets: Offsets = empty(0, "int64")
        chunks = min(CHUNKS_PER_THREAD * run.threads, MOST_CHUNKS)
        if source.ended or self._file is not None:
            chunks = min(chunks, (self._size() - self._at) // CHUNK + 1)
        self._equip(CHUNK, chunks)

    def __iter__(self) -> Iterator[Scanner]:
        idle, starved = 0, False
        while True:
            if self._file is None:
                self._refill(starved)
            if self._at >= self._size() and self._last():
                return
            scanner = self._scan(self.room)
            if scanner.count:
                yield scanner
            taken = scanner.end - self._at
            idle = 0 if scanner.count > scanner.lines * (self.plan.dialect.layout == ROWS) else idle
            idle += taken
            self._advance(scanner)
            starved = False
            if scanner.fault == NEEDS_TEXT:
                self.as_text = True
                self._equip(scanner.chunk_size, scanner.chunks)
            elif scanner.fault:
                raise self._error(scanner.fault, scanner.column)
            elif idle - taken > MAX_IDLE:
                raise InputError(
                    f"{memory.in_units(MAX_IDLE)} have passed with only comments and empty lines; "
                    "check that this is the right input",
                    self.plan.name,
                    self.line,
                )
            elif not taken:
                starved = True
                if self._size() - self._at > scanner.chunk_size:
                    self._widen()

    def text(self) -> tuple[Bytes, Offsets]:
        """The batch's labels, end to end. The next batch overwrites them."""
        scanner = self.scanner
        if len(self._text) < scanner.text_size:
            self._text = empty(scanner.text_size * 9 // 8, "uint8")
        if len(self._offsets) <= scanner.count:
            self._offsets = empty(scanner.count * 9 // 8 + 1, "int64")
        scanner.store_text(self._text, self._offsets)
        return self._text[: scanner.text_size], self._offsets[: scanner.count + 1]

    def raw(self) -> bytes:
        """The batch as the file has it."""
        return self._peek(0, self.scanner.end - self._at)

    def further_columns(self) -> FurtherColumns | None:
        """A collector for the columns that the plan wants beside the arcs."""
        if not self.plan.names:
            return None
        from .further import FurtherColumns  # it needs NumPy

        return FurtherColumns(self.run, self.plan)

    def forecast(self, so_far: int) -> int:
        """What an amount, up to and with this batch, will come to at the end. 0 if unknown."""
        if self._file is None:
            return so_far if self.source.ended and self.scanner.end >= self._size() else 0
        first = self.source.offset + self.plan.start
        return so_far * (self._size() - first) // (self.scanner.end - first)

    def line_of(self, cell: int) -> int:
        """The line of one of the batch's cells. It ends the batch: use it for an error."""
        return self.line + self._scan(cell).lines

    def _size(self) -> int:
        return len(self.source.data) if self._file is None else self.source.size

    def _last(self) -> bool:
        return self._file is not None or self.source.ended

    def _equip(self, chunk_size: int, chunks: int) -> None:
        self.scanner = Scanner(self.run, self.plan.dialect, self.as_text, chunk_size, chunks)

    def _refill(self, starved: bool) -> None:
        source = self.source
        del source.data[: self._at]
        self._at = 0
        if not self.eager:
            source.fill(self.scanner.chunk_size * self.scanner.chunks + 1)
        elif (starved or not source.data) and not source.ended:
            source.read_more()

    def _scan(self, room: int) -> Scanner:
        where, size = self.source.data if self._file is None else self._file, self._size()
        self.scanner.scan(where, self._at, size, size, self._last(), room)
        return self.scanner

    def _advance(self, scanner: Scanner) -> None:
        remarks = scanner.remarks
        is_first = remarks["comments"] and not self.remarks["comments"]
        remarks["comment_line"] = self.line + remarks["comment_line"] if is_first else 0
        self.remarks.update(remarks)
        self._at = scanner.end
        self.line += scanner.lines
        self.room -= scanner.count

    def _widen(self) -> None:
        """A row did not fit a chunk: make them larger."""
        size, dialect = self.scanner.chunk_size, self.plan.dialect
        if size >= MAX_ROW:
            end = self._peek(size - 4 * MAX_LABEL, 4 * MAX_LABEL)
            if dialect.layout != ROWS or (dialect.delimiter not in end and TAB not in end):
                raise self._error(ENDLESS, 0)
        # The window, the cells, the text, and the arrays that they turn into.
        memory.require(4 * size * 16, f"line {self.line} of {self.plan.name}, which is very long")
        self._equip(4 * size, max(1, self.scanner.chunks // 4))

    def _peek(self, skip: int, size: int) -> bytes:
        start = self._at + max(skip, 0)
        if self._file is None:
            return bytes(self.source.data[start : start + size])
        return os.pread(self._file, size, start)

    def _error(self, fault: int, column: int) -> InputError:
        return row_error(fault, column, self._peek(0, 8 * MAX_LABEL), self.plan, self.line)
