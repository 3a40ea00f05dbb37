"""Change scanned rows into what the review of their table found them to mean."""

from decimal import Decimal
from typing import Any

import numpy as np

from ...core.arrays import Ids
from ...graph.labels import TextLabels
from ...graph.values import Values
from ..collect import ArcBuffer
from ..dialect import Amendments
from . import survey
from .review import parts_of


def amended(
    arcs: ArcBuffer, amendments: Amendments, prefixes: tuple[bytes, bytes] | None
) -> ArcBuffer:
    """New rows, whose labels are again numbered by first appearance. `arcs` is used up."""
    result = ArcBuffer(arcs.run, arcs.file)
    rows = np.arange(amendments.rows, arcs.count)
    if arcs.names is None and not prefixes:  # small integers, so there is nothing else to amend
        result.extend(np.asarray(arcs.tails)[rows], np.asarray(arcs.heads)[rows])
    else:
        labels = arcs.named().labels()
        tails, heads = np.asarray(arcs.tails)[rows], np.asarray(arcs.heads)[rows]
        for id in map(labels.find, amendments.no_rows):
            heads[tails == id], tails[tails == id] = -1, -1
        for id in map(labels.find, amendments.empty):
            tails[tails == id], heads[heads == id] = -1, -1
        if amendments.split:
            labels, origins, heads = _split(labels, heads, amendments.split)
            tails, rows = tails[origins], rows[origins]
            if amendments.split_tails:
                labels, origins, tails = _split(labels, tails, amendments.split)
                heads, rows = heads[origins], rows[origins]
        if amendments.whole_numbers:
            labels = TextLabels.of([_as_integer(labels.raw(id)) for id in range(len(labels))])
        if prefixes:
            heads[heads >= 0] += len(labels)
            spelled = [labels.raw(id) for id in range(len(labels))]
            labels = TextLabels.of([prefix + label for prefix in prefixes for label in spelled])
        tails, heads = np.where(tails < 0, heads, tails), np.where(tails < 0, -1, heads)
        rows, cells = rows[tails >= 0], np.stack([tails, heads], 1)[tails >= 0].ravel()
        result.extend_by_cells(_renumbered(result, labels, cells))
    if arcs.table:
        result.table = arcs.table.but(rows=arcs.table.rows[rows])
    return result


def _split(labels: TextLabels, heads: Ids, mark: bytes) -> tuple[TextLabels, Any, Ids]:
    """(the labels and then the parts of lists, the old row of each new one, the new heads)."""
    flags = np.zeros(len(labels), np.bool_)
    for each in mark, b"[", b"{":
        if (holding := survey.holding(labels.text, labels.offsets, each)) is not None:
            flags |= np.asarray(holding)
    lists = np.flatnonzero(flags)
    parts = [parts_of(labels.raw(id), mark) for id in lists.tolist()]
    sizes = np.array([len(each) for each in parts], np.int64)
    # The last place stands for no head, and so does a list of none.
    first, counts = np.append(np.arange(len(labels)), -1), np.ones(len(labels) + 1, np.int64)
    first[lists] = np.where(sizes > 0, len(labels) + np.cumsum(sizes) - sizes, -1)
    counts[lists] = np.maximum(sizes, 1)
    repeats = counts[heads]
    origins = np.repeat(np.arange(len(heads)), repeats)
    new_heads = (first[heads] - np.cumsum(repeats) + repeats)[origins] + np.arange(len(origins))
    pool = Values.joined([labels, TextLabels.of([part for each in parts for part in each])], "text")
    return pool, origins, new_heads.astype(np.int32)


def _as_integer(label: bytes) -> bytes:
    """
    >>> [_as_integer(label) for label in (b"2.0", b"1.5e+05", b"7", b"NULL")]
    [b'2', b'150000', b'7', b'NULL']
    """
    try:
        return label if label.isdigit() else b"%d" % int(Decimal(label.decode()))
    except (ArithmeticError, ValueError):  # a label that no row has any longer, such as a title
        return label


def _renumbered(arcs: ArcBuffer, labels: TextLabels, cells: Ids) -> Ids:
    """Give `arcs` the labels that the cells use, in their order, and return the cells' new ids."""
    first = np.full(len(labels) + 1, len(cells))
    np.minimum.at(first, cells, np.arange(len(cells)))
    used = np.flatnonzero(first[:-1] < len(cells))
    used = used[np.argsort(first[used])]
    taken, new_ids = labels.take(used.astype(np.int32)), np.full(len(labels) + 1, -1, np.int32)
    new_ids[used] = arcs.named().add(taken.text, taken.offsets)
    return new_ids[cells]
