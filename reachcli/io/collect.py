"""Gather arcs and their labels, and number the vertices in vertex order."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..core import csr
from ..core.arrays import MAX_VERTICES, Bytes, Flags, Ids, Offsets
from ..core.buffers import empty, resized, zeros
from ..core.labels import ranks, texts
from ..core.labels.dictionary import Dictionary
from ..core.run import Run
from ..graph.graph import Graph, Origin
from ..graph.labels import IntegerLabels, Labels, RangeLabels, TextLabels
from ..support import lazy_numpy as np
from ..support import memory
from ..support.errors import LimitError
from . import rows

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ..graph.table import ArcTable, Table

# Integers are ranked in a bit set while it has at most this many bits per arc, and else hashed.
DENSE = 64
# A bit set of this size takes about a millisecond, so it serves for any number of arcs.
SMALL_SPAN = 1 << 24
# Integers turn into text this many arcs at a time.
STEP = 1 << 18


def _grown(
    arrays: list[NDArray[Any]], used: int, needed: int, forecast: int, what: str
) -> list[NDArray[Any]]:
    """Larger copies. Pages count only once they are touched, so it is cheap to aim high."""
    size = forecast + forecast // 8 if forecast >= needed else 2 * needed
    size, each = max(size, used * 5 // 4), sum(array.itemsize for array in arrays)
    if size * each > memory.UNCHECKED and size * each > memory.available() * 3 // 4:
        size = max(needed * 5 // 4, min(forecast, memory.available() * 3 // 4 // each))
        memory.require(size * each, what)
    larger = []
    while arrays:  # one at a time, so that the old one can go
        larger.append(resized(arrays.pop(0), used, size))
    return larger


class Names:
    """The distinct text labels so far."""

    def __init__(self, run: Run, file: str) -> None:
        self.run, self.file, self.ids = run, file, Dictionary()
        self.text: Bytes = empty(0, "uint8")
        self.offsets: Offsets = zeros(1, "int64")

    def add(self, text: Bytes, offsets: Offsets, growth: float = 0) -> Ids:
        """The id of each label. The file is `growth` times as long as what was read, if known."""
        count, size = self.ids.count, int(self.offsets[self.ids.count])
        most, bytes_needed = count + len(offsets), size + int(offsets[-1] - offsets[0])
        what = f"more than {count:,} labels of {self.file}"
        if most > MAX_VERTICES:
            raise LimitError(
                f"{self.file} has about {MAX_VERTICES:,} vertices or more, which is the limit; "
                "work on a part of the graph"
            )
        if bytes_needed > len(self.text):
            forecast = int(bytes_needed * growth)
            [self.text] = _grown([self.text], size, bytes_needed, forecast, what)
        if most > len(self.offsets):
            [self.offsets] = _grown([self.offsets], count + 1, most, int(most * growth), what)
        if self.ids.growth(most):
            # Skip a doubling while most of the file is still to come.
            room = 2 * most if growth > 3 else most
            memory.require(self.ids.growth(room), what)
            self.ids.reserve(self.run, room)
        return self.ids.add(self.run, self.text, self.offsets, text, offsets)

    def add_integers(self, tails: NDArray[Any], heads: NDArray[Any]) -> tuple[Ids, Ids]:
        """The ids of arcs with integer labels."""
        pairs = np.empty((len(tails), 2), np.int64)
        pairs[:, 0], pairs[:, 1] = tails, heads
        ids = self.add(*texts.decimals(pairs.ravel()))
        return ids[::2], ids[1::2]

    def labels(self) -> TextLabels:
        offsets = self.offsets[: self.ids.count + 1]
        return TextLabels(self.text[: offsets[-1]], offsets)


class ArcBuffer:
    """Rows of (tail, head), where a head of -1 only declares the tail. They hold the labels
    themselves while those are small integers, and afterwards ids of `names`."""

    def __init__(self, run: Run, file: str) -> None:
        self.run, self.file = run, file
        self.count = 0
        self.headless = self.symmetric = False
        self.table: ArcTable | None = None  # its `rows` go with the rows here
        self.names: Names | None = None
        self._arrays: list[Ids] = [empty(0, "int32"), empty(0, "int32")]

    @property
    def tails(self) -> Ids:
        return self._arrays[0][: self.count]

    @property
    def heads(self) -> Ids:
        return self._arrays[1][: self.count]

    def append(self, count: int, forecast: int = 0) -> tuple[Ids, Ids]:
        """Room for more rows, which the caller fills."""
        first = self.count
        if first + count > len(self._arrays[0]):
            what = f"more than {first:,} rows of {self.file}"
            self._arrays = _grown(self._arrays, first, first + count, forecast, what)
        self.count += count
        return self.tails[first:], self.heads[first:]

    def extend(self, tails: NDArray[Any], heads: NDArray[Any], forecast: int = 0) -> None:
        new_tails, new_heads = self.append(len(tails), forecast)
        new_tails[:], new_heads[:] = tails, heads
        self.headless = self.headless or bool(new_heads.min(initial=0) < 0)

    def extend_by_cells(self, cells: Ids, forecast: int = 0) -> None:
        """Add rows from a tail, its head, the next tail, and so on."""
        self.headless |= rows.deal(cells, *self.append(len(cells) // 2, forecast))

    def attach(self, table: ArcTable) -> None:
        """Give row r here row r of the table."""
        if self.count > MAX_VERTICES:
            raise LimitError(
                f"{self.file} has over {MAX_VERTICES:,} rows, the limit where columns are used; "
                "choose the rows with another tool"
            )
        self.table = table.but(rows=np.arange(self.count, dtype=np.int32))

    def mirror(self, which: Flags | None = None) -> None:
        """Add each arc but the loops again, turned round: all of them, or the flagged ones."""
        count, self.symmetric = self.count, which is None
        if which is None and not self.table:
            room = self.append(count, 2 * count)
            self.count = count + rows.mirror(self.tails[:count], self.heads[:count], *room)
            return
        tails, heads = np.asarray(self.tails), np.asarray(self.heads)
        turned = (heads >= 0) & (heads != tails) & (True if which is None else which)
        self.extend(heads[turned], tails[turned], count + int(turned.sum()))
        if self.table:
            self.table = self.table.but(rows=np.append(self.table.rows, self.table.rows[turned]))

    def named(self) -> Names:
        """Turn to text labels, if that has not happened yet."""
        if self.names is None:
            self.names = Names(self.run, self.file)
            for first in range(0, self.count, STEP):
                tails, heads = self.tails[first : first + STEP], self.heads[first : first + STEP]
                lone = heads < 0
                tails[:], heads[:] = self.names.add_integers(tails, np.where(lone, tails, heads))
                heads[lone] = -1
        return self.names

    def rename(self, new_ids: Ids) -> None:
        table = np.append(new_ids, np.int32(-1))
        for array in self.tails, self.heads:
            if self.headless:
                array[array < 0] = len(new_ids)
            csr.gather(self.run, table, array, out=array)

    def number(self, as_text: bool = False) -> Labels:
        """Replace the labels by ids in vertex order, or with `as_text` by first appearance."""
        if self.names is None and not as_text:
            if not self.count:
                return RangeLabels(0, 0)
            least, most = ranks.bounds(self.run, self.tails, self.heads)
            if most - least < max(DENSE * self.count, SMALL_SPAN):
                values = ranks.rank(self.run, self.tails, self.heads, least, most)
                count = most - least + 1
                return RangeLabels(least, count) if values is None else IntegerLabels(values)
        labels, self.names = self.named().labels(), None
        if as_text or not texts.all_integers(labels.text, labels.offsets):
            return labels
        order, ascending = _sorted_integers(self.run, labels)
        self.rename(csr.inverse(self.run, order))
        return ascending

    def only_arcs(self) -> tuple[Ids, Ids]:
        """(tails, heads) without the rows that declare a vertex. This object lets go of them."""
        if self.headless:
            self.count = rows.drop_headless(self.tails, self.heads)
        tails, heads = self.tails, self.heads
        self._arrays = []
        return tails, heads

    def graph(self, labels: Labels, origin: Origin, vertex_table: Table | None = None) -> Graph:
        """The graph of the rows, which by now hold ids of these labels."""
        table = self._table_of_arcs()
        n, (tails, heads) = len(labels), self.only_arcs()
        what = f"the {n:,} vertices and {len(tails):,} arcs of {self.file}"
        memory.require(8 * n + 6 * len(tails), what)
        origin.symmetric |= self.symmetric
        if table:
            table = table.but(rows=np.asarray(csr.group(self.run, tails, table.rows, n).heads))
        arcs = csr.group(self.run, tails, heads, n)
        return Graph(arcs, labels, table, vertex_table, origin=origin)

    def _table_of_arcs(self) -> ArcTable | None:
        """Rows without a head are set aside, since a table may give them cells too."""
        table = self.table
        if not table or not self.headless:
            return table
        lone = np.asarray(self.heads) < 0
        if table.by_position:
            table = table.but(lone=(np.asarray(self.tails)[lone], table.rows[lone]))
        return table.taken(~lone)


class Scanned:
    """What a text, or a range of it, held."""

    def __init__(self, arcs: ArcBuffer, rows: int, lines: int) -> None:
        self.arcs, self.lines = arcs, lines
        self.rows = rows  # as the file counts them: an entry of a symmetric matrix is one


def _sorted_integers(run: Run, labels: TextLabels) -> tuple[Ids, Labels]:
    """The ascending order of labels that are all integers, and the labels in that order."""
    memory.require(40 * len(labels), f"sorting {len(labels):,} labels")
    values, kinds = texts.integers(run, labels.text, labels.offsets)
    if np.all(kinds == texts.FITS):
        order = np.argsort(values).astype(np.int32)
        values = values[order]
        if len(values) and int(values[-1]) - int(values[0]) == len(values) - 1:
            return order, RangeLabels(int(values[0]), len(values))
        return order, IntegerLabels(values)
    # Past 64 bits: by signed length, and within one length by the digits.
    lengths = np.diff(labels.offsets)
    lengths[labels.text[labels.offsets[:-1]] == ord("-")] *= -1
    order = np.argsort(lengths).astype(np.int32)
    for group in np.split(order, np.flatnonzero(np.diff(lengths[order])) + 1):
        length = int(lengths[group[0]])
        digits = texts.take(run, labels.text, labels.offsets, group)[0].view(f"S{abs(length)}")
        group[:] = group[np.argsort(digits)[:: 1 if length > 0 else -1]]
    return order, TextLabels(*texts.take(run, labels.text, labels.offsets, order))
