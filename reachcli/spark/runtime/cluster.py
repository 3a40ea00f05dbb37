"""Rounds on Spark: each is one shuffle of messages and one `mapInArrow` over them.

A round's messages are checkpointed on the disks of two executors, which cuts the lineage, needs no
shared folder and survives the loss of either. If both copies go, `attempt` starts again.

Rounds need only what Spark Connect has too. There the server frees a checkpoint some time after
the client drops it, while a classic session lets us free it at once.
"""

from __future__ import annotations

import pickle
import weakref
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property, reduce
from typing import Any

from pyspark import StorageLevel
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.pandas.types import to_arrow_schema
from pyspark.sql.types import StructField, StructType

from ...support.errors import LimitError, ReachError
from . import worker
from .allocation import IDLE_TIMEOUT, warn_of_removal
from .rounds import BLOCKS_PER_TASK, Cluster, LostRoundError, MessageSet
from .steps import REPORT, Message, Task

# Pieces share a task until it has this much to read. Starting a task costs as much as that.
TASK_BYTES = 4 << 20

_MESSAGES = "piece long, name string, sender long, serial long, body binary"
# A prime, so that the blocks of different reading tasks go to different partitions.
_BLOCK_STRIDE = 7919
_MOST_CORES = 1 << 16


class Store:
    """The checkpoint of one round."""

    def __init__(self, frame: DataFrame) -> None:
        self.frame, self.tasks = frame, 0


