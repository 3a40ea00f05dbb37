"""What makes the text files of a folder one table: their partitions, and their columns' names."""

from __future__ import annotations

import numpy as np

from ...graph.labels import encode
from ...graph.table import Cells, Table, find_column
from ...graph.values import Values
from ...io.files.lakes import partition_of
from ...io.options import Options
from ...io.tables.guess.roles import named_pair
from ...io.tables.plan import ScanPlan
from ...support.errors import InputError, shown
from .conditions import Sightings
from .listing import File


def within_partition(
    file: File, keys: list[str], options: Options, sightings: Sightings
) -> tuple[Options, bool]:
    """The options without their conditions on `keys`, and whether the file meets those."""
    values, rest, meets = partition_of(file.path), [], True
    for condition in options.where:
        if (key := find_column(condition.column, keys, by_position=False)) is None:
            rest.append(condition)
        else:
            cell = Cells(Values.of([values.get(key) or ""])).without(options.null)
            row = Table({key: cell}, np.zeros(1, np.int32))
            sightings.look(row, condition)
            meets &= bool(condition.matches(row)[0])
    return options.but(where=rest), meets


def by_name(plans: list[ScanPlan], keys: list[str]) -> dict[str, tuple[bytes, bytes]]:
    """Find the files whose columns of tails and heads are named otherwise than in the first file.

    Map each of them to the two names that the first file has.
    """
    for plan in plans:
        cells = plan.header or plan.first_row
        names = [*cells, *(encode(key) for key in keys if encode(key) not in cells)]
        if cells and (last := max(named_pair(names) or [0])) >= len(cells):
            raise InputError(
                f"the column {shown(names[last])} is only in the names of folders, which can give "
                "tails and heads only to Parquet; write the table as that",
                plan.name,
            )
    ends = {
        plan.name: (cells[plan.dialect.columns[0]], cells[plan.dialect.columns[1]])
        for plan in plans
        if max(plan.dialect.columns) < len(cells := plan.header)
    }
    first = next(iter(ends.values()), None)
    return {name: first for name, own in ends.items() if first and own != first}
