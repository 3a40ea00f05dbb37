"""The driver's side of a computation in rounds, without anything particular to Spark.

In a round, every piece that has messages runs the same step and sends new ones. The driver sees
only the pieces' small reports. Each round is a barrier for the whole cluster, and each is counted.
"""

from __future__ import annotations

import pickle
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import pyarrow as pa

from ...support.errors import ReachError
from .steps import Message, StepReport, Task, opened

# The blocks of one reading task have consecutive addresses, from its number times this.
BLOCKS_PER_TASK = 1 << 24
# Runs from the start, at most, when executors take both copies of a round with them.
ATTEMPTS = 3

T = TypeVar("T")


class LostRoundError(ReachError):
    """No executor has the messages of some round any more."""


@dataclass(frozen=True)
class MessageSet:
    """A handle on the messages of one name from one round. They last while a handle does."""

    store: Any
    name: str
    rows: int
    size: int
    pieces: frozenset[int] | None = None
    together: bool = False

    def only(self, pieces: set[int]) -> MessageSet:
        """The messages to these pieces."""
        return replace(self, pieces=frozenset(pieces))

    def gathered(self) -> MessageSet:
        """All messages, readdressed to piece 0."""
        return replace(self, together=True)


NO_MESSAGES = MessageSet(None, "", 0, 0)


class Round:
    """A finished round.

    `round["name"]` is what it sent, and `round.told("key")` what it reported.
    """

    def __init__(self, store: Any, reports: dict[int, StepReport]) -> None:
        self.store, self.reports = store, dict(sorted(reports.items()))

    def __getitem__(self, name: str) -> MessageSet:
        reports = self.reports.values()
        rows, size = sum(r.rows[name] for r in reports), sum(r.size[name] for r in reports)
        return MessageSet(self.store, name, rows, size) if rows else NO_MESSAGES

    def told(self, key: str) -> dict[int, Any]:
        return {p: report.values[key] for p, report in self.reports.items() if key in report.values}

    def checked(self) -> Round:
        for report in self.reports.values():
            if report.error is not None:
                raise report.error
        return self


class Cluster(ABC):
    """Runs rounds, and keeps the figures that `--stats` reports."""

    def __init__(self, threads: int = 1, seed: int = 0) -> None:
        self.threads, self.seed = min(threads, 2**31 - 1), seed % 2**64
        self.width = 1  # how many pieces a round can have, once that is known
        self.rounds = self.work = self.shuffled = 0
        self.task_arcs = self.driver_rows = self.worker_memory = 0  # the most at any time

    def attempt(self, compute: Callable[[], T]) -> T:
        """Run a whole computation, again if the cluster loses its state."""
        for _ in range(ATTEMPTS - 1):
            with suppress(LostRoundError):
                return compute()
        return compute()

    def round(self, step: Callable[..., Any], **arguments: Any) -> Round:
        """Run a step. An argument that is a `MessageSet`, or a list of them, becomes `Received`."""
        return self._round(step, None, arguments)

    def last_round(self, step: Callable[..., Any], pieces: int, **arguments: Any) -> Round:
        """The same, with a task for each piece, so that what they keep can be read in order."""
        return self._round(step, pieces, arguments)

    def first_round(self, step: Callable[..., Any], source: Any, **constants: Any) -> Round:
        """Run a step on input. The caller looks at the reports for errors.

        A number stands for that many pieces. The partitions of a table are pieces too, and the
        step gets their record batches as `batches`.
        """
        return self._record(*self._start(self._task(step, [], constants), source))

    def fetch(self, sent: MessageSet) -> Generator[pa.RecordBatch, None, None]:
        """Stream what a last round kept to the driver, piece after piece."""
        if sent.rows:
            self.rounds += 1
            held: Counter[int] = Counter()
            for message in self._messages(sent):
                batch = opened(message.body)
                held[message.piece] += len(batch)
                self.driver_rows = max(self.driver_rows, held[message.piece])
                yield batch

    def _round(
        self, step: Callable[..., Any], tasks: int | None, arguments: dict[str, Any]
    ) -> Round:
        lists = {k: value if isinstance(value, list) else [value] for k, value in arguments.items()}
        tables = [k for k, items in lists.items() if items and isinstance(items[0], MessageSet)]
        inputs = [(name, sent) for name in tables for sent in lists[name] if sent.rows]
        if not inputs:
            return Round(None, {})
        constants = {name: value for name, value in arguments.items() if name not in tables}
        task = self._task(step, tables, constants)
        return self._record(*self._exchange(task, inputs, tasks)).checked()

    def _task(self, step: Callable[..., Any], tables: list[str], constants: dict[str, Any]) -> Task:
        return Task(step, tables, constants, self.threads, self.seed)

    def _record(self, store: Any, messages: list[Message]) -> Round:
        reports: dict[int, StepReport] = {
            message.piece: pickle.loads(message.body) for message in messages
        }
        held: Counter[int] = Counter()
        for report in reports.values():
            held[report.task] += report.arcs_held
            self.work += report.work
            self.shuffled += report.size_held
            self.worker_memory = max(self.worker_memory, report.peak_memory)
        self.task_arcs = max([self.task_arcs, *held.values()])
        self.rounds += 1
        return Round(store, reports)

    @abstractmethod
    def _start(self, task: Task, source: Any) -> tuple[Any, list[Message]]:
        """Run the task on input. Returns a store of its messages, and the reports among them."""

    @abstractmethod
    def _exchange(
        self, task: Task, inputs: list[tuple[str, MessageSet]], tasks: int | None
    ) -> tuple[Any, list[Message]]:
        """The same on messages, renamed after their parameters and grouped by piece."""

    @abstractmethod
    def _messages(self, sent: MessageSet) -> Iterator[Message]:
        """The messages of a last round, in order."""
