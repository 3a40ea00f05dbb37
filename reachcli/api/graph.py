"""The graph as users get it, with the methods that read frames, write them and ask questions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import is_bare_ids
from ..core.run import Run, new_run
from ..graph import graph as plain
from ..graph.labels import listed
from ..io.arrow.frames import from_frame, from_labels, to_arrow
from ..support.errors import ArgumentError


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


def _holds_text(values: Any) -> bool:
    """By the first that is there."""
    if isinstance(values, str | bytes) or not hasattr(values, "__len__") or is_bare_ids(values):
        return False
    array = values if isinstance(values, list | tuple) else np.atleast_1d(values)
    return isinstance(next((value for value in array if value is not None), 0), str | bytes)
