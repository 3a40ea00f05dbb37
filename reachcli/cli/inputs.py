"""What a command reads: its graph, and the vertices that its options name."""

from collections.abc import Callable, Sequence

from ..core import csr
from ..core.arrays import Ids, Reals
from ..core.buffers import array_of
from ..core.run import Run
from ..graph.graph import Graph
from ..io.notes import counted
from ..io.options import Options, Wanted
from ..io.reader import read_graph
from ..support import lazy_numpy as np
from ..support.errors import UnknownVertexError
from . import replacing
from .files import Files
from .options import Choosing, Sources, Targets
from .output import Output
from .report import Report


class Inputs:
    def __init__(
        self,
        files: Files,
        reading: Options,
        choosing: Choosing,
        output: Output,
        run: Run,
        report: Report,
    ) -> None:
        self.path, self.reading, self.choosing = str(files.graph), reading, choosing
        self._output, self._run, self._report = output, run, report
        self.has_only = bool(choosing.only or choosing.without)
        self._skips = choosing.unknown == "skip"

    def graph(self, reading: Options | None = None) -> Graph:
        """Read the graph. Only the caller holds it, and so can free it before printing."""
        graph = self.read(self.path, reading)
        if self.has_only:
            graph = graph.subgraph(self.only(graph), threads=self._run.threads)
        self.begin(graph)
        if picture := self._output.picture:
            picture.graph = graph
        return graph

    def matrix(self, keep_zeros: bool) -> Graph:
        """The graph of a matrix's nonzero entries, or of all that it stores."""
        return self.graph(self.reading.but(only_entries=not keep_zeros))

    def weighted(self, weight: str | None) -> tuple[Graph, Reals | None]:
        """The graph, with just the columns to print, and the numbers of the column `weight`."""
        if weight is None:
            return self.graph(), None
        keep = self.reading.keep
        graph = self.graph(self.reading.but(keep=keep.plus([weight])))
        values, table = graph.column(weight), graph.arc_table
        if not self._output.replaces_graph or keep:
            graph = graph.but(arc_table=table and table.only(keep.names, keep.all))
        return graph, values

    def only(self, graph: Graph) -> Ids:
        """The vertices that --only and --without leave."""
        lists = [self._listed(path, graph) for path in self.choosing.only]
        ids = np.concatenate(lists) if lists else np.arange(graph.n)
        if lists and not len(ids):
            self._report.note(
                f"{self.choosing.only[0]} names no vertex, so --only leaves an empty graph"
            )
        left_out = self._named(graph, self.choosing.without, graph.vertex)
        return np.asarray(ids, np.int32)[~np.isin(ids, left_out)]

    def read(self, path: str, reading: Options | None = None) -> Graph:
        """A whole file. A command that has several calls `begin` after the last."""
        report, reading = self._report, self.reading if reading is None else reading
        report.enter("read")
        output = self._output
        if output.replaces_graph and path == self.path:
            everything = reading.but(keep=Wanted(reading.keep.names, all=True))
            keep = reading.keep if self.reading.keep else Wanted()
            graph = read_graph(self._run, path, everything)
            graph = replacing.checked(graph, str(output.format), keep, output.can_keep)
        else:
            graph = read_graph(self._run, path, reading)
        for note in graph.origin.notes:
            report.note(note)
        for name, guess in {"format": graph.origin.format, **graph.origin.guesses}.items():
            report.detail(f"{name}: {guess}")
        return graph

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
            if label in self.choosing.without:
                raise UnknownVertexError(f"{label!r} is left out by --without; drop one") from None
            if not self.choosing.only:
                raise
            raise UnknownVertexError(f"{error} (only those in --only count)") from None

    def sources(self, graph: Graph, named: Sources) -> Ids:
        """The ids from --source, then those from --sources-file, and then those from --match."""
        ids = self._chosen(graph, named.source, named.sources_file, named.match)
        if picture := self._output.picture:
            picture.mark("source", ids)
        return ids

    def targets(self, graph: Graph, named: Targets) -> Ids:
        ids = self._chosen(graph, named.target, named.targets_file, named.match_target)
        if picture := self._output.picture:
            picture.mark("target", ids)
        return ids

    def durations(self, graph: Graph, path: str | None) -> Reals | None:
        if path is None:
            return None
        from ..io.numbers import read_durations

        return read_durations(path, graph)

    def _chosen(
        self, graph: Graph, labels: Sequence[str], files: Sequence[str], patterns: Sequence[str]
    ) -> Ids:
        named = self._named(graph, labels, lambda label: self.vertex(graph, label))
        more = [self._listed(path, graph) for path in files]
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
