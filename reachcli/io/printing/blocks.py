"""Print rows in blocks on several threads, and hand the blocks to one sink in order.

Thread k prints blocks k, k + team, ... into a buffer of its own, and writes each when its turn
comes. So printing overlaps writing and compressing, the memory is a buffer per thread, and a
thread that waits for a slow pipe sleeps.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence

from ...core.arrays import Bytes, Offsets
from ...core.buffers import empty
from ...core.run import Run
from ...support.errors import OutputError, spelled
from .columns import Column
from .printer import Printer

Write = Callable[[bytes | memoryview], object]

# Large enough to hide the hand-over between threads, and small enough to stay in the cache.
BLOCK_BYTES = 1 << 20
# Writes take turns, so a few printing threads are enough to keep them busy.
MOST_THREADS = 4


class RefusedRowError(OutputError):
    """A style cannot hold a label of this row."""

    def __init__(self, problem: str, row: int = 0) -> None:
        super().__init__(problem)
        self.row = row


def print_rows(
    run: Run,
    write: Write,
    columns: Sequence[Column],
    styles: Sequence[int],
    joints: Sequence[bytes],
    lines: Offsets | None = None,
    guard: bool = False,
) -> bool:
    """Print the columns side by side, with `joints` before, between and after their cells.

    With `lines`, the rows from `lines[i]` to `lines[i + 1]` share a line. With `guard`, a cell
    that a spreadsheet would run gets a leading apostrophe. Returns whether any did.
    """
    if len(set(map(len, columns))) != 1:
        raise ValueError("the columns differ in length")
    if not len(columns[0]):
        return False
    printer = Printer(columns, styles, joints, lines, guard)
    _Relay(run, write, columns, printer).print_all()
    return bool(printer.guarded)


class _Relay:
    def __init__(self, run: Run, write: Write, columns: Sequence[Column], printer: Printer) -> None:
        self.write, self.printer, self.columns = write, printer, columns
        self.rows = len(columns[0])
        row_size = sum(column.cell_size for column in columns)
        self.block = min(max(BLOCK_BYTES // row_size, 1), self.rows)
        self.capacity = 2 * self.block * row_size + 1024
        self.team = min(printer.team(run, self.rows), -(-self.rows // self.block), MOST_THREADS)
        self.turn = 0  # the first row that is not yet written
        self.failure: BaseException | None = None
        self.changed = threading.Condition()

    def print_all(self) -> None:
        helpers, mine = [], {0}
        for member in range(1, self.team):
            helper = threading.Thread(target=self._take_part, args=({member},), daemon=True)
            try:
                helper.start()
                helpers.append(helper)
            except RuntimeError:  # the process may have no more threads
                mine.add(member)
        self._take_part(mine)
        if not isinstance(self.failure, KeyboardInterrupt):  # a helper may be stuck in a write
            for helper in helpers:
                helper.join()
        if self.failure is not None:
            raise self.failure

    def _take_part(self, members: set[int]) -> None:
        try:
            buffer = empty(self.capacity, "uint8")
            for number, first in enumerate(range(0, self.rows, self.block)):
                if number % self.team in members:
                    buffer = self._pass_on(buffer, first, min(first + self.block, self.rows))
        except BaseException as failure:
            with self.changed:
                self.failure = self.failure or failure
                self.changed.notify_all()

    def _pass_on(self, buffer: Bytes, row: int, last: int) -> Bytes:
        """Print and write these rows. Returns the buffer, which grows if one row overfills it."""
        while row < last and self.failure is None:
            end, size, refused = self.printer.fill(buffer, row, last)
            with self.changed:
                while self.turn != row and self.failure is None:
                    self.changed.wait()
            if self.failure is not None:
                break
            if refused:
                raise self._refusal(end)
            if end == row:
                buffer = empty(2 * len(buffer), "uint8")
                continue
            self.write(memoryview(buffer)[:size])  # type: ignore[arg-type]
            with self.changed:
                self.turn = row = end
                self.changed.notify_all()
        return buffer

    def _refusal(self, row: int) -> OutputError:
        first = self.columns[0]
        label = str(first.labels[first.part(row, row + 1)][0]) if len(self.columns) == 1 else ""
        if not label:
            return RefusedRowError(
                f"a label is empty, which text cannot hold; use {spelled('to', 'parquet')}", row
            )
        return RefusedRowError(
            f"the label {label[:60]!r} has a line break, which a list of one label per line "
            f"cannot hold; use {spelled('to', 'csv')}",
            row,
        )
