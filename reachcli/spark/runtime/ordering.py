"""Sort and rank rows across the cluster, by sample sort.

A step keeps its rows and reports a few of their keys. The driver picks splitters from those, and
the next step sends each row to the piece whose range holds its key.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Offsets
from . import hashing
from .layout import Layout
from .rounds import Cluster, MessageSet, Round
from .rows import Numbers, changes, least_rows, sorting
from .steps import Received, StepContext

# Keys that each piece reports. Ranges then come out equal to within about an eighth.
SAMPLE = 64


def keep_sorted(context: StepContext, keys: Sequence[str], **columns: Numbers) -> None:
    """Keep rows for `by_range`, sorted by the columns that `keys` names."""
    order = sorting(*(columns[key] for key in keys))
    columns = {name: column[order] for name, column in columns.items()}
    context.keep("rows", **columns)
    if len(order):
        picks = hashing.of_numbers(np.arange(SAMPLE), context.piece) % len(order)
        context.report(
            sample=(len(order), np.array([columns[key][picks] for key in keys], np.int64))
        )


def by_range(cluster: Cluster, layout: Layout, kept: Round, keys: Sequence[str]) -> MessageSet:
    """The rows from `keep_sorted`, so that lower pieces have lower keys and equal keys meet."""
    if not kept["rows"].rows:
        return kept["rows"]
    counts, samples = zip(*kept.told("sample").values(), strict=True)
    sample = np.hstack(samples)
    order = sorting(*sample)
    weights = np.cumsum(np.repeat(counts, SAMPLE)[order])
    indices = np.searchsorted(weights, np.arange(1, layout.pieces) * (weights[-1] / layout.pieces))
    return cluster.round(
        _route, rows=kept["rows"], keys=tuple(keys), splitters=sample[:, order[indices]].T
    )["rows"]


def _route(context: StepContext, rows: Received, keys: Sequence[str], splitters: Offsets) -> None:
    columns = {name: rows[name] for name in rows.columns}

    def key_of(row: int) -> list[int]:
        return [columns[key][row] for key in keys]

    ends = [bisect_left(range(len(rows)), key, key=key_of) for key in splitters.tolist()]
    lengths = np.diff([0, *ends, len(rows)])
    context.send("rows", np.repeat(np.arange(len(lengths)), lengths), **columns)


def rank(
    cluster: Cluster, layout: Layout, rows: MessageSet | list[MessageSet], keys: Sequence[str]
) -> tuple[MessageSet, int]:
    """Number the distinct keys of vertices from 0, in 4 rounds. A vertex counts with its least key.

    `rows` are at the homes. Returns the count of distinct keys, and at the homes `vertex`,
    `number`, and `size`: how many vertices have that number.
    """
    keys = tuple(keys)
    kept = cluster.round(_distinct_keys, rows=rows, keys=keys)
    ranked = cluster.round(_rank_keys, rows=by_range(cluster, layout, kept, keys), keys=keys)
    counts = ranked.told("count")
    firsts = np.cumsum([0, *(counts.get(piece, 0) for piece in range(layout.pieces))])
    done = cluster.round(_number, members=kept["members"], answers=ranked["answers"], firsts=firsts)
    return done["numbers"], int(firsts[-1])


def _classes(columns: Sequence[Numbers]) -> tuple[Offsets, Offsets]:
    """(a row for each distinct key, ascending; the index of each row's key among those)."""
    order = sorting(*columns)
    first = changes(*(column[order] for column in columns))
    indices = np.empty(len(order), np.int64)
    indices[order] = np.cumsum(first) - 1
    return order[first], indices


def _distinct_keys(context: StepContext, rows: Received, keys: Sequence[str]) -> None:
    least = least_rows(rows["vertex"], *(rows[key] for key in keys))
    columns = {key: rows[key][least] for key in keys}
    examples, indices = _classes(list(columns.values()))
    context.keep("members", vertex=rows["vertex"][least], index=indices.astype(np.int32))
    keep_sorted(
        context, keys, size=np.bincount(indices), **{k: c[examples] for k, c in columns.items()}
    )


def _rank_keys(context: StepContext, rows: Received, keys: Sequence[str]) -> None:
    examples, indices = _classes([rows[key] for key in keys])
    sizes = np.bincount(indices, rows["size"]).astype(np.int64)
    context.send("answers", rows.senders, index=indices.astype(np.int32), size=sizes[indices])
    context.report(count=len(examples))


def _number(context: StepContext, members: Received, answers: Received, firsts: Offsets) -> None:
    numbers, indices = firsts[answers.senders] + answers["index"], members["index"]
    context.keep(
        "numbers", vertex=members["vertex"], number=numbers[indices], size=answers["size"][indices]
    )
