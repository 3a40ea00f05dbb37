"""What a format for tables offers: to write a result in any number of batches of rows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Self

from ...core.arrays import Ids, Offsets
from ...core.run import Run
from ...graph.labels import Labels, RangeLabels
from ..files.target import Target
from .columns import Column

ARC_COLUMNS = "source", "target"


class TableWriter(ABC):
    """Write to it in a `with` block."""

    def __init__(self, run: Run, target: Target) -> None:
        self.run, self.target = run, target
        self._groups = 0  # written so far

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
