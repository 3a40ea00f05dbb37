"""Collect the further columns of a text, batch by batch beside the scanner."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Ids
from ...core.labels import texts
from ...core.run import Run
from ...graph.labels import TextLabels
from ...graph.table import NO_IDS, ArcTable, Cells
from ...graph.values import Values
from ...support import memory
from ...support.errors import InputError, spelled
from .cells import cut
from .plan import ScanPlan


class FurtherColumns:
    def __init__(self, run: Run, plan: ScanPlan) -> None:
        self._run, self._plan = run, plan
        self._places = np.array(sorted(self._plan.wanted), np.int32)
        self._parts: list[list[TextLabels]] = [[] for _ in self._places]
        self._size = 0

    def add(self, batch: bytes, line: int, heads: Ids, only: Ids | None = None) -> None:
        """Take the cells of a batch that starts on this line, and whose rows have these heads:
        of all rows, or `only` these."""
        plan, count = self._plan, len(self._places)
        text, offsets, widest = cut(batch, plan.dialect, self._places, heads)
        if plan.wants_all and widest > len(plan.names):
            raise InputError(
                f"a row from here on has {widest} columns, where the first rows have "
                f"{len(plan.names)}; name all in a header, or list those to keep with "
                f"{spelled('keep')}",
                plan.name,
                line,
            )
        self._size += text.nbytes + offsets.nbytes
        memory.require(self._size, f"the columns of {plan.name}")  # joining them copies them
        starts = (np.arange(len(heads), dtype=np.int32) if only is None else only) * count
        for column, parts in enumerate(self._parts):
            parts.append(TextLabels(*texts.take(self._run, text, offsets, starts + column)))

    def columns(self) -> ArcTable:
        """Call this after the last batch."""
        plan, columns, is_matrix = self._plan, {}, self._plan.dialect.is_matrix
        real = " real " in plan.guesses.get("matrix", "")
        for place in self._places.tolist():
            parts = self._parts.pop(0)
            values = Values.joined(parts, ("real" if real else "number") if is_matrix else None)
            columns[plan.names[place]] = Cells(values)
        if is_matrix:
            return ArcTable(columns, NO_IDS)
        tail, head = (plan.names[place] for place in plan.dialect.columns)
        return ArcTable(columns, NO_IDS, plan.names, True, (tail, head), bool(plan.header))
