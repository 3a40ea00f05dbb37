"""The values of one column, which all have one type."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import Any, Literal, Protocol, get_args

import numpy as np

from ..core.arrays import Bytes, Flags, Ids, Offsets, Reals
from ..core.labels import measures, texts
from ..core.run import Run
from . import spellings
from .labels import TextLabels
from .spellings import SpellingError, Times

# "json" is for what the others cannot hold: lists, objects, and values of several types.
Type = Literal["boolean", "integer", "real", "time", "text", "json"]
TYPES: tuple[Type, ...] = get_args(Type)
NUMBERS = "integer", "real"
# Floats hold every integer up to here.
EXACT_FLOATS = 2**53


class Original(Protocol):
    """The Arrow array that values came from, so that Parquet gets its exact type back."""

    def array(self) -> Any: ...
    def take(self, indices: Ids) -> Original: ...


class Values(TextLabels):
    """Each value keeps the spelling that it came in, so a table of text is written back as it was.
    Comparisons and typed formats go by what it means, which is worked out once, on first use.

    `declared` is the type that the input gave, where "number" leaves open whether they are
    integers. Without one, the spellings decide. Among "json" values, `literals` flags those that
    are spelled as JSON, and the others are plain text.

    >>> [Values.of(cells).type for cells in (["1", "2.5"], ["007"], ["TRUE"], ["2024-01-31"])]
    ['real', 'text', 'boolean', 'time']
    """

    may_be_empty = True

    def __init__(
        self,
        text: Bytes,
        offsets: Offsets,
        declared: Type | Literal["number"] | None = None,
        literals: Flags | None = None,
        original: Original | None = None,
    ) -> None:
        super().__init__(np.asarray(text), np.asarray(offsets))
        self.declared, self.literals, self.original = declared, literals, original

    @classmethod
    def joined(
        cls, parts: Iterable[TextLabels], declared: Type | Literal["number"] | None = None
    ) -> Values:
        pieces, offsets, size = [np.empty(0, np.uint8)], [np.zeros(1, np.int64)], 0
        for part in parts:
            first, last = int(part.offsets[0]), int(part.offsets[-1])
            pieces.append(np.asarray(part.text[first:last]))
            offsets.append(np.asarray(part.offsets[1:]) + (size - first))
            size += last - first
        return cls(np.concatenate(pieces), np.concatenate(offsets), declared)

    def __reduce__(self) -> tuple[Any, ...]:
        return Values, (self.text, self.offsets, self.declared, self.literals, self.original)

    def take(self, ids: Ids) -> Values:
        """These values, in the type of the whole column."""
        text, offsets = texts.take(Run(), self.text, self.offsets, ids)
        literals = None if self.literals is None else self.literals[ids]
        return Values(text, offsets, self.type, literals, self.original and self.original.take(ids))

    def without(self, null: bytes | None) -> Values:
        """Return these values, with empty text in the place of each that is spelled as `null`."""
        if (
            not null
            or not (hits := np.asarray(TextLabels.of([null]).find_all(Run(), self)) >= 0).any()
        ):
            return self
        ids = np.where(hits, len(self), np.arange(len(self))).astype(np.int32)
        padded = np.append(self.offsets, self.offsets[-1])
        text, offsets = texts.take(Run(), self.text, padded, ids)
        return Values(text, offsets, self.declared, self.literals, self.original)

    @cached_property
    def filled(self) -> Flags:
        return np.diff(self.offsets) > 0

    @cached_property
    def type(self) -> Type:
        if self.declared == "number":
            return "real" if self.integers is None else "integer"
        if self.declared or not self.filled.any():
            return self.declared or "text"
        if measures.are_printed_numbers(self.text, self.offsets):
            if self.integers is not None:
                return "integer"
            return "text" if self._has_long_integer() else "real"
        first = TextLabels.of([self.raw(int(self.filled.argmax()))])
        with suppress(SpellingError):
            spellings.truths(first), spellings.truths(self)
            return "boolean"
        with suppress(SpellingError):
            spellings.iso_times(first)
            self.times = spellings.iso_times(self)
            return "time"
        return "text"

    @cached_property
    def integers(self) -> Offsets | None:
        """The exact values, if all are integers of 64 bits."""
        values, kinds = map(np.asarray, texts.integers(Run(), self.text, self.offsets))
        return values if np.all((kinds == texts.FITS) | ~self.filled) else None

    @cached_property
    def numbers(self) -> Reals:
        """The values as numbers.

        This and the next two raise `SpellingError` for any other value.
        """
        if self.declared in (*NUMBERS, "number"):  # NaN is one of them too
            return measures.numbers(Run(), self.text, self.offsets)
        return spellings.numbers(self)

    @cached_property
    def truths(self) -> Flags:
        return spellings.truths(self, "true t yes y 1", "false f no n 0")

    @cached_property
    def times(self) -> Times:
        return spellings.times(self)

    @cached_property
    def canonical(self) -> Values:
        """These values, with numbers and booleans spelled as JSON and XML Schema require."""
        if self.type in NUMBERS:
            return Values(*measures.respelled(self.text, self.offsets), self.type)
        if self.type != "boolean":
            return self
        words = Values.joined([TextLabels.of(["", "false", "true"])], "boolean")
        return words.take(self.filled.astype(np.int32) + self.truths)

    def _has_long_integer(self) -> bool:
        """Such as an id of 19 digits, which a float would change."""
        large = np.flatnonzero(np.abs(self.numbers) >= EXACT_FLOATS).tolist()
        return any(self.raw(index).lstrip(b"-").isdigit() for index in large)