class SparkCluster(Cluster):
    """Use it in a `with` block, which frees all that its rounds have stored."""

    def __init__(self, session: SparkSession, threads: int = 1, seed: int = 0) -> None:
        super().__init__(threads, seed)
        self.session, self._classic = session, hasattr(session, "_jsparkSession")
        one_process = self._setting("spark.master").partition("[")[0] == "local"
        if not one_process:
            warn_of_removal(self._setting)
        self._level = StorageLevel.DISK_ONLY if one_process else StorageLevel.DISK_ONLY_2
        self._stored: list[tuple[weakref.ref[Store], Any]] = []
        self._hashes: list[int] = []

    def __enter__(self) -> SparkCluster:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(ReachError, OSError), explained():  # a dead session holds nothing
            self._free(everything=True)

    def frame(self, sent: MessageSet, fields: list[StructField]) -> DataFrame:
        """What a last round kept, as rows. Spark frees them once nothing refers to the frame."""
        schema = StructType(fields)
        if not sent.rows:
            nulls = (f"cast(null as {field.dataType.simpleString()})" for field in fields)
            return self.session.range(0).selectExpr(*nulls).toDF(*schema.names)
        self._stored = [entry for entry in self._stored if entry[0]() is not sent.store]
        bodies = sent.store.frame.where(f"name = '{sent.name}'").select("body")
        large = self._setting("spark.sql.execution.arrow.useLargeVarTypes").lower() == "true"
        types = to_arrow_schema(schema, prefers_large_types=large)
        return bodies.mapInArrow(worker.unpacking(types), schema)

    def _setting(self, name: str) -> str:
        """Empty if it is not set, or if a hosted service does not show it."""
        with suppress(PySparkException):
            return str(self.session.conf.get(name, None) or "")
        return ""

    @cached_property
    def _hidden_cores(self) -> int:
        """Connect does not tell the cores, but Spark cuts a range into one partition for each."""
        parts = self.session.range(_MOST_CORES).selectExpr("spark_partition_id() as part")
        return int(parts.selectExpr("max(part)").collect()[0][0]) + 1

    def _cores(self) -> int:
        with explained():
            return (
                self.session.sparkContext.defaultParallelism
                if self._classic
                else self._hidden_cores
            )

    def _start(self, task: Task, source: int | DataFrame) -> tuple[Store, list[Message]]:
        with explained():
            if isinstance(source, int):
                return self._run(
                    self.session.range(0, source, 1, source), worker.counted(task), task
                )
            return self._run(source, worker.reading(task), task)

    def _exchange(
        self, task: Task, inputs: list[tuple[str, MessageSet]], tasks: int | None
    ) -> tuple[Store, list[Message]]:
        if all(sent.together for _, sent in inputs):
            tasks = 1
        elif tasks is None:
            wanted = -(-sum(sent.size for _, sent in inputs) // TASK_BYTES)
            tasks = min(self.width, max(wanted, self._cores()))
        with explained():
            messages = reduce(lambda a, b: a.unionAll(b), (_addressed(*named) for named in inputs))
            number = f"piece div {BLOCKS_PER_TASK} * {_BLOCK_STRIDE} + piece % {BLOCKS_PER_TASK}"
            key = f"element_at(array({self._keys(tasks)}), int(({number}) % {tasks}) + 1) as key"
            grouped = (
                messages.coalesce(max(tasks, *(sent.store.tasks for _, sent in inputs)))
                .selectExpr("*", key)
                .repartition(tasks, "key")
                .drop("key")
            )
            return self._run(grouped.sortWithinPartitions("piece"), worker.answering(task), task)

    def _messages(self, sent: MessageSet) -> Iterator[Message]:
        with explained():
            for row in sent.store.frame.where(f"name = '{sent.name}'").toLocalIterator():
                yield Message(*row)

    def _keys(self, tasks: int) -> str:
        """For each of so many partitions, a number that Spark's hash sends there."""
        while True:
            keys = {hashed % tasks: key for key, hashed in enumerate(self._hashes)}
            if len(keys) == tasks:
                return ", ".join(f"{keys[partition]}L" for partition in range(tasks))
            numbers = self.session.range(
                0, 2 * len(self._hashes) + 16 * max(tasks, self.width), 1, 1
            )
            self._hashes = [row[0] for row in numbers.selectExpr("hash(id)").collect()]

    def _run(
        self, rows: DataFrame, function: worker.Function, task: Task
    ) -> tuple[Store, list[Message]]:
        self._free()
        frame = rows.mapInArrow(function, _MESSAGES).localCheckpoint(False, self._level)
        store = Store(frame)
        # PySpark has no public way to free a checkpoint, or the shuffle behind it.
        if self._classic:
            blocks = frame._jdf.queryExecution().logical().rdd()
            lineage = blocks.dependencies().head().rdd()
            self._stored.append((weakref.ref(store), blocks))
        reports = [Message(*row) for row in frame.where(f"name = '{REPORT}'").collect()]
        store.tasks = len({pickle.loads(report.body).task for report in reports})
        if self._classic and task.tables:
            lineage.cleanShuffleDependencies(False)
        return store, reports

    def _free(self, everything: bool = False) -> None:
        stored, self._stored = self._stored, []
        for store, blocks in stored:
            if everything or store() is None:
                # Not `blocks.unpersist`, which warns that a checkpoint cannot be computed again.
                self.session.sparkContext._jsc.sc().unpersistRDD(blocks.id(), False)
            else:
                self._stored.append((store, blocks))


def _addressed(name: str, sent: MessageSet) -> DataFrame:
    wanted = f"name = '{sent.name}'"
    if sent.pieces is not None:
        wanted += f" and array_contains(array({_longs(sorted(sent.pieces))}), piece)"
    piece = "0L as piece" if sent.together else "piece"
    return sent.store.frame.where(wanted).selectExpr(
        piece, f"'{name}' as name", "sender", "serial", "body"
    )


def _longs(numbers: Iterable[int]) -> str:
    return ", ".join(f"{number}L" for number in numbers)


@contextmanager
def explained() -> Iterator[None]:
    """Turn Spark's failures into errors of one line. The original stays as their cause."""
    try:
        yield
    except Exception as error:
        # By its name, since the client of Spark Connect comes without Py4J.
        if not isinstance(error, PySparkException) and type(error).__module__ != "py4j.protocol":
            raise
        text = str(error)
        if "CHECKPOINT_RDD_BLOCK_ID_NOT_FOUND" in text or "Checkpoint block" in text:
            raise LostRoundError(
                "executors were lost with both copies of a round; "
                f"run again on steadier ones, and without {IDLE_TIMEOUT}"
            ) from error
        if "No module named" in text:
            module = text.partition("No module named")[2].split()[0]
            raise ReachError(
                f"the executors' Python has no module {module}; install reachcli[spark] there, "
                "or name a Python that has it in PYSPARK_PYTHON"
            ) from error
        if "OutOfMemoryError" in text or "MemoryError" in text:
            raise LimitError(
                "Spark ran out of memory; use more, smaller pieces or give it more memory"
            ) from error
        raise ReachError(
            f"Spark failed: {_gist(text)}; see its log, which the command shows with -v"
        ) from error


def _gist(text: str) -> str:
    """The last line that is no part of a stack trace, which names the first cause."""
    lines = [line for line in text.splitlines() if line.strip() and not line[0].isspace()]
    causes = [line for line in lines if "Error" in line or "Exception" in line]
    return (
        (causes or lines or ["no reason given"])[-1].removeprefix("Caused by: ").lstrip(": ")[:300]
    )
