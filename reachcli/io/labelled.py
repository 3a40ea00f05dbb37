"""Read a small table that has a label in its first column, such as the attributes of vertices."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.run import Run
from ..graph.labels import Labels, TextLabels
from ..graph.table import Cells, Table
from ..graph.values import Values
from ..support.errors import InputError
from .dialect import UNLIMITED
from .files.source import Readable, Source, opened
from .options import Options
from .tables.arcs import names_of_columns
from .tables.batches import Batches
from .tables.further import FurtherColumns
from .tables.guess.decision import decide
from .tables.plan import ScanPlan
from .tables.sample import Sample
from .unsupported import refuse_signature


class LabelledRows(NamedTuple):
    labels: TextLabels
    table: Table  # of the other columns; item i goes with label i
    text: bytes
    plan: ScanPlan

    @property
    def file(self) -> str:
        return self.plan.name

    def line_of(self, row: int) -> int:
        """Find the line that a row is on. This scans the text again, so use it only for errors."""
        batches, cell = _batches(self.text, self.plan), 2 * row
        for batch in batches:
            if cell < batch.count:
                break
            cell -= batch.count
        return batches.line_of(cell)


def _batches(text: bytes, plan: ScanPlan) -> Batches:
    source = Source(plan.name, iter([text]))
    source.fill(len(text) + 1)
    return Batches(Run(), source, plan, as_text=True)


def as_text(source: Source) -> None:
    """Refuse a binary file, and decode the source as text.

    Only the first block is looked at, since a program on a pipe may send no more until we answer.
    """
    if source.data.startswith(b"PAR1\x15"):
        raise InputError("this is a Parquet file; give the labels as text", source.name)
    refuse_signature(bytes(source.data[:1024]), source.name)
    source.decode(None)


def read_labelled(source: Readable, known: Labels, header: bool | None = None) -> LabelledRows:
    r"""The separator, titles and header are decided as for arcs, with the help of `known` labels.

    >>> import io
    >>> rows = read_labelled(io.BytesIO(b"Task;Days\na;1,5\nb;2\n"), TextLabels.of(["a"]))
    >>> list(rows.labels), rows.table.numbers("days").tolist(), rows.line_of(1)
    (['a', 'b'], [1.5, 2.0], 3)
    """
    with opened(source) as content:
        as_text(content)
        text = bytes(content.whole())
    marks = bytes(mark for mark in b"#%" if not starts_a_label(known, mark))
    options = Options(header=header).but(comments=marks)
    plan, rows = decide(Sample(content), options, known=known)
    plan.dialect = plan.dialect.but(named=UNLIMITED, spaced=True)
    first = plan.dialect.columns[0]
    plan.names = names_of_columns(rows, plan)
    plan.wanted = list(range(first, len(plan.names)))
    batches = _batches(text, plan)
    further = FurtherColumns(batches.run, plan)
    for batch in batches:
        heads = np.minimum(np.asarray(batch.integers())[1::2], 1) - np.int32(1)
        further.add(batches.raw(), batches.line, heads)
    columns: dict[str, Cells] = dict(further.columns().columns)
    cells: Values = columns.pop(plan.names[first]).values
    if header and len(plan.header) == 1:  # the second column was only assumed
        columns = {}
    table = Table(columns, np.arange(len(cells), dtype=np.int32), plan.names, True)
    result = LabelledRows(TextLabels(cells.text, cells.offsets), table, text, plan)
    if not cells.filled.all():
        line = result.line_of(int(cells.filled.argmin()))
        raise InputError("this row has no label in its first column; fill it in", plan.name, line)
    return result


def starts_a_label(labels: Labels, byte: int) -> bool:
    """Tell whether any label starts with this byte, which then cannot start a comment."""
    if not isinstance(labels, TextLabels) or not len(labels.text):
        return False
    return bool(np.any(np.asarray(labels.text)[np.asarray(labels.offsets)[:-1]] == byte))
