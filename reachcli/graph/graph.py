"""The graph that every reader makes and every algorithm takes."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from typing import TYPE_CHECKING, Any, Self, TypeVar, cast

from ..core import csr
from ..core.arrays import MAX_VERTICES, Flags, Ids, Reals, as_ids, ids_where
from ..core.csr import Csr
from ..core.run import Run, new_run
from ..support import lazy_numpy as np
from ..support.arguments import one_of
from ..support.errors import ArgumentError, InputError, UnknownVertexError, no_such_vertex, spelled
from .labels import (
    IntegerLabels,
    Label,
    Labels,
    NumberLabels,
    RangeLabels,
    TextLabels,
    as_text,
    encode,
    listed,
)
from .results import Arcs

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from .table import ArcTable, Table

    Derived = TypeVar("Derived")


class Origin:
    """Where a graph came from, and what its reader has to say about the file."""

    def __init__(self, file: str | None = None, format: str | None = None) -> None:
        self.file, self.format = file, format
        self.guesses: dict[str, str] = {}  # what was detected, such as the separator
        self.notes: list[str] = []  # one line each, for the user
        self.symmetric = False  # every arc was given both ways
        self.naming: str | None = None  # an attribute that --labels could name the vertices by
        # The labels that --labels gave to the vertices that share a name, under that name.
        self.namesakes: dict[bytes, list[bytes]] = {}
        self.unkept: list[str] = []  # what the file holds beside arcs and their columns
        self.layout: dict[str, str] = {}  # how a document was laid out, to write it back alike


class Graph:
    """An immutable directed graph on the ids 0..n-1. Loops and repeated arcs are kept.

    Users get the subclass in api/graph.py, which adds the methods that need the layers above.
    """

    forward: Csr
    labels: Labels
    arc_table: ArcTable | None  # the tables are there only if some columns were asked for
    vertex_table: Table | None
    origin: Origin
    _cache: dict[Hashable, Any]  # what has been derived from the arcs

    def __init__(
        self,
        arcs: Csr,
        labels: Labels | None = None,
        arc_table: ArcTable | None = None,
        vertex_table: Table | None = None,
        *,
        origin: Origin | None = None,
        stored: Mapping[str, NDArray[Any]] | None = None,
    ) -> None:
        if not isinstance(arcs, Csr):
            raise ArgumentError(
                f"Graph() takes no {type(arcs).__name__}; make a graph with reachcli.read or "
                "Graph.from_arrays, from_scipy or from_networkx"
            )
        vars(self).update(
            forward=arcs,
            labels=RangeLabels(0, arcs.n) if labels is None else labels,
            arc_table=arc_table,
            vertex_table=vertex_table,
            origin=origin or Origin(),
            _cache={"stored": stored or {}},
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a Graph never changes, so its {name} cannot be set; make a new one")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_cache": {"stored": self.stored}}

    @classmethod
    def of(cls, graph: Graph) -> Self:
        """The same graph, with its cache, as an object of this class."""
        other = object.__new__(cls)
        vars(other).update(vars(graph))
        return other

    def but(self, **changes: Any) -> Self:
        """The graph with other `labels`, tables or `origin`, or with other arcs as `forward`."""
        other = self.of(self)
        vars(other).update(changes)
        if other.forward is not self.forward:
            vars(other)["_cache"] = {"stored": {}}
        return other

    def cached(self, key: Hashable, build: Callable[[], Derived]) -> Derived:
        """What `build` derives from the arcs, such as the transpose, the condensation or the index.
        It is built when first needed, and nobody may change it."""
        if key not in self._cache:
            self._cache[key] = build()
        return cast("Derived", self._cache[key])

    @property
    def stored(self) -> Mapping[str, NDArray[Any]]:
        """What a .reach file held of the derived arrays, by the names of their sections."""
        return cast("Mapping[str, NDArray[Any]]", self._cache["stored"])

    @classmethod
    def from_arrays(cls, tails: ArrayLike, heads: ArrayLike, n: int | None = None) -> Self:
        """The graph with an arc from each of `tails` to the id at the same index in `heads`.

        `n` counts the vertices; by default the highest id is the last.

        >>> Graph.from_arrays([0, 1], [1, 2])
        <Graph: 3 vertices, 2 arcs>
        """
        if n is not None and not (isinstance(n, int | np.integer) and 0 <= n <= MAX_VERTICES):
            raise ArgumentError(f"n is {n!r}; pass a whole number from 0 to {MAX_VERTICES}")
        bound = MAX_VERTICES if n is None else n
        tails, heads = as_ids(tails, bound, "tails"), as_ids(heads, bound, "heads")
        if len(tails) != len(heads):
            raise ArgumentError(f"{len(tails)} tails but {len(heads)} heads; pass one of each")
        if n is None:
            n = int(max(tails.max(initial=-1), heads.max(initial=-1))) + 1
        # The copy keeps the caller's later writes away from the kernels.
        return cls(csr.group(Run(), tails, heads.copy(), n))

    @classmethod
    def from_scipy(cls, matrix: Any, *, drop_zeros: bool = False) -> Self:
        """The graph of a square SciPy sparse matrix: a stored entry (i, j) is the arc i → j.

        >>> from scipy.sparse import eye_array
        >>> Graph.from_scipy(eye_array(3, k=1))
        <Graph: 3 vertices, 2 arcs>
        """
        from .interop import scipy_arcs

        return cls.from_arrays(*scipy_arcs(matrix, drop_zeros))

    @classmethod
    def from_networkx(cls, graph: Any) -> Self:
        """A NetworkX graph, labelled by its nodes. An undirected edge is an arc each way.

        >>> import networkx
        >>> list(Graph.from_networkx(networkx.DiGraph([("curl", "libc")])).labels)
        ['curl', 'libc']
        """
        from .interop import networkx_arcs

        tails, heads, labels = networkx_arcs(graph)
        return cls(csr.group(Run(), tails, heads, len(labels)), labels)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self.forward.n

    @property
    def m(self) -> int:
        """The number of arcs as given, repeats included."""
        return self.forward.m

    def arcs(self) -> Arcs:
        """(tails, heads), sorted by tail."""
        return Arcs(csr.tails(Run(), self.forward), self.forward.heads.copy())

    def vertex(self, label: Label) -> int:
        """The id of the vertex with this label."""
        found = self.labels.find(label)
        if found is None:
            close, naming = self.labels.suggest(label), self.origin.naming
            raise UnknownVertexError(no_such_vertex(encode(label), close, naming))
        return found

    def vertices(self, labels: Any, *, unknown: str = "error", threads: int | None = None) -> Ids:
        """The ids of many labels: a list, an array or a column of a frame.

        With `unknown="skip"`, the labels that no vertex has are left out.

        >>> from reachcli import Graph
        >>> Graph.from_arrays(["a", "b"], ["b", "c"]).vertices(["c", "a"]).tolist()
        [2, 0]
        """
        wanted = listed(labels, "labels")
        if isinstance(self.labels, NumberLabels) and not isinstance(wanted, TextLabels):
            ids = self.labels.find_values(wanted)
        else:
            ids = self.labels.find_all(new_run(threads), text_labels(wanted))
        if one_of("unknown", unknown, ("error", "skip")) == "skip":
            for index in np.flatnonzero(ids < 0).tolist() if self.origin.namesakes else ():
                if encode(wanted[index]) in self.origin.namesakes:
                    self.vertex(wanted[index])  # a shared name is not unknown, but has no one id
            return ids[ids >= 0]
        for index in np.flatnonzero(ids < 0)[:1].tolist():
            ids[index] = self.vertex(wanted[index])  # which says what is wrong
        return ids

    def subgraph(self, ids: ArrayLike, *, threads: int | None = None) -> Self:
        """The graph that these vertices induce. They keep their labels and their order.

        >>> list(Graph.from_arrays([0, 1], [1, 2]).subgraph([2, 1]).labels)
        [1, 2]
        """
        chosen = np.zeros(self.n, np.bool_)
        chosen[as_ids(ids, self.n, "ids")] = True
        kept, run, arc_table = ids_where(chosen), new_run(threads), self.arc_table
        if arc_table:
            inside = chosen[csr.tails(run, self.forward)] & chosen[self.forward.heads]
            arc_table = arc_table.of_vertices(chosen, inside)
        return self.but(
            forward=csr.induced(run, self.forward, kept),
            labels=self.labels.take(kept),
            arc_table=arc_table,
            vertex_table=self.vertex_table and self.vertex_table.taken(kept),
        )

    def with_arcs(self, run: Run, tails: Ids, heads: Ids, rows: Ids | None = None) -> Self:
        """The same vertices with these arcs instead, which have these `rows` of the arc table."""
        table = None
        if self.arc_table and rows is not None:
            table = self.arc_table.but(rows=np.asarray(csr.group(run, tails, rows, self.n).heads))
        return self.but(forward=csr.group(run, tails, heads, self.n), arc_table=table)

    def with_only_arcs(self, run: Run, chosen: Flags) -> Self:
        """The graph with all its vertices, and the arcs that are flagged."""
        tails = np.asarray(csr.tails(run, self.forward))[chosen]
        heads = np.asarray(self.forward.heads)[chosen]
        rows = self.arc_table.rows[chosen] if self.arc_table else None
        return self.with_arcs(run, tails, heads, rows)

    def column(self, name: str | int) -> Reals:
        r"""The numbers in a kept column, in the order of `arcs()`. Every arc must have one.

        >>> import io, reachcli
        >>> reachcli.read(io.BytesIO(b"from,to,km\na,b,2.5\n"), keep="km").column("km").tolist()
        [2.5]
        """
        if not self.arc_table:
            raise ArgumentError(f"the graph has no columns; read it with keep={name!r}")
        values, arc, hint = self.arc_table.finite_numbers(str(name))
        if arc is None:
            return values
        tail, head = (self.labels[int(ends[arc])] for ends in self.arcs())
        cell = self.arc_table.cell(str(name), arc)
        raise InputError(
            f"the {name} of the arc from {tail!r} to {head!r} is "
            f"{repr(cell[:60]) if cell else 'missing'}; write {hint}, or leave "
            f"such arcs out with {spelled('where', f'{name}!={cell[:60]}')}",
            self.origin.file,
        )

    def directed(self, run: Run, reverse: bool) -> Csr:
        """The arcs as they are, or transposed."""
        if not reverse:
            return self.forward
        return self.cached("transpose", lambda: csr.transpose(run, self.forward))

    def has_cached(self, key: Hashable) -> bool:
        return key in self._cache

    def __repr__(self) -> str:
        return f"<Graph: {self.n} vertices, {self.m} arcs>"


def text_labels(labels: NDArray[np.int64] | TextLabels) -> TextLabels:
    return labels if isinstance(labels, TextLabels) else as_text(IntegerLabels(labels))
