"""What a format for tables offers: to write a result in any number of batches of rows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Self

from ...core.arrays import Ids, Offsets
from ...core.run import Run
from ...graph.labels import Labels, RangeLabels
from ..files.target import Target
from .columns import Column

ARC_COLUMNS = "source", "target"
# Gives all the batches of a table, each time that it is called.
Preview = Callable[[], Iterable[Sequence[Column]]]


class TableWriter(ABC):
    """Write to it in a `with` block."""

    def __init__(self, run: Run, target: Target) -> None:
        self.run, self.target = run, target
        self._groups = 0  # written so far

    def foresee(self, preview: Preview) -> None:  # noqa: B027  (most have no use for it)
        """Say, before the first row, where the writer can look at all that is to come."""

    @abstractmethod
    def write(self, *columns: Column) -> None: ...

    def write_groups(self, members: Ids, offsets: Offsets, labels: Labels) -> None:
        """Lists of any length. A format with a header gets the rows `number, member`."""
        numbers = RangeLabels(self._groups, len(offsets) - 1)
        self.write(Column(labels=numbers, runs=offsets), Column(members, labels))
        self._groups += len(numbers)

    def close(self, *, complete: bool) -> None:  # noqa: B027  (most have nothing to do)
        """End the table, or abandon it after a failure."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        self.close(complete=not failure)
