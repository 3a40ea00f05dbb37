"""The graph as users get it, with the methods that read frames, write them and ask questions."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any, Self, cast

import numpy as np
from numpy.typing import ArrayLike

from ..algorithms import derived
from ..core.arrays import Ids, Reals, as_ids, is_bare_ids
from ..core.run import Run, new_run
from ..graph import graph as plain
from ..graph.labels import listed
from ..io.arrow.frames import from_frame, from_labels, to_arrow
from ..select import attributes, groups, queries
from ..support.errors import ArgumentError
from . import exports


class Graph(plain.Graph):
    """An immutable directed graph on the ids 0..n-1. Loops and repeated arcs are kept.

    Make one with `reachcli.read` or a `from_` method.
    """

    @classmethod
    def from_arrays(cls, tails: ArrayLike, heads: ArrayLike, n: int | None = None) -> Self:
        """The graph with an arc from each of `tails` to the id at the same index in `heads`.

        `n` counts the vertices; by default the highest id is the last. Text gives labels instead.

        >>> Graph.from_arrays([0, 1], [1, 2]), list(Graph.from_arrays(["b"], ["a"]).labels)
        (<Graph: 3 vertices, 2 arcs>, ['b', 'a'])
        """
        if not _holds_text(tails) and not _holds_text(heads):
            return super().from_arrays(tails, heads, n)
        if n is not None:
            raise ArgumentError("n counts ids, and these are labels; leave it out")
        ends = plain.text_labels(listed(tails, "tails")), plain.text_labels(listed(heads, "heads"))
        return cls.of(from_labels(Run(), *ends))

    @classmethod
    def from_frame(
        cls,
        frame: Any,
        tail: str | None = None,
        head: str | None = None,
        *,
        where: str | Sequence[str] = (),
        keep: str | Sequence[str] | None = None,
        undirected: bool = False,
        threads: int | None = None,
    ) -> Self:
        """The graph with an arc in each row of a frame: pandas, polars, DuckDB or any Arrow stream.

        `tail` and `head` name the columns of labels; by default they are chosen as in a file. A row
        without a head declares its tail. The keywords are those of `read`.

        >>> import pyarrow
        >>> Graph.from_frame(pyarrow.table({"app": ["curl"], "needs": ["libc"]}), "app", "needs")
        <Graph: 2 vertices, 1 arcs>
        """
        if (tail is None) != (head is None):
            raise ArgumentError("only one column is named; pass both tail and head, or neither")
        ends = None if tail is None or head is None else (tail, head)
        choices = {"where": where, "keep": keep, "undirected": undirected}
        return cls.of(from_frame(new_run(threads), frame, ends, **choices))

    def to_arrow(self, /, **columns: ArrayLike) -> Any:
        """An Arrow table with the labels of these ids, and null for -1. Without any: the arcs.

        Floats and booleans stay as they are, and so do the hops, levels, counts, sizes and
        components that the functions of `reachcli` return. Other integers are taken for ids.

        >>> Graph.from_arrays(["a", "b"], ["b", "c"]).to_arrow(vertex=[2, -1]).to_pydict()
        {'vertex': ['c', None]}
        """
        return to_arrow(self, columns)

    def to_scipy(self, weight: str | None = None) -> Any:
        """A SciPy CSR array with an entry for each arc: 1, or its number in the column `weight`.
        Repeated arcs add up.

        >>> Graph.from_arrays([0, 0], [1, 1]).to_scipy().toarray().tolist()
        [[0, 2], [0, 0]]
        """
        return exports.to_scipy(self, weight)

    def to_networkx(self) -> Any:
        """A NetworkX DiGraph on the labels, with all columns and attributes. It is a MultiDiGraph
        if an arc is repeated.

        >>> list(Graph.from_arrays(["a"], ["b"]).to_networkx().edges)
        [('a', 'b')]
        """
        return exports.to_networkx(self)

    def select(
        self,
        expression: str,
        *,
        unknown: str = "error",
        files: bool = True,
        timeout: float | None = None,
        threads: int | None = None,
    ) -> Ids:
        """The ascending ids of the vertices that an expression of `reach select` chooses.

        For an expression that a stranger wrote, pass `files=False`, which refuses `file()`, and a
        `timeout` in seconds, past which it raises LimitError.

        >>> Graph.from_arrays(["a", "b"], ["b", "c"]).select("from(a) and not leaves()").tolist()
        [0, 1]
        """
        return queries.select(
            self, expression, unknown=unknown, files=files, timeout=timeout, threads=threads
        )

    def within(
        self,
        expression: str,
        *,
        bridge: bool = False,
        unknown: str = "error",
        threads: int | None = None,
    ) -> Self:
        """The graph cut down to the vertices of an expression, as by `--within`. With `bridge`, a
        path through vertices that are left out becomes an arc.

        >>> Graph.from_arrays(["a", "b"], ["b", "c"]).within("not b", bridge=True)
        <Graph: 2 vertices, 1 arcs>
        """
        return queries.within(self, expression, bridge=bridge, unknown=unknown, threads=threads)

    def where(self, *conditions: str, unknown: str = "error", threads: int | None = None) -> Self:
        r"""The graph with only the arcs that pass these tests of its kept columns, as by `--where`.

        >>> import io, reachcli
        >>> text = b"from,to,km\na,b,2\nb,c,9\n"
        >>> reachcli.read(io.BytesIO(text), keep="km").where("km<5")
        <Graph: 3 vertices, 1 arcs>
        """
        return queries.where(self, conditions, unknown=unknown, threads=threads)

    def group(
        self,
        pattern: str | None = None,
        *,
        by: str | None = None,
        summed: str | Sequence[str] = (),
        unknown: str = "error",
        threads: int | None = None,
    ) -> Self:
        """Merge the vertices that share the first capture of `pattern`, or the attribute `by`.

        The column "count" says how many arcs each one stands for, and the attribute "members" how
        many vertices. A group has the attributes on which its members agree, and the total of
        those in `summed`.

        >>> packages = Graph.from_arrays(["a.x", "a.y"], ["b.x", "b.x"]).group("^[^.]+")
        >>> list(packages.labels), packages.column("count").tolist()
        (['a', 'b'], [2.0])
        """
        names = [summed] if isinstance(summed, str) else [*map(str, summed)]
        return groups.group(self, pattern, by, summed=names, unknown=unknown, threads=threads)

    def with_attributes(self, table: Any, *, threads: int | None = None) -> Self:
        """The graph with attributes for its vertices, as by `--vertices`. `table` is a file, or a
        frame or a dict of columns. Its first column has the labels.

        >>> graph = Graph.from_arrays(["a"], ["b"]).with_attributes({"id": ["b"], "size": [7]})
        >>> graph.attribute("size").tolist(), graph.select("[size>5]").tolist()
        ([0.0, 7.0], [1])
        """
        run = new_run(threads)
        if isinstance(table, str | bytes | os.PathLike) or hasattr(table, "read"):
            return attributes.with_rows(run, self, attributes.read_attributes(table, self))
        return attributes.with_attributes(run, self, *exports.table_of(table))

    def attribute(self, name: str) -> Reals:
        """The numbers in an attribute, for each id. An empty cell is 0."""
        return attributes.numbers_of(self, str(name))

    def replace_arcs(self, arcs: Sequence[ArrayLike], *, threads: int | None = None) -> Self:
        """The same vertices, with the (tails, heads) that a function returned as their arcs. Those
        that are arcs of this graph keep their columns.

        >>> import reachcli
        >>> graph = Graph.from_arrays(["a", "b", "a"], ["b", "c", "c"])
        >>> graph.replace_arcs(reachcli.transitive_reduction(graph))
        <Graph: 3 vertices, 2 arcs>
        """
        if not isinstance(arcs, tuple | list) or len(arcs) != 2:
            raise ArgumentError("arcs is no pair of arrays; pass (tails, heads)")
        tails, heads = as_ids(arcs[0], self.n, "tails"), as_ids(arcs[1], self.n, "heads")
        if len(tails) != len(heads):
            raise ArgumentError(f"{len(tails)} tails but {len(heads)} heads; pass one of each")
        return cast("Self", derived.input_arcs(new_run(threads), self, tails, heads.copy()))


def _holds_text(values: Any) -> bool:
    """Tell whether a sequence holds text, judging by its first value that is not None."""
    if isinstance(values, str | bytes) or not hasattr(values, "__len__") or is_bare_ids(values):
        return False
    array = values if isinstance(values, list | tuple) else np.atleast_1d(values)
    return isinstance(next((value for value in array if value is not None), 0), str | bytes)
