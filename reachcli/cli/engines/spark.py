"""Answer on a Spark cluster, and stream the rows back or leave them on the executors.

The module loads without PySpark, so that tests can run it on a cluster within one process.
"""

import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing
from functools import partial
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from ...algorithms.shortcut import budget_count
from ...graph.labels import Label, RangeLabels, TextLabels, encode
from ...io.files.source import opened
from ...io.options import Options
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
from ...support.errors import UnknownVertexError, shown
from ..answers import Answer, ArcList, GroupBatch, Groups, OnCluster, Table
from ..inputs import Inputs
from ..output import Output
from ..report import Report
from .base import Engine

if TYPE_CHECKING:
    from ...spark.runtime.cluster import SparkCluster

Ask = Callable[[DistributedGraph], Result]


class SparkEngine(Engine):
    """Spark starts with the question, once the inputs are found, and ends when `running` does."""

    def __init__(
        self,
        options: Mapping[str, Any],
        inputs: Inputs,
        output: Output,
        report: Report,
        running: ExitStack,
    ) -> None:
        self._options, self._running = options, running
        self._inputs, self._output, self._report = inputs, output, report
        self._reading = Options(**inputs.reader_options)
        self._sizing = Sizing(options["pieces"], options["piece_size"])

    def reached(self, hops: bool, **choices: Any) -> Answer:
        return self._answer(partial(_reached, hops, choices), choices["reverse"])

    def count_reached(self, **choices: Any) -> int:
        return self._count(partial(_reached, False, choices), choices["reverse"])

    def tree(self, reverse: bool, method: str, **parameters: Any) -> Answer:
        return self._answer(lambda graph: results.tree(graph, method == "bfs"), reverse)

    def components(self, method: str, min_size: int, as_groups: bool, **parameters: Any) -> Answer:
        return self._answer(lambda graph: results.components(graph, min_size), groups=as_groups)

    def count_components(self, method: str, min_size: int, **parameters: Any) -> int:
        return self._count(lambda graph: results.components(graph, min_size))

    def condensed(self, method: str, min_size: int, by_number: bool, **parameters: Any) -> Answer:
        return self._answer(lambda graph: derived.condensed(graph, min_size, by_number))

    def shortcuts(self, merged: bool, **choices: Any) -> tuple[Answer, None]:
        budget = choices["budget"] or "1n"
        budget_count(budget, 0)  # fail before Spark starts

        def ask(graph: DistributedGraph) -> Result:
            added = results.shortcuts(graph, budget)
            return derived.merged(graph, added) if merged else added

        return self._answer(ask), None

    def report_rounds(self) -> None:
        """Call it after the answer is printed, since fetching the rows is a round too."""
        self._result.fill(self._report.stats, self._options["method"])

    def _count(self, ask: Ask, reverse: bool = False) -> int:
        self._solve(ask, reverse, finish=False)
        return self._result.count

    def _answer(self, ask: Ask, reverse: bool = False, groups: bool = False) -> Answer:
        rows = self._solve(ask, reverse, finish=True)
        result = self._result
        self._report.enter("write")
        ends = result.ends[::-1] if reverse else result.ends
        if self._output.is_folder:
            return OnCluster(partial(self._export, self._cluster, result, rows, ends))
        batches = self._running.enter_context(closing(self._cluster.fetch(rows)))
        if groups:
            return Groups(["component", "vertex"], _grouped(batches))
        names = [*ends, *result.numbers]
        columns = ([_column(batch[name]) for name in names] for batch in batches)
        if len(ends) == 1:
            return Table(names, columns)
        graph = result.graph
        text = graph.kind is LabelKind.TEXT
        return ArcList(TextLabels.of([*graph.header_words]) if text else RangeLabels(0, 0), columns)

    def _solve(self, ask: Ask, reverse: bool, finish: bool) -> MessageSet:
        """Keep the result, and return its rows: if `finish`, labelled and in order."""
        files, lines = listed(self._inputs.path), _lines(self._inputs.sources_file)
        if self._output.is_folder:
            check_folder(self._output.name)
        self._cluster = self._connect()
        if self._output.is_folder:
            from ...spark.export import check_url, export  # they need PySpark

            self._export = export
            if is_url(self._output.name):
                check_url(self._cluster, self._output.name)

        def compute() -> tuple[Result, MessageSet]:
            result = ask(self._read(files, lines, reverse))
            return result, result.finished() if finish else result.kept["rows"]

        self._result, rows = self._cluster.attempt(compute)
        return rows

    def _connect(self) -> "SparkCluster":
        from ...spark.runtime.session import connected  # it needs PySpark

        options = self._options
        if not options["verbose"]:
            warnings.filterwarnings("ignore", module="pyspark")
        self._report.enter("starting Spark")
        return self._running.enter_context(
            connected(options["master"], options["verbose"], options["threads"], options["seed"])
        )

    def _read(self, files: list[File], lines: list[bytes], reverse: bool) -> DistributedGraph:
        report = self._report
        report.enter("read")
        read, notes = read_files(self._cluster, files, self._reading, self._sizing)
        for note in notes:
            report.note(note)
        sources: list[Label] = [*self._inputs.source_labels, *filter(None, lines)]
        without = self._options["without"]
        for label in set(map(encode, without)).intersection(map(encode, sources)):
            raise UnknownVertexError(f"{shown(label)} is left out by --without; drop one")
        try:
            graph = assemble(self._cluster, read, self._sizing, sources, reverse, without)
        except UnknownSourceError as error:
            if not isinstance(error.label, bytes):
                raise
            place = f"{self._inputs.sources_file}:{lines.index(error.label) + 1}"
            raise UnknownVertexError(f"{place}: {error}") from None
        report.size = graph.layout.n, graph.m
        report.enter("compute")
        return graph


def _reached(hops: bool, choices: Mapping[str, Any], graph: DistributedGraph) -> Result:
    shortest = choices["method"] == "bfs"
    return results.reached(graph, shortest, choices["max_hops"], hops, choices["exclude_sources"])


def _column(cells: pa.Array) -> Column:
    labels, ids = from_arrow(cells)
    return Column(ids, labels)


def _grouped(batches: Iterator[pa.RecordBatch]) -> Iterator[GroupBatch]:
    """A component may span batches, so each waits for a look at the next."""
    for batch, following in pairwise(chain(batches, [None])):
        assert batch is not None
        numbers = batch["component"].to_numpy()
        offsets = np.append(np.flatnonzero(changes(numbers)), len(numbers))
        labels, ids = from_arrow(batch["vertex"])
        goes_on = following is not None and following["component"][0].as_py() == numbers[-1]
        yield GroupBatch(ids, offsets, labels, goes_on)


def _lines(name: str | None) -> list[bytes]:
    """The labels of a list: whole, raw lines."""
    if name is None:
        return []
    with opened(name) as source:
        source.decode(None)
        return bytes(source.whole()).splitlines()
