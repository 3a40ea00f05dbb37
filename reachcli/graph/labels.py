"""The names of a graph's vertices. Ids always follow vertex order."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, Any, Self

from ..core.arrays import Bytes, Ids, Offsets, as_ids, ids_where
from ..core.buffers import array_of, copy_of_bytes
from ..core.labels import texts
from ..core.run import Run
from ..support import lazy_numpy as np
from ..support.errors import ArgumentError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ..core.labels.dictionary import Dictionary

Label = int | str | bytes

MOST_SUGGESTIONS = 3
# About this many passes over the labels take as long as hashing them.
SEARCHES_PER_INDEX = 32


def encode(label: Label) -> bytes:
    """The bytes of a label. Bytes that are not UTF-8 travel through `str` as lone surrogates."""
    try:
        return label if isinstance(label, bytes) else str(label).encode("utf-8", "surrogateescape")
    except UnicodeEncodeError:
        raise ArgumentError(
            f"{label!r:.80} holds half of a surrogate pair, which is no text; repair or remove it"
        ) from None


def _integer(label: Label) -> int | None:
    """The value of a label that is written as an integer prints: 7, but not 007 or +7."""
    text = encode(label)
    try:
        return int(text) if b"%d" % int(text) == text else None
    except ValueError:
        return None


class Labels(ABC):
    """The labels of a graph's vertices. `labels[ids]` gives one label or an array of them."""

    # The type that they had in Parquet or in a frame, and get there again, as Arrow serialises it.
    arrow_type: bytes | None = None

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def find(self, label: Label) -> int | None:
        """The id of a label, if a vertex has it."""

    @abstractmethod
    def find_all(self, run: Run, wanted: TextLabels) -> Ids:
        """The id of each wanted label, or -1."""

    @abstractmethod
    def suggest(self, label: Label) -> list[str]:
        """A few labels that are close to one that no vertex has, the closest first."""

    @abstractmethod
    def take(self, ids: Ids) -> Labels:
        """The labels of these ascending ids, for a subgraph."""

    @abstractmethod
    def _values(self, ids: Ids) -> NDArray[Any]: ...

    @abstractmethod
    def _value(self, id: int) -> int | str: ...

    def matching(self, pattern: str, run: Run | None = None) -> Ids:
        """The ids of the labels that match a shell pattern, in which * also matches a slash.

        >>> TextLabels.of(["src/a.c", "a.h", "b.c"]).matching("*.c").tolist()
        [0, 2]
        """
        text = as_text(self)
        return ids_where(texts.glob(run or Run(), text.text, text.offsets, encode(pattern)))

    def typed_as(self, other: Labels) -> Self:
        self.arrow_type = other.arrow_type
        return self

    def __getitem__(self, ids: ArrayLike | slice) -> Any:
        if type(ids) is int and 0 <= ids < len(self):
            return self._value(ids)
        if isinstance(ids, slice):
            return self._values(np.arange(*ids.indices(len(self)), dtype=np.int32))
        values = self._values(as_ids(ids, len(self), "the index"))
        return values if np.ndim(ids) else values.tolist()[0]

    def __iter__(self) -> Any:
        return iter(self[:].tolist())


class NumberLabels(Labels):
    """Ascending 64-bit integers."""

    @abstractmethod
    def _indices(self, values: NDArray[np.int64]) -> NDArray[np.int64]:
        """For each value, the id of the first label that is not less, or else the last id."""

    @abstractmethod
    def _value(self, id: int) -> int: ...

    def find_values(self, values: NDArray[np.int64]) -> Ids:
        """The id of each integer, or -1."""
        if not len(self):
            return np.full(len(values), -1, np.int32)
        ids = self._indices(values).astype(np.int32)
        ids[self._values(ids) != values] = -1
        return ids

    def find(self, label: Label) -> int | None:
        value = _integer(label)
        if value is None:
            return None
        found = bisect_left(range(len(self)), value, key=self._value)
        return found if found < len(self) and self._value(found) == value else None

    def find_all(self, run: Run, wanted: TextLabels) -> Ids:
        values, kinds = texts.integers(run, wanted.text, wanted.offsets)
        ids = self.find_values(values)
        ids[kinds != texts.FITS] = -1
        return ids

    def suggest(self, label: Label) -> list[str]:
        """The number as the graph spells it, or else its neighbours.

        >>> RangeLabels(1, 9).suggest("007"), RangeLabels(1, 9).suggest(0)
        (['7'], ['1'])
        """
        value = _integer(label)
        try:
            value = round(float(encode(label))) if value is None else value
        except (ValueError, OverflowError):
            return []
        if not len(self):
            return []
        index = int(self._indices(np.array([min(max(value, -(2**63)), 2**63 - 1)], np.int64))[0])
        between = index > 0 and self[index] > value
        return [str(near) for near in self[index - between : index + 1]]

    def take(self, ids: Ids) -> Labels:
        return IntegerLabels(self._values(ids)).typed_as(self)


