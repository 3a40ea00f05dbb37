"""A column of output: an id for each row, and the labels that the ids stand for."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...core.arrays import MAX_VERTICES, Ids, Offsets, Reals, is_bare_ids
from ...graph.graph import Graph
from ...graph.labels import IntegerLabels, Labels, RangeLabels, TextLabels
from ...support import lazy_numpy as np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ...graph.table import Table

# The printed size of an integer label, for sizing blocks only.
_USUAL_DIGITS = 7


class Column:
    """A column to print. It stands for `labels[ids]` without building that. An id of -1 is empty.

    Without `labels` the ids print as numbers. Without `ids` all labels print in order, or, given
    `runs`, label i fills the rows from `runs[i]` to `runs[i + 1]`.
    """

    def __init__(
        self,
        ids: ArrayLike | None = None,
        labels: Labels | None = None,
        *,
        runs: Offsets | None = None,
    ) -> None:
        self.ids = ids if ids is None or is_bare_ids(ids) else np.ascontiguousarray(ids, np.int32)
        self.labels = RangeLabels(0, MAX_VERTICES + 1) if labels is None else labels
        self.runs = runs

    def __len__(self) -> int:
        if self.ids is not None:
            return len(self.ids)
        return len(self.labels) if self.runs is None else int(self.runs[-1])

    def part(self, first: int, last: int) -> Ids:
        """The ids of these rows."""
        if self.ids is not None:
            return self.ids[first:last]
        rows = np.arange(first, last)
        ids = rows if self.runs is None else np.searchsorted(self.runs, rows, "right") - 1
        return ids.astype(np.int32)

    @property
    def cell_size(self) -> int:
        """About how many bytes a cell prints as, with its separator."""
        if isinstance(self.labels, TextLabels):
            return len(self.labels.text) // max(len(self.labels), 1) + 1
        return _USUAL_DIGITS + 1


def number_labels(values: Reals) -> Labels:
    """Labels that print as these numbers, each in the fewest digits that give it back.

    >>> list(number_labels(np.array([0, 0.25, 3])))
    ['0', '0.25', '3']
    """
    if values.dtype == np.int64 or np.all((values % 1 == 0) & (np.abs(values) < 2**53)):
        return IntegerLabels(values.astype(np.int64))
    spelled = values.astype("S32")
    sizes = np.char.str_len(spelled) - 2 * np.char.endswith(spelled, b".0")
    letters = spelled.view(np.uint8).reshape(-1, 32)[np.arange(32) < sizes[:, None]]
    from ...graph.values import Values  # it needs NumPy

    return Values(letters, np.append(0, np.cumsum(sizes, dtype=np.int64)), "real")


def isolated(graph: Graph) -> Ids:
    """The vertices that no arc names, which need rows of their own."""
    offsets = graph.forward.offsets
    alone = offsets[1:] == offsets[:-1]
    alone[graph.forward.heads] = False
    return np.flatnonzero(alone).astype(np.int32)


def arc_ends(graph: Graph) -> tuple[Column, Column]:
    arcs = graph.forward
    return Column(labels=graph.labels, runs=arcs.offsets), Column(arcs.heads, graph.labels)


def spelled_columns(table: Table | None) -> dict[str, Column]:
    """A cell for each of the table's items, as the input spelled it."""
    return {name: Column(*table.column(name)) for name in table.columns} if table else {}


def typed_columns(table: Table | None) -> dict[str, Column]:
    """The same, with numbers and truths spelled as formats with types want them."""
    found = {name: table.column(name) for name in table.columns} if table else {}
    return {name: Column(codes, values.canonical) for name, (codes, values) in found.items()}
