"""What a step sees on one piece: the tables that were sent to it, and a way to send more.

A step is a function `step(context, **arguments)`. Tables travel as messages, each one Arrow record
batch. A piece gets its messages in the order of their senders, so a step that runs again after a
failure sends the same bytes, and answers line up with questions that were sorted by receiver.
"""

from __future__ import annotations

import pickle
import resource
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from ...core.run import Run
from ...support import errors
from ...support.errors import ReachError
from .rows import Numbers, changes

# Spark handles a message as one value, in memory. This size keeps that cheap at any piece size.
MESSAGE_BYTES = 2 << 20
# The name of the message that a piece sends to the driver.
REPORT = ""


class Message(NamedTuple):
    piece: int
    name: str
    sender: int
    serial: int
    body: bytes


def opened(body: bytes) -> pa.RecordBatch:
    return pa.ipc.open_stream(body).read_next_batch()


class Received:
    """The rows that reached a piece under one name. `table["column"]` is a read-only array."""

    def __init__(self, messages: Iterable[Message]) -> None:
        messages = sorted(messages)
        self._senders = [message.sender for message in messages]
        self._batches = [opened(message.body) for message in messages]

    def __len__(self) -> int:
        return sum(map(len, self._batches))

    def __getitem__(self, column: str) -> Numbers:
        if not self._batches:
            return np.empty(0, np.int32)
        values: Numbers = self.arrow(column).to_numpy(zero_copy_only=False)
        return values

    def arrow(self, column: str) -> pa.Array:
        parts = [batch.column(column) for batch in self._batches]
        return parts[0] if len(parts) == 1 else pa.concat_arrays(parts)

    @property
    def columns(self) -> list[str]:
        return self._batches[0].schema.names if self._batches else []

    @property
    def senders(self) -> Numbers:
        """The piece that each row came from."""
        return np.repeat(np.array(self._senders, np.int64), list(map(len, self._batches)))


@dataclass
class StepReport:
    """What the driver learns of one step on one piece."""

    values: dict[str, Any] = field(default_factory=dict)
    rows: Counter[str] = field(default_factory=Counter)  # sent, by name
    size: Counter[str] = field(default_factory=Counter)  # the same in bytes
    arcs_held: int = 0
    size_held: int = 0  # the bytes received
    work: int = 0
    task: int = 0  # pieces with the same number ran in one task, one after the other
    peak_memory: int = 0
    error: ReachError | None = None


class StepContext:
    """The piece that a step runs on, its threads and seed, and its outbox."""

    def __init__(self, piece: int, run: Run) -> None:
        self.piece, self.run = piece, run
        self.record = StepReport()
        self._outbox: list[Message] = []
        self._serial = 0

    def send(self, name: str, to: int | Numbers, /, **columns: Numbers | pa.Array) -> None:
        """Send all rows to one piece, or each to its own. Their order is kept."""
        batch = pa.record_batch(columns)
        if not len(batch):
            return
        if isinstance(to, int):
            self._seal(name, to, batch)
            return
        if (to[1:] < to[:-1]).any():
            order = np.argsort(to.astype(np.min_scalar_type(to.max())), kind="stable")
            to, batch = to[order], batch.take(order)
        starts = np.flatnonzero(changes(to)).tolist()
        for start, end in zip(starts, [*starts[1:], len(to)], strict=True):
            self._seal(name, int(to[start]), batch.slice(start, end - start))

    def keep(self, name: str, /, **columns: Numbers | pa.Array) -> None:
        """Hold rows for a later step on this piece."""
        self.send(name, self.piece, **columns)

    def report(self, **values: Any) -> None:
        """Tell the driver something small."""
        self.record.values.update(values)

    def flush(self) -> list[Message]:
        messages, self._outbox = self._outbox, []
        return messages

    def _seal(self, name: str, piece: int, batch: pa.RecordBatch) -> None:
        size = pa.ipc.get_record_batch_size(batch)
        length = max(1, len(batch) * MESSAGE_BYTES // size)
        for start in range(0, len(batch), length):
            sink = pa.BufferOutputStream()
            with pa.ipc.new_stream(sink, batch.schema) as stream:
                stream.write_batch(batch.slice(start, length))
            body = sink.getvalue().to_pybytes()
            self._outbox.append(Message(piece, name, self.piece, self._serial, body))
            self._serial += 1
            self.record.size[name] += len(body)
        self.record.rows[name] += len(batch)


@dataclass
class Task:
    """A step with its arguments. A step that is a generator has its messages sent at each yield."""

    step: Callable[..., Iterator[None] | None]
    tables: list[str]
    constants: dict[str, Any]
    threads: int
    seed: int
    in_shell: bool = field(default_factory=lambda: errors.in_shell)  # as it is on the driver

    def run(
        self, number: int, piece: int, messages: Iterable[Message], **more: Any
    ) -> Iterator[Message]:
        """Run on one piece, whose messages are named after the parameters that they fill."""
        errors.in_shell = self.in_shell
        inbox = defaultdict(list)
        for message in messages:
            inbox[message.name].append(message)
        tables = {name: Received(inbox[name]) for name in self.tables}
        context = StepContext(piece, Run(self.threads, self.seed))
        report = context.record
        report.arcs_held = sum(len(table) for table in tables.values() if "tail" in table.columns)
        report.size_held = sum(len(message.body) for group in inbox.values() for message in group)
        try:
            for _ in self.step(context, **tables, **self.constants, **more) or ():
                yield from context.flush()
            yield from context.flush()
        except ReachError as error:
            # Raised here, it would be tried again and end as a Java stack trace.
            report.error = error
        report.task, report.work, report.peak_memory = number, context.run.work, _peak_memory()
        yield Message(piece, REPORT, piece, 0, pickle.dumps(report))


def _peak_memory() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss << (
        0 if sys.platform == "darwin" else 10
    )
