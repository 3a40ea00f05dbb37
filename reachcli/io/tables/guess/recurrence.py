"""The test that guards every guess: in a graph, heads recur as tails."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations

from ....graph.graph import Graph
from ....support import lazy_numpy as np
from ...notes import Note
from ..scan import is_measure

Cells = Sequence[Sequence[bytes]]

# A share of the labels, on the side that has fewer. Stray hits stay below it, as a user who has
# the name of a group does; even a tree or a citation graph is far above.
NEXT_TO_NONE = 0.02
# Many is a quarter, or else this number: a sample holds little of a large graph.
MANY = 10
# Columns further right are not tried, since the pairs grow with the square.
MOST_COLUMNS = 24
# Arcs whose heads are looked up. If a few of those are tails, the reading stands without a count.
_PROBES, _ENOUGH = 48, 4


def heads_recur(graph: Graph) -> bool:
    """A quick yes, from a few arcs."""
    offsets, heads = graph.forward.offsets, graph.forward.heads
    probed = {int(heads[arc]) for arc in range(0, graph.m, graph.m // _PROBES + 1)}
    found = sum(offsets[head + 1] > offsets[head] for head in probed)
    return bool(found >= min(_ENOUGH, len(probed) / _ENOUGH))


def graph_fails(graph: Graph) -> bool:
    tails, heads = np.diff(graph.forward.offsets) > 0, np.zeros(graph.n, np.bool_)
    heads[graph.forward.heads] = True
    return _next_to_none(*(int(np.count_nonzero(flags)) for flags in (tails & heads, tails, heads)))


def doubt(options: str) -> Note:
    text = f"next to no head is also a tail, but many are with {options}; pass that if it is meant"
    return Note("other-reading", None, text)


def _next_to_none(recurring: int, tails: int, heads: int) -> bool:
    """Each is a number of distinct labels."""
    return recurring <= NEXT_TO_NONE * min(tails, heads)


class Table:
    """Some rows of a table, to try pairs of its columns on."""

    def __init__(self, rows: Cells) -> None:
        self._rows = rows
        self._labels: dict[int, set[bytes]] = {}
        self.width = max(map(len, rows), default=0)

    def fails(self, places: tuple[int, int]) -> bool:
        tails, heads = map(self._column, places)
        return _next_to_none(len(tails & heads), len(tails), len(heads))

    def score(self, places: tuple[int, int]) -> float:
        """The share of labels that recur if those are many, and else 0."""
        tails, heads = map(self._column, places)
        both, fewer = tails & heads, min(len(tails), len(heads))
        if not both or len(both) < min(MANY, fewer / 4) or len(tails | heads) < 3:
            return 0
        # Dates and amounts recur too, and so do copies of a column and a few kinds of thing.
        if any(is_measure(cell) and not cell.lstrip(b"-").isdigit() for cell in sorted(both)[:3]):
            return 0
        ends = [(row[places[0]], row[places[1]]) for row in self._rows if len(row) > max(places)]
        ends = [pair for pair in ends if all(pair)]
        arcs = {pair for pair in ends if pair[0] != pair[1]}
        return len(both) / fewer if 2 * len(arcs) > len(ends) else 0

    def best(self, pairs: Iterable[tuple[int, int]] | None = None) -> tuple[int, int] | None:
        """The pair with the most labels that recur, if any has many."""
        if pairs is None:
            pairs = combinations(range(min(self.width, MOST_COLUMNS)), 2)
        scores = {pair: self.score(pair) for pair in pairs}
        return max(scores, key=scores.__getitem__) if any(scores.values()) else None

    def _column(self, place: int) -> set[bytes]:
        if place not in self._labels:
            self._labels[place] = {row[place] for row in self._rows if place < len(row)} - {b""}
        return self._labels[place]


def other_columns(names: Sequence[bytes], places: tuple[int, int]) -> str:
    """The option that picks these columns.

    >>> other_columns([b"id", b"a b", b"c"], (1, 2)), other_columns([b"id", b"id"], (0, 1))
    ("--columns 'a b,c'", '--columns 1,2')
    """
    import shlex

    chosen = [name for place in places for name in names[place : place + 1]]
    if len(chosen) == 2 and all(
        name and names.count(name) == 1 and b"," not in name and not name.isdigit()
        for name in chosen
    ):
        return f"--columns {shlex.quote(b','.join(chosen).decode('utf-8', 'surrogateescape'))}"
    return f"--columns {places[0] + 1},{places[1] + 1}"
