"""One result on trial: its arrays, and the first fault found in them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.arrays import Flags, Ids, Offsets
from ..core.run import Run
from ..graph.calls import one_vertex
from ..graph.graph import Graph
from ..support.errors import ArgumentError, ReachError
from .digraph import Digraph, repeats

if TYPE_CHECKING:
    from collections.abc import Callable


class WrongResultError(ReachError):
    """`verify` found a fault. `row` is its index in the result, or None for something missing."""

    def __init__(self, fault: str, row: int | None = None) -> None:
        super().__init__(fault, row)
        self.fault, self.row = fault, row

    def __str__(self) -> str:
        return self.fault if self.row is None else f"row {self.row}: {self.fault}"


def integers(values: Any) -> Offsets:
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.asarray(None)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise ArgumentError(
            "the result is not made of flat integer arrays; pass it as the function returned it"
        )
    # What is too big for int64 is wrong anyway, and must not wrap round to something right.
    return (np.minimum(array, 2**62) if array.dtype == np.uint64 else array).astype(np.int64)


def two_arrays(result: Any, names: str, matched: bool = True) -> tuple[Offsets, Offsets]:
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise ArgumentError(f"the result is not a pair of arrays; pass ({names})")
    first, second = map(integers, result)
    if matched and len(first) != len(second):
        raise ArgumentError(f"the arrays ({names}) differ in length; pass one of each per row")
    return first, second


class Trial:
    """Checks report to it. The fault on the earliest row wins, and else the first one reported."""

    def __init__(self, run: Run, graph: Graph) -> None:
        self._input = graph
        tails = np.repeat(np.arange(graph.n, dtype=np.int32), np.diff(graph.forward.offsets))
        self.graph = Digraph(run, graph.n, tails, graph.forward.heads)
        self.graph.rows = graph.forward.offsets, graph.forward.heads
        self.rows: Offsets | None = None  # the row of each item, where that is not its index
        self.unchecked = 0
        self.unsearched: int | None = None  # the sources that a check of a bound has left out
        self._first: WrongResultError | None = None

    def one(self, option: str, vertex: Any) -> Ids:
        return np.array([one_vertex(option, vertex, self._input)], np.int32)

    def name(self, vertex: Any) -> str:
        return repr(self._input.labels[int(vertex)])

    def arc(self, arcs: Digraph, index: int) -> str:
        return f"{self.name(arcs.tails[index])} -> {self.name(arcs.heads[index])}"

    def wrong(self, faulty: Flags, fault: Callable[[int], str]) -> None:
        """The items of the result that `faulty` marks are wrong, and `fault(item)` says why."""
        if not faulty.any():
            return
        items = np.flatnonzero(faulty)
        rows = items if self.rows is None else self.rows[items]
        item, row = int(items[rows.argmin()]), int(rows.min())
        if self._first is None or self._first.row is None or row < self._first.row:
            self._first = WrongResultError(fault(item), row)

    def missing(self, absent: Flags, fault: Callable[[int], str]) -> None:
        """The result lacks what `absent` marks."""
        if self._first is None and absent.any():
            self._first = WrongResultError(fault(int(absent.argmax())))

    def stop_if_wrong(self) -> None:
        if self._first is not None:
            raise self._first

    def ids(self, *columns: Offsets) -> list[Ids]:
        for column in columns:
            outside = (column < 0) | (column >= self.graph.n)
            self.wrong(outside, lambda i: f"{column[i]} is not the id of a vertex")  # noqa: B023
        self.stop_if_wrong()
        return [column.astype(np.int32) for column in columns]

    def arcs(self, result: Any) -> Digraph:
        """The arcs of a result, which must all differ."""
        arcs = self.graph.with_arcs(*self.ids(*two_arrays(result, "tails, heads")))
        self.wrong(repeats(arcs.codes()), lambda i: f"{self.arc(arcs, i)} is repeated")
        return arcs

    def spans(self, arcs: Digraph, isolated: Any, wanted: Flags | None = None) -> None:
        """The ends of the arcs and the `isolated` must be the wanted vertices, or else all.

        The isolated count as the rows after the arcs. This check comes last.
        """
        if isolated is None:
            return
        listed = integers(isolated)
        self.rows = len(arcs.tails) + np.arange(len(listed))
        [alone] = self.ids(listed)
        absent = np.ones(arcs.n, np.bool_) if wanted is None else wanted.copy()
        self.wrong(~absent[alone], lambda i: f"{self.name(alone[i])} does not belong here")
        absent[arcs.tails] = absent[arcs.heads] = False
        self.each_once(alone, absent)

    def ragged(self, result: Any, least: int) -> tuple[Ids, Offsets]:
        """The (vertices, offsets) of a result whose rows hold at least so many vertices each."""
        values, offsets = two_arrays(result, "vertices, offsets", matched=False)
        sizes = np.diff(offsets)
        ends = offsets[:1].tolist() + offsets[-1:].tolist()
        if ends != [0, len(values)] or (offsets[1:] < offsets[:-1]).any():
            raise ArgumentError("bad offsets; they must rise from 0 to the number of vertices")
        self.wrong(sizes < least, lambda i: f"{sizes[i]} vertices are too few for a row")
        self.rows = np.repeat(np.arange(len(sizes)), sizes)
        return self.ids(values)[0], offsets

    def input_arcs_only(self, arcs: Digraph) -> None:
        self.wrong(~self.graph.has(arcs), lambda i: f"{self.arc(arcs, i)} is not an input arc")

    def all_of(self, wanted: Digraph, arcs: Digraph) -> None:
        self.missing(~arcs.has(wanted), lambda i: f"the arc {self.arc(wanted, i)} is missing")

    def each_once(self, vertices: Ids, wanted: Flags, why: str = "") -> None:
        """Check that no vertex is repeated, and that no wanted one is missing."""
        self.wrong(repeats(vertices), lambda i: f"{self.name(vertices[i])} is repeated")
        absent = wanted.copy()
        absent[vertices] = False
        self.missing(absent, lambda v: f"{self.name(v)} is missing{why}")

    def in_vertex_order(self, vertices: Ids, starts: Flags | bool = False) -> None:
        """The vertices must ascend, afresh from each of `starts`."""
        falls = (np.diff(vertices, prepend=-1) < 0) & np.logical_not(starts)
        self.wrong(
            falls,
            lambda i: (
                f"{self.name(vertices[i])} belongs before {self.name(vertices[i - 1])}, "
                "in vertex order"
            ),
        )

    def count(self, result: Any, right: int, least: int | None = None) -> None:
        """Where rounding leaves it open, any count from `least` up to `right` will do."""
        if not isinstance(result, int | np.integer):
            raise ArgumentError("the result is not a count; pass a whole number")
        if not (right if least is None else least) <= result <= right:
            raise WrongResultError(f"the count is {right}, not {result}", 0)
