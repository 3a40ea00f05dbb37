"""Answer on a Spark cluster, and stream the rows back or leave them on the executors.

The module loads without PySpark, so that tests can run it on a cluster within one process.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import chain, pairwise
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from ...graph.labels import Label, RangeLabels, TextLabels, encode
from ...io.files.source import opened
from ...io.printing.columns import Column
from ...spark.addresses import is_url
from ...spark.algorithms import derived, results
from ...spark.algorithms.results import Result
from ...spark.folders import check_folder
from ...spark.ingest.blocks import LabelKind, from_arrow
from ...spark.ingest.files import read_files
from ...spark.ingest.graph import DistributedGraph, Sizing, UnknownSourceError, assemble
from ...spark.ingest.listing import File, listed
from ...spark.runtime.rounds import MessageSet
from ...spark.runtime.rows import changes
from ...support.arguments import budget_count
from ...support.errors import ArgumentError, UnknownVertexError, shown
from ..answers import ArcList, GroupBatch, Groups, Rows, number
from ..job import Job
from ..options import Sources

if TYPE_CHECKING:
    from ...spark.runtime.cluster import SparkCluster

Ask = Callable[[DistributedGraph], Result]


class Session:
    """Spark starts with the question, once the inputs are found, and ends when `stack` does."""

    def __init__(self, job: Job, stack: ExitStack) -> None:
        self._job, self._stack = job, stack
        self._sizing = Sizing(job.distributing.pieces, job.distributing.piece_size)

    def answer(
        self,
        ask: Ask,
        sources: Sources | None = None,
        *,
        reverse: bool = False,
        method: str = "auto",
        count: bool = False,
        groups: bool = False,
    ) -> None:
        """Read the graph on the cluster, ask it, and print the result or save it in a folder."""
        output, report = self._job.output, self._job.report
        files = listed(self._job.inputs.path)
        labels = _source_labels(sources or Sources())
        if method not in ("auto", "bfs"):
            raise ArgumentError(
                f"--method {method} does not work on Spark; leave it out, or use the local engine"
            )
        if output.is_folder:
            check_folder(output.name)
        elif output.replaces_graph:
            self._guard_input()
        cluster = self._connect()
        if output.is_folder:
            from ...spark.export import check_url, export  # they need PySpark

            if is_url(output.name):
                check_url(cluster, output.name)

        def compute() -> tuple[Result, MessageSet]:
            result = ask(self._read(cluster, files, labels, reverse))
            return result, result.kept["rows"] if count else result.finished()

        result, rows = cluster.attempt(compute)
        report.enter("write")
        ends = result.ends[::-1] if reverse else result.ends
        if count:
            output.write(number(result.count))
        elif output.is_folder:
            export(cluster, result, rows, ends, output.name)
        else:
            with closing(cluster.fetch(rows)) as batches:
                output.write(_printable(result, ends, batches, groups and output.format == "tsv"))
        result.fill(report.stats, method)  # only now, since fetching the rows is a round too

    def _guard_input(self) -> None:
        """Check that -o may replace the input.

        Only the whole file tells what would be lost, so it is read locally, which runs the guard.
        """
        output = self._job.output
        output.can_keep = False  # Spark carries neither columns nor the types of labels
        if self._job.inputs.read(self._job.inputs.path).origin.format == "parquet":
            raise ArgumentError(
                f"replacing {output.name} on Spark would lose the types of its columns; "
                "name another file with -o"
            )

    def _connect(self) -> "SparkCluster":
        from ...spark.runtime.session import connected  # it needs PySpark

        job, running = self._job, self._job.running
        if not running.verbose:
            warnings.filterwarnings("ignore", module="pyspark")
        job.report.enter("starting Spark")
        return self._stack.enter_context(
            connected(job.distributing.master, running.verbose, running.threads, running.seed)
        )

    def _read(
        self, cluster: "SparkCluster", files: list[File], sources: dict[Label, str], reverse: bool
    ) -> DistributedGraph:
        inputs, report = self._job.inputs, self._job.report
        report.enter("read")
        read, notes = read_files(cluster, files, inputs.reading, self._sizing)
        for note in notes:
            report.note(note)
        without = inputs.choosing.without
        for label in set(map(encode, without)).intersection(map(encode, sources)):
            raise UnknownVertexError(f"{shown(label)} is left out by --without; drop one")
        try:
            graph = assemble(cluster, read, self._sizing, list(sources), reverse, without)
        except UnknownSourceError as error:
            raise UnknownVertexError(f"{sources.get(error.label, '')}{error}") from None
        report.size = graph.layout.n, graph.m
        report.enter("compute")
        return graph


def _set(
    session: Session,
    sources: Sources,
    reverse: bool,
    max_hops: int | None,
    hops: bool,
    exclude_sources: bool,
    count: bool,
    method: str,
) -> None:
    def ask(graph: DistributedGraph) -> Result:
        return results.reached(graph, method == "bfs", max_hops, hops, exclude_sources)

    sources.require()
    session.answer(ask, sources, reverse=reverse, method=method, count=count)


def _tree(session: Session, sources: Sources, reverse: bool, method: str) -> None:
    def ask(graph: DistributedGraph) -> Result:
        return results.tree(graph, method == "bfs")

    sources.require()
    if len(sources.source) != 1 or sources.sources_file:
        raise ArgumentError(
            "a tree on Spark has one source; give -s V once, or use the local engine"
        )
    session.answer(ask, sources, reverse=reverse, method=method)


def _scc(
    session: Session, groups: bool, condense: bool, numbers: bool, count: bool, min_size: int
) -> None:
    def ask(graph: DistributedGraph) -> Result:
        if condense:
            return derived.condensed(graph, min_size, numbers)
        return results.components(graph, min_size)

    session.answer(ask, count=count, groups=groups)


def _shortcut(session: Session, budget: str | None, merged: bool) -> None:
    def ask(graph: DistributedGraph) -> Result:
        added = results.shortcuts(graph, budget or "1n")
        return derived.merged(graph, added) if merged else added

    budget_count(budget or "1n", 0)  # fail before Spark starts
    session.answer(ask)


# Each takes those parameters of the command's `run` that Spark honours.
COMMANDS: dict[str, Callable[..., None]] = {
    "set": _set,
    "tree": _tree,
    "scc": _scc,
    "shortcut": _shortcut,
}


def _printable(
    result: Result, ends: Sequence[str], batches: Iterator[pa.RecordBatch], groups: bool
) -> Groups | Rows | ArcList:
    if groups:
        return Groups(["component", "vertex"], _grouped(batches))
    names = [*ends, *result.numbers]
    columns = ([_column(batch[name]) for name in names] for batch in batches)
    if len(ends) == 1:
        return Rows(names, columns)
    graph = result.graph
    text = graph.kind is LabelKind.TEXT
    return ArcList(TextLabels.of([*graph.header_words]) if text else RangeLabels(0, 0), columns)


def _column(cells: pa.Array) -> Column:
    labels, ids = from_arrow(cells)
    return Column(ids, labels)


def _grouped(batches: Iterator[pa.RecordBatch]) -> Iterator[GroupBatch]:
    """Turn batches of rows into batches of components.

    A component may span two batches, so each batch is held until the next has arrived.
    """
    for batch, following in pairwise(chain(batches, [None])):
        assert batch is not None
        numbers = batch["component"].to_numpy()
        offsets = np.append(np.flatnonzero(changes(numbers)), len(numbers))
        labels, ids = from_arrow(batch["vertex"])
        goes_on = following is not None and following["component"][0].as_py() == numbers[-1]
        yield GroupBatch(ids, offsets, labels, goes_on)


def _source_labels(sources: Sources) -> dict[Label, str]:
    """Map each source's label to `FILE:LINE: ` if it came from a list, and otherwise to "".

    Each line of a list is taken as one label, just as it is written.
    """
    labels: dict[Label, str] = dict.fromkeys(sources.source, "")
    for name in sources.sources_file:
        with opened(name) as source:
            source.decode(None)
            for row, line in enumerate(bytes(source.whole()).splitlines(), 1):
                if line:
                    labels.setdefault(line, f"{name}:{row}: ")
    return labels