class RangeLabels(NumberLabels):
    """Consecutive integers."""

    def __init__(self, first: int, count: int) -> None:
        self.first, self.count = first, count

    def __len__(self) -> int:
        return self.count

    def _indices(self, values: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.minimum(np.maximum(values, self.first), self.first + self.count - 1) - self.first

    def _values(self, ids: Ids) -> NDArray[np.int64]:
        return ids.astype(np.int64) + self.first

    def _value(self, id: int) -> int:
        return int(self.first) + id


class IntegerLabels(NumberLabels):
    """Integers with gaps."""

    def __init__(self, values: NDArray[np.int64]) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def _indices(self, values: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.minimum(np.searchsorted(self.values, values), len(self) - 1)

    def _values(self, ids: Ids) -> NDArray[np.int64]:
        return self.values[ids]

    def _value(self, id: int) -> int:
        return int(self.values[id])


class TextLabels(Labels):
    """Byte strings, end to end: label i is `text[offsets[i]:offsets[i + 1]]`."""

    may_be_empty = False

    def __init__(self, text: Bytes, offsets: Offsets) -> None:
        self.text, self.offsets = text, offsets
        self._ids: Dictionary | None = None  # built for the first `find_all`
        self._searches = 0

    @classmethod
    def of(cls, labels: Sequence[Label]) -> Self:
        spelled = [encode(label) for label in labels]
        offsets = array_of([0, *accumulate(map(len, spelled))], "int64")
        return cls(copy_of_bytes(b"".join(spelled)), offsets)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __reduce__(self) -> tuple[Any, ...]:
        return TextLabels, (self.text, self.offsets), {"arrow_type": self.arrow_type}

    def distinct(self) -> tuple[TextLabels, Ids]:
        """(each text once, which of those each is), for texts that repeat. Empty ones get -1."""
        from ..core.labels.dictionary import Dictionary

        seen, text = Dictionary(), np.empty(len(self.text), np.uint8)
        offsets = np.zeros(len(self) + 1, np.int64)
        codes = np.asarray(seen.add(Run(), text, offsets, self.text, self.offsets))
        return TextLabels(text[: offsets[seen.count]], offsets[: seen.count + 1]), codes

    def raw(self, id: int) -> bytes:
        return self.text[self.offsets[id] : self.offsets[id + 1]].tobytes()

    def find(self, label: Label) -> int | None:
        self._searches += 1
        if self._searches > SEARCHES_PER_INDEX and label not in ("", b""):
            found = int(self.find_all(Run(1), TextLabels.of([label]))[0])
        else:
            found = texts.search(self.text, self.offsets, encode(label))
        return found if found >= 0 else None

    def find_all(self, run: Run, wanted: TextLabels) -> Ids:
        if self._ids is None:
            from ..core.labels.dictionary import Dictionary

            ids = Dictionary()
            ids.index(run, self.text, self.offsets)
            self._ids = ids
        return self._ids.find(run, self.text, self.offsets, wanted.text, wanted.offsets)

    def suggest(self, label: Label) -> list[str]:
        """Labels that differ in case or by a few edits, or that start with this one.

        >>> TextLabels.of(["libc6", "curl", "libcurl4"]).suggest("LibCurl")
        ['libcurl4']
        """
        wanted = encode(label).strip()
        if not wanted:
            return []
        distances = texts.distances(Run(), self.text, self.offsets, wanted)
        allowed = min(2 * min((len(wanted) + 2) // 3, 3), 2 * len(wanted) - 1)
        close = np.flatnonzero(distances <= min(allowed, int(distances.min(initial=255)) + 1))
        order = np.lexsort([self.offsets[close + 1] - self.offsets[close], distances[close]])
        return list(self[close[order[:MOST_SUGGESTIONS]]])

    def take(self, ids: Ids) -> TextLabels:
        return TextLabels(
            *texts.take(Run(), self.text, self.offsets, as_ids(ids, len(self), "ids"))
        ).typed_as(self)

    def _value(self, id: int) -> str:
        return str(self.raw(id), "utf-8", "surrogateescape")

    def _values(self, ids: Ids) -> NDArray[np.object_]:
        text = self.text.data
        spans = zip(self.offsets[ids].tolist(), self.offsets[ids + 1].tolist(), strict=True)
        return np.array([str(text[a:b], "utf-8", "surrogateescape") for a, b in spans], object)


def as_text(labels: Labels) -> TextLabels:
    return labels if isinstance(labels, TextLabels) else TextLabels(*texts.decimals(labels[:]))


def counterparts(run: Run, ours: Labels, theirs: Labels) -> Ids:
    """Their id for each of our labels, or -1."""
    if isinstance(ours, NumberLabels) and isinstance(theirs, NumberLabels):
        return theirs.find_values(ours[:])
    return theirs.find_all(run, as_text(ours))


def listed(values: Any, name: str) -> NDArray[np.int64] | TextLabels:
    """Many labels from a list, an array or a frame's column. A missing one is empty text."""
    if hasattr(getattr(values, "type", None), "extension_name"):  # NumPy would get a UUID's bytes
        values = values.to_pylist()
    if hasattr(values, "__array__"):
        array = np.asarray(values)
        if array.ndim == 1 and np.can_cast(array.dtype, np.int64) and array.dtype != np.bool_:
            return array.astype(np.int64)
        values = array.tolist()
    if isinstance(values, str | bytes) or not hasattr(values, "__iter__"):
        raise ArgumentError(f"{name} is no list; pass a list, an array or a column of labels")
    values = values if isinstance(values, list) else list(values)
    try:  # all at once, with a NUL after each
        text = np.frombuffer(encode("\0".join([*values, ""])), np.uint8)
        ends = np.flatnonzero(text == 0)
        if len(ends) == len(values):
            return TextLabels(text[text != 0], np.append(0, ends - np.arange(len(ends))))
    except TypeError:
        if set(map(type, values)) == {int} and max(max(values), -min(values)) < 2**63:
            return np.array(values, np.int64)
    return TextLabels.of([_spelled(value, name) for value in values])


def _spelled(value: Any, name: str) -> Label:
    if isinstance(value, str | bytes):
        return value
    if value is None or str(value) in ("nan", "<NA>"):
        return ""
    # pandas has integers with gaps as floats, and a database may have them as decimals.
    if hasattr(value, "as_integer_ratio") and type(value) is not bool and value % 1 == 0:
        return int(value)
    if isinstance(value, float | bool | list | tuple | dict):
        raise ArgumentError(f"{name} holds {value!r:.60}; pass labels, which are text or integers")
    return str(value)
