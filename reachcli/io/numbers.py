"""Read `label number` rows: the durations of vertices, or a result that has their starts."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Ids, Reals
from ..core.labels import measures
from ..graph.graph import Graph
from ..support import memory
from ..support.errors import InputError, no_such_vertex, shown
from .files.source import Readable, opened
from .lists import label_pairs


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
    """Each vertex may have one row. A first row of two names is a header."""
    ids, numbers, fault = [np.empty(0, np.int32)], [np.empty(0)], None
    seen, has_header = np.zeros(graph.n + 1, np.bool_), False
    memory.require(32 * graph.n, "a number for each vertex")
    with opened(source) as content:
        for cells, batches in label_pairs(content, graph):
            rows = np.arange(0, len(cells), 2, dtype=np.int32)
            found = graph.labels.find_all(batches.run, cells.take(rows))
            spelled = cells.take(rows + 1)
            values = measures.numbers(batches.run, spelled.text, spelled.offsets)
            if len(ids) == 1 and found[0] < 0 and np.isnan(values[0]):
                has_header, rows, found, values = True, rows[1:], found[1:], values[1:]
            fresh = np.zeros(len(found), np.bool_)
            fresh[np.unique(found, return_index=True)[1]] = True
            good = (found >= 0) & np.isfinite(values) & fresh & ~seen[found]
            count = int(np.argmin(np.append(good, False)))
            ids.append(found[:count])
            numbers.append(values[:count])
            seen[found] = True
            if count < len(rows):
                cell = int(rows[count])
                problem = _problem(graph, cells.raw(cell), cells.raw(cell + 1), values[count])
                fault = InputError(problem, content.name, batches.line_of(cell))
                break
    return NumberRows(np.concatenate(ids), np.concatenate(numbers), has_header, fault)


def _problem(graph: Graph, label: bytes, number: bytes, value: float) -> str:
    if not np.isfinite(value):
        return f"{shown(number)} is not a number; write it as in 90 or 1.5, without a unit"
    if graph.labels.find(label) is None:
        return no_such_vertex(label, graph.labels.suggest(label), graph.origin.naming)
    return f"{shown(label)} has a row already; keep one of them"
