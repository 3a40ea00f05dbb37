"""What Spark's Python workers run: Arrow batches of messages in, and the same out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import TypeAlias

import pyarrow as pa
from pyspark import TaskContext

from .steps import MESSAGE_BYTES, Message, Task, opened

Batches: TypeAlias = Iterator[pa.RecordBatch]
Function: TypeAlias = Callable[[Batches], Batches]

_SCHEMA = pa.schema(
    zip(
        Message._fields, [pa.int64(), pa.string(), pa.int64(), pa.int64(), pa.binary()], strict=True
    )
)


def answering(task: Task) -> Function:
    """Make a worker function that runs the task on each piece's messages, which come sorted."""

    def run(batches: Batches) -> Batches:
        messages = (
            Message(*row)
            for batch in batches
            for row in zip(*batch.to_pydict().values(), strict=True)
        )
        for piece, inbox in groupby(messages, lambda message: message.piece):
            yield from _packed(task.run(_partition(), piece, inbox))

    return run


def counted(task: Task) -> Function:
    """Make a worker function that runs the task with no messages, on the partition's own piece."""

    def run(batches: Batches) -> Batches:
        for _ in batches:
            yield from _packed(task.run(_partition(), _partition(), ()))

    return run


def reading(task: Task) -> Function:
    """Make a worker function that runs the task on a partition of the user's own rows."""

    def run(batches: Batches) -> Batches:
        yield from _packed(task.run(_partition(), _partition(), (), batches=batches))
        for _ in batches:  # after an error; Spark does not reuse a worker that leaves input unread
            pass

    return run


def unpacking(schema: pa.Schema) -> Function:
    """Make a worker function that unpacks the bodies of messages into rows with this schema."""

    def run(batches: Batches) -> Batches:
        for batch in batches:
            for body in batch.column(0).to_pylist():
                yield opened(body).rename_columns(schema.names).cast(schema)

    return run


def _partition() -> int:
    return int(TaskContext.get().partitionId())


def _packed(messages: Iterable[Message]) -> Batches:
    waiting: list[Message] = []
    size = 0
    for message in messages:
        waiting.append(message)
        size += len(message.body)
        if size >= MESSAGE_BYTES:
            yield pa.record_batch(list(zip(*waiting, strict=True)), _SCHEMA)
            waiting, size = [], 0
    if waiting:
        yield pa.record_batch(list(zip(*waiting, strict=True)), _SCHEMA)
