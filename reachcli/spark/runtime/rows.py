"""Small operations on columns of numbers, for the steps that run on one piece."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Flags, Ids, Offsets
from . import hashing

Numbers: TypeAlias = NDArray[Any]

UNSEEN = np.iinfo(np.int64).max


def changes(*columns: Numbers) -> Flags:
    """Which rows differ from the row above. The first does."""
    differs = np.zeros(len(columns[0]), np.bool_)
    differs[:1] = True
    for column in columns:
        differs[1:] |= column[1:] != column[:-1]
    return differs


def distinct(values: Numbers) -> Numbers:
    """The distinct values, ascending."""
    values = np.sort(values)
    return values[changes(values)]


def numbered(values: Numbers) -> tuple[Numbers, Ids]:
    """(the distinct values ascending, the index of each value among them)."""
    count = len(values)
    bits = count.bit_length()
    if count and values.min() >= 0 and int(values.max()).bit_length() + bits < 64:
        # Sorting words that carry their index is several times faster than an argsort.
        words = np.sort(values.astype(np.int64) << bits | np.arange(count))
        order, ascending = words & ((1 << bits) - 1), (words >> bits).astype(values.dtype)
    else:
        order = np.argsort(values)
        ascending = values[order]
    first = changes(ascending)
    indices = np.empty(count, np.int32)
    indices[order] = np.cumsum(first, dtype=np.int32) - 1
    return ascending[first], indices


def numbered_arcs(tails: Numbers, heads: Numbers) -> tuple[Numbers, Ids, Ids]:
    """(the distinct ends ascending, tails, heads), the last two as indices among the first."""
    ends, indices = numbered(np.concatenate([tails, heads]))
    return ends, indices[: len(tails)], indices[len(tails) :]


def packed(tails: Ids, heads: Ids) -> Offsets:
    """One word for each arc, which sorts by tail and then by head."""
    return tails.astype(np.int64) << 32 | heads


def unpacked(words: Offsets) -> tuple[Ids, Ids]:
    return (words >> 32).astype(np.int32), words.astype(np.int32)


def distinct_arcs(tails: Numbers, heads: Numbers) -> tuple[Numbers, Numbers]:
    """Each arc once, sorted."""
    if tails.dtype == np.int32:
        return unpacked(distinct(packed(tails, heads)))
    ends, tails, heads = numbered_arcs(tails, heads)
    tails, heads = distinct_arcs(tails, heads)
    return ends[tails], ends[heads]


def hash_arcs(tails: Numbers, heads: Numbers, seed: int) -> Offsets:
    return hashing.of_numbers(hashing.of_numbers(tails, seed) ^ heads, seed)


def sorting(*keys: Numbers) -> Offsets:
    """The order that sorts rows by the first key, then the second, and so on."""
    return np.lexsort(keys[::-1])


def least_rows(group: Numbers, *keys: Numbers) -> Offsets:
    """For each distinct value of `group`, ascending, the row with the least keys."""
    order = sorting(group, *keys)
    return order[changes(group[order])]


def indices_in(ascending: Numbers, wanted: Numbers) -> Offsets:
    """The indices in `ascending` of those of the distinct `wanted` that it holds."""
    indices = np.searchsorted(ascending, wanted)
    inside = indices < len(ascending)
    found: Offsets = indices[inside][ascending[indices[inside]] == wanted[inside]]
    return found
