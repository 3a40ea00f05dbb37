"""From the labels, patterns and lists that a user gives to the ids of a graph.

A name that matches nothing is an error, or a misspelt check would always pass.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from ..core import csr
from ..core.arrays import Flags, Ids
from ..core.buffers import array_of, empty, zeros
from ..graph.graph import Graph
from ..graph.labels import Label, Labels, TextLabels, as_text, encode
from ..support import lazy_numpy as np
from ..support.errors import UnknownVertexError, no_such_vertex, shown

# It is told how many names were skipped, and the first of them.
Skipped = Callable[[int, str], None]
# The labels that the graph had before some step, and what that step did, as in "left out by X".
Earlier = Sequence[tuple[Labels, str]]


class Names:
    """Looks up the vertices that a user names.

    With `skipped`, unknown names are passed over. The `earlier` labels help to explain an error.

    Where several vertices of a document share a name, the bare name stands for all of them.
    """

    def __init__(self, graph: Graph, skipped: Skipped | None = None, earlier: Earlier = ()) -> None:
        self.graph, self.skipped, self._earlier = graph, skipped, earlier
        self._namesakes = graph.origin.namesakes
        self._lists: dict[str, Ids] = {}  # a pipe can be read only once
        self.needs_vertices = graph.n > 0 and not skipped  # so an empty list is a mistake

    def labelled(self, labels: Iterable[Label]) -> Ids:
        """The ids of these labels, in their order."""
        ids, unknown = [], []
        for label in map(encode, labels):
            found = self._with_name(label)
            if not found and not self.skipped:
                raise self._unknown(label)
            ids += found
            unknown += [] if found else [label]
        if unknown and self.skipped:
            self.skipped(len(unknown), unknown[0].decode("utf-8", "surrogateescape"))
        return array_of(ids, "int32")

    def one(self, label: Label) -> int:
        """The id of a label that must name exactly one vertex."""
        found, exact = self._with_name(encode(label)), self.graph.labels.find(label)
        if not found:
            raise self._unknown(encode(label))
        if len(found) > 1 and exact is None:
            raise UnknownVertexError(
                f"{len(found)} vertices are called {shown(encode(label))}; "
                f"name one of them, such as {self.graph.labels[found[0]]!r}"
            )
        return found[0] if exact is None else exact

    def matching(self, pattern: str, matcher: Callable[[Labels], Ids], hint: str) -> Ids:
        """The ids of the labels that `matcher` finds. `pattern` and `hint` are for the error."""
        ids = matcher(self.graph.labels)
        if self._namesakes:
            shared = TextLabels.of(list(self._namesakes))
            more = [v for index in matcher(shared) for v in self._with_name(shared.raw(index))]
            ids = np.union1d(ids, more).astype(np.int32)
        if len(ids):
            return ids
        if self.skipped:
            self.skipped(1, pattern)
            return ids
        for labels, step in self._earlier:
            if len(matcher(labels)):
                raise UnknownVertexError(f"all that matches {pattern!r} is {step}; drop one")
        raise UnknownVertexError(f"no label matches {pattern!r}; {hint}")

    def listed(self, path: str) -> Ids:
        """The ids of the labels in a file."""
        if path not in self._lists:
            self._lists[path] = self._read(path)
        return self._lists[path]

    def _read(self, path: str) -> Ids:
        from ..io.lists import read_vertices  # it needs NumPy

        graph, n = self.with_shared_names(), self.graph.n
        with self.explaining():
            ids = read_vertices(path, graph, self.skipped)
        if not self._namesakes:
            return ids
        ids = np.asarray(ids)
        bare = np.unique(ids[self.are_shared(graph)[ids]]).tolist()
        more = self.labelled(graph.labels[id] for id in bare)
        return np.append(ids[ids < n], more).astype(np.int32)

    def with_shared_names(self) -> Graph:
        """A graph to read a list against, in which the shared names are further vertices."""
        graph = self.graph
        own = [x for x in self._namesakes if self._with_name(x) and graph.labels.find(x) is None]
        if not own:
            return graph
        labels = TextLabels.of([*as_text(graph.labels), *own])
        return Graph(csr.Csr(zeros(len(labels) + 1, "int64"), empty(0, "int32")), labels)

    def are_shared(self, graph: Graph) -> Flags:
        """Which labels of `with_shared_names` stand for others. The last flag is for the id -1."""
        flags = np.zeros(graph.n + 1, np.bool_)
        flags[[id for id in map(graph.labels.find, self._namesakes) if id is not None]] = True
        return flags

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Tells of an unknown label in a list which option removed it, if one did."""
        try:
            yield
        except UnknownVertexError as error:
            if not error.listed or not (why := self._why_gone(error.listed[1])):
                raise
            raise UnknownVertexError(f"{error.listed[0]}: {why}") from None

    def _with_name(self, name: bytes) -> list[int]:
        found = map(self.graph.labels.find, dict.fromkeys([*self._namesakes.get(name, ()), name]))
        return [vertex for vertex in found if vertex is not None]

    def _why_gone(self, name: bytes) -> str | None:
        """The last step that still had the vertex is the one that removed it."""
        for labels, step in reversed(self._earlier):
            if any(labels.find(each) is not None for each in self._namesakes.get(name, [name])):
                return f"{shown(name)} is {step}; drop one"
        return None

    def _unknown(self, name: bytes) -> UnknownVertexError:
        labels, naming = self.graph.labels, self.graph.origin.naming
        why = self._why_gone(name) or no_such_vertex(name, labels.suggest(name), naming)
        return UnknownVertexError(why)


class SharedNames(Names):
    """The `Names` of one of several graphs, where a name is unknown only if all of them lack it.

    `union` knows the labels of all, and `own` turns its ids into those that this graph has.
    """

    def __init__(self, graph: Graph, union: Names, own: Callable[[Ids], Ids]) -> None:
        super().__init__(graph, union.skipped)
        self._union, self._own, self.needs_vertices = union, own, False

    def labelled(self, labels: Iterable[Label]) -> Ids:
        return self._own(np.asarray(self._union.labelled(labels)))

    def matching(self, pattern: str, matcher: Callable[[Labels], Ids], hint: str) -> Ids:
        return self._own(np.asarray(self._union.matching(pattern, matcher, hint)))

    def listed(self, path: str) -> Ids:
        return self._own(np.asarray(self._union.listed(path)))
