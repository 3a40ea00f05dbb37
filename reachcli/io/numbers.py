"""Read `label number` rows: the durations of vertices, or a result that has their starts."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Ids, Reals
from ..core.run import Run
from ..graph.graph import Graph
from ..graph.labels import encode
from ..graph.table import Table
from ..support.errors import InputError, no_such_vertex, shown
from .files.source import Readable
from .labelled import LabelledRows, read_labelled
from .tables.scan import is_measure

_DURATIONS = "duration", "days", "hours", "minutes", "seconds", "weeks"


class NumberRows(NamedTuple):
    """The rows before the first that has a fault."""

    ids: Ids
    numbers: Reals
    has_header: bool
    fault: InputError | None


def read_durations(source: Readable, graph: Graph) -> Reals:
    r"""A number for each vertex, and 0 for those that the file leaves out.

    >>> import io
    >>> read_durations(io.BytesIO(b"task,hours\n2,1.5\n"), Graph.from_arrays([0], [2])).tolist()
    [0.0, 0.0, 1.5]
    """
    rows = read_numbers(source, graph)
    if rows.fault:
        raise rows.fault
    durations = np.zeros(graph.n)
    durations[rows.ids] = rows.numbers
    return durations


def read_numbers(source: Readable, graph: Graph) -> NumberRows:
    """Read a table that gives vertices a number each. No vertex may have more than one row."""
    rows = read_labelled(source, graph.labels)
    ids, count = np.asarray(graph.labels.find_all(Run(), rows.labels)), len(rows.labels)
    if count > 1 and ids[-1] < 0 and rows.labels[count - 1].lower().rstrip(":") == "total":
        count -= 1
    table, problem = rows.table.taken(np.arange(count, dtype=np.int32)), ""
    column = _column_of_numbers(table, rows)
    numbers, unfit, hint = table.finite_numbers(column)
    if unfit is not None:
        cell = encode(table.cell(column, unfit))
        what = f"{shown(cell)} is not a" if cell else f"{shown(rows.labels.raw(unfit))} has no"
        problem = f"{what} number; write {hint}"
        count, numbers = unfit, np.zeros(unfit)
    is_first = np.zeros(count, np.bool_)
    is_first[np.unique(ids[:count], return_index=True)[1]] = True
    for row in np.flatnonzero((ids[:count] < 0) | ~is_first)[:1].tolist():
        count, label = row, rows.labels.raw(row)
        problem = f"{shown(label)} has a row already; keep one of them"
        if ids[row] < 0:
            problem = no_such_vertex(label, graph.labels.suggest(label), graph.origin.naming)
    fault = InputError(problem, rows.file, rows.line_of(count)) if problem else None
    return NumberRows(ids[:count], numbers[:count], bool(rows.plan.header), fault)


def _column_of_numbers(table: Table, rows: LabelledRows) -> str:
    """The only column that holds numbers, or among several the one that is named for a duration."""
    names = list(table.columns)
    if not len(table.rows):
        return names[0]
    if len(names) > 1:
        names = [name for name in names if is_measure(encode(table.cell(name, 0)))] or names[:1]
    if len(names) > 1:
        names = [name for name in names if any(word in name.lower() for word in _DURATIONS)]
    if len(names) != 1:
        problem = "it is not clear which column has the numbers; name it `duration` in a header"
        raise InputError(problem, rows.file, rows.line_of(0))
    return names[0]
