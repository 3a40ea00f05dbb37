"""What a command reads: its graph, and the vertices that its options name."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ..core import csr
from ..core.arrays import Ids, Reals
from ..core.buffers import array_of
from ..core.run import Run
from ..graph.graph import Graph
from ..io.notes import counted
from ..io.options import Options, Wanted
from ..io.reader import read_graph
from ..support import lazy_numpy as np
from ..support.errors import ArgumentError, UnknownVertexError
from .checks import at_most_one, replaces_input
from .report import Report

_READER_OPTIONS = (
    *("format", "delimiter", "header", "columns", "comments", "encoding", "drop_zeros"),
    *("null", "skip", "labels", "where", "undirected", "raw_cells"),
)


class Inputs:
    def __init__(self, options: Mapping[str, Any], run: Run, report: Report) -> None:
        self._run, self._report, self._only = run, report, options["only"]
        self._options, self.path = options, str(options.get("graph"))
        self.reader_options = {name: options[name] for name in _READER_OPTIONS}
        self.source_labels: tuple[str, ...] = options.get("source", ())
        self.sources_file: str | None = options.get("sources_file")
        self._patterns: tuple[str, ...] = options.get("match", ())
        self.has_only = self._only is not None or bool(options["without"])
        self._skips = options["unknown"] == "skip"
        self._keep = Wanted.of(options.get("keep"))
        self.can_keep = False  # the output can hold the arcs' columns
        self.has_sources = bool(self.source_labels or self.sources_file or self._patterns)

    def graph(self) -> Graph:
        """Read the graph. Only the caller holds it, and so can free it before printing."""
        graph = self.read(self.path)
        if self.has_only:
            graph = graph.subgraph(self.only(graph), threads=self._run.threads)
        self.begin(graph)
        return graph

    def matrix(self, keep_zeros: bool) -> Graph:
        """The graph of a matrix's nonzero entries, or of all that it stores."""
        at_most_one(keep_zeros=keep_zeros, drop_zeros=self._options["drop_zeros"])
        self.reader_options["nonzeros"] = not keep_zeros
        return self.graph()

    def only(self, graph: Graph) -> Ids:
        """The vertices that --only and --without leave."""
        ids = np.arange(graph.n) if self._only is None else self._listed(self._only, graph)
        if not len(ids) and self._only is not None:
            self._report.note(f"{self._only} names no vertex, so --only leaves an empty graph")
        left_out = self._named(graph, self._options["without"], graph.vertex)
        return np.asarray(ids, np.int32)[~np.isin(ids, left_out)]

    def read(self, path: str) -> Graph:
        """A whole file. A command that has several calls `begin` after the last."""
        report = self._report
        report.enter("read")
        weight = [self._options["weight"]] if self._options.get("weight") else []
        replaced = replaces_input(path, self._options.get("output"))
        keep = Wanted(all=True) if replaced and not self._keep else self._keep
        graph = read_graph(self._run, path, Options(**self.reader_options, keep=keep.plus(weight)))
        if replaced:
            self._guard_columns(graph)
        for note in graph.origin.notes:
            report.note(note)
        for name, guess in {"format": graph.origin.format, **graph.origin.guesses}.items():
            report.detail(f"{name}: {guess}")
        return graph

    def _guard_columns(self, graph: Graph) -> None:
        """The output takes the input's place, so it must lose nothing but on request."""
        columns, lost = graph.columns, list(graph.origin.unkept)
        assert columns
        lost += [] if self.can_keep else list(columns.cells)
        if lost and not self._keep:
            raise ArgumentError(
                f"replacing {graph.origin.file} would lose its {', '.join(map(repr, lost[:5]))}; "
                "name another file with -o"
            )
        columns.needs_header = columns.named
        if not columns.cells and not (columns.named and self.can_keep):
            graph.columns = None

    def weights(self, graph: Graph) -> Reals | None:
        """The numbers of --weight. The graph is left with just the columns to print."""
        name = self._options["weight"]
        if name is None:
            return None
        values = graph.column(name)
        if not replaces_input(self.path, self._options.get("output")) or self._keep:
            graph.columns = graph.columns and graph.columns.only(self._keep.names, self._keep.all)
        return values

    def begin(self, graph: Graph) -> None:
        report = self._report
        report.size = graph.n, graph.m
        if report.wants_figures:
            report.enter("counting")
            report.size = graph.n, csr.distinct(self._run, graph.forward).m
        report.enter("compute")

    def vertex(self, graph: Graph, label: str) -> int:
        """The id of a label from the command line."""
        try:
            return graph.vertex(label)
        except UnknownVertexError as error:
            if label in self._options["without"]:
                raise UnknownVertexError(f"{label!r} is left out by --without; drop one") from None
            if self._only is None:
                raise
            raise UnknownVertexError(f"{error} (only those in --only count)") from None

    def sources(self, graph: Graph) -> Ids:
        """The ids from --source, then those from --sources-file, and then those from --match."""
        return self._chosen(graph, self.source_labels, self.sources_file, self._patterns)

    def targets(self, graph: Graph) -> Ids:
        options = self._options
        return self._chosen(
            graph, options["target"], options["targets_file"], options["match_target"]
        )

    def durations(self, graph: Graph) -> Reals | None:
        if self._options["durations"] is None:
            return None
        from ..io.numbers import read_durations

        return read_durations(self._options["durations"], graph)

    def _chosen(
        self, graph: Graph, labels: Sequence[str], file: str | None, patterns: Sequence[str]
    ) -> Ids:
        named = self._named(graph, labels, lambda label: self.vertex(graph, label))
        more = [] if file is None else [self._listed(file, graph)]
        more += [_matching(pattern, graph) for pattern in patterns]
        return np.concatenate([named, *more]) if more else named

    def _named(self, graph: Graph, labels: Sequence[str], vertex: Callable[[str], int]) -> Ids:
        unknown = [x for x in labels if graph.labels.find(x) is None] if self._skips else []
        if unknown:
            self._note_skipped(len(unknown), unknown[0])
        return array_of([vertex(label) for label in labels if label not in unknown], "int32")

    def _listed(self, path: str, graph: Graph) -> Ids:
        from ..io.lists import read_vertices  # most runs have no list

        return read_vertices(path, graph, self._note_skipped if self._skips else None)

    def _note_skipped(self, count: int, first: str) -> None:
        self._report.note(f"skipped {counted(count, 'unknown label')}, starting with {first!r}")


def _matching(pattern: str, graph: Graph) -> Ids:
    """No match is an error, or a misspelt check for forbidden paths would always pass."""
    ids = graph.labels.matching(pattern)
    if not len(ids):
        raise UnknownVertexError(
            f"no label matches {pattern!r}; a pattern must cover the whole label, as '*.c' does"
        )
    return ids
