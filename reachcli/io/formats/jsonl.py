"""JSON Lines: an object for each row of a result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.run import Run
from ...graph.labels import Labels
from ..files.target import Target
from ..printing.table_writer import ARC_COLUMNS, TableWriter
from ._objects import ObjectWriter

if TYPE_CHECKING:
    from ...graph.table import ArcTable


def open_table(run: Run, target: Target, names: Sequence[str]) -> TableWriter:
    return ObjectWriter(run, target, names, as_array=False)


def open_arc_table(run: Run, target: Target, labels: Labels, kept: ArcTable | None) -> TableWriter:
    return open_table(run, target, kept.names if kept else ARC_COLUMNS)
