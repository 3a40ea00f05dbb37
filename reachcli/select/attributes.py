"""The attributes of vertices: joining a table of them to a graph, and taking numbers from it."""

from __future__ import annotations

from copy import copy
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..core import csr
from ..core.arrays import Ids, Reals
from ..core.labels import texts
from ..core.run import Run
from ..graph.graph import Graph
from ..graph.labels import IntegerLabels, Labels, TextLabels, as_text
from ..graph.spellings import SpellingError
from ..graph.table import Cells, Table
from ..graph.values import Values
from ..io.files.source import Readable
from ..io.labelled import LabelledRows, read_labelled
from ..io.numbers import read_durations as read_durations
from ..io.printing.columns import number_labels
from ..io.tables.scan import is_measure
from ..support.errors import ArgumentError, InputError, shown, spelled
from .evaluator import no_attributes

AnyGraph = TypeVar("AnyGraph", bound=Graph)


def attributes_of(graph: Graph) -> Table:
    if graph.vertex_table is None:
        raise no_attributes()
    return graph.vertex_table


def numbers_of(graph: Graph, given: str) -> Reals:
    """An attribute as a number for each vertex, and 0 for those that lack it."""
    table = attributes_of(graph)
    try:
        numbers = table.numbers(given)
        if not np.isinf(numbers).any():
            return np.nan_to_num(numbers)
        vertex, hint = int(np.isinf(numbers).argmax()), "a finite number"
    except SpellingError as error:
        vertex, hint = error.index, error.hint
    cell = table.cell(given, vertex)[:60]
    raise ArgumentError(
        f"the {given} of {graph.labels[vertex]!r} is {cell!r}; write {hint}, or pass "
        f"{spelled('null', cell)} if it stands for no value"
    )


def cells_of(numbers: NDArray[Any]) -> Cells:
    """A column with these numbers in its rows."""
    spelled = as_text(number_labels(numbers))
    return Cells(Values(spelled.text, spelled.offsets, "number"))


def in_vertex_order(run: Run, names: TextLabels) -> tuple[Labels, Ids]:
    """(The labels of a graph with these distinct names, the id of each name)."""
    ids = np.arange(len(names), dtype=np.int32)
    if not texts.all_integers(names.text, names.offsets):
        return names, ids
    values, kinds = map(np.asarray, texts.integers(run, names.text, names.offsets))
    if np.all(kinds == texts.FITS):
        order = np.argsort(values)
        labels: Labels = IntegerLabels(values[order])
    else:
        order = np.array(sorted(range(len(names)), key=lambda v: _by_value(names.raw(v))))
        labels = names.take(order.astype(np.int32))
    return labels, np.asarray(csr.inverse(run, order.astype(np.int32)))


def _by_value(digits: bytes) -> tuple[int, bytes]:
    """A key that sorts integers of any length."""
    if digits.startswith(b"-"):
        return -len(digits), bytes(255 - digit for digit in digits)
    return len(digits), digits


def read_attributes(source: Readable, graph: Graph) -> LabelledRows:
    """A table with a header, and the labels in its first column."""
    rows = read_labelled(source, graph.labels, header=True)
    first, *others = rows.plan.header or [b""]
    if graph.labels.find(first) is not None and any(_is_cell(rows.table, each) for each in others):
        problem = f"this line is the row of {shown(first)}; put a header with the names above it"
        raise InputError(problem, rows.file, rows.plan.line - 1)
    last = len(rows.labels) - 1
    is_total = last > 0 and rows.labels[last].lower().rstrip(":") == "total"
    if is_total and graph.labels.find(rows.labels[last]) is None:  # as a spreadsheet ends
        items = np.arange(last, dtype=np.int32)
        return rows._replace(labels=rows.labels.take(items), table=rows.table.taken(items))
    return rows


def _is_cell(table: Table, name: bytes) -> bool:
    """Whether a column's name is rather one of its values: a number, or text that recurs below."""
    cells = table.columns.get(name.decode("utf-8", "surrogateescape"))
    return is_measure(name) or (cells is not None and cells.values.find(name) is not None)


def with_rows(run: Run, graph: AnyGraph, rows: LabelledRows, null: bytes | None = None) -> AnyGraph:
    columns = {name: cells.without(null) for name, cells in rows.table.columns.items()}
    return with_attributes(
        run, graph, rows.labels, rows.table.but(columns=columns, by_position=False), rows.file
    )


def with_numbers(graph: AnyGraph, name: str, numbers: Reals) -> AnyGraph:
    """The graph with a number for each vertex as the attribute `name`."""
    table = Table({name: cells_of(numbers)}, np.arange(graph.n, dtype=np.int32))
    return graph.but(vertex_table=_joined(graph.vertex_table, table))


def with_attributes(
    run: Run, graph: AnyGraph, labels: TextLabels, table: Table, file: str | None = None
) -> AnyGraph:
    """The graph with the cells of item i of the table at the vertex `labels[i]`.

    A label that the graph lacks becomes a vertex. A column replaces an earlier one of its name.
    """
    ids = np.array(graph.labels.find_all(run, labels), np.int32)
    shared = _namesakes(run, graph, labels, ids)
    lacking = np.setdiff1d(np.flatnonzero(ids < 0), shared[1]).astype(np.int32)
    if len(lacking):
        graph = _with_vertices(run, graph, labels.take(lacking).distinct()[0])
        return with_attributes(run, graph, labels, table, file)
    items = np.full(graph.n + 1, -1, np.int32)  # the last takes those that have no vertex
    items[shared[0]] = shared[1]
    items[ids] = np.arange(len(ids), dtype=np.int32)
    repeated = np.flatnonzero((items[ids] != np.arange(len(ids))) & (ids >= 0))
    _refuse_conflicts(labels, table, repeated, items[ids[repeated]], file)
    table = table.but(rows=np.append(table.rows, np.int32(-1))[items[:-1]])
    return graph.but(vertex_table=_joined(graph.vertex_table, table))


def _namesakes(run: Run, graph: Graph, labels: TextLabels, ids: Ids) -> tuple[Ids, Ids]:
    """(vertices, items) where an item has a name that several vertices of a document share."""
    namesakes = graph.origin.namesakes
    which = (
        np.asarray(TextLabels.of(list(namesakes)).find_all(run, labels)) if namesakes else ids[:0]
    )
    pairs = [
        (vertex, item)
        for item in np.flatnonzero(which >= 0).tolist()
        for vertex in map(graph.labels.find, namesakes[labels.raw(item)])
        if vertex is not None
    ]
    vertices, items = np.array(pairs, np.int32).reshape(-1, 2).T
    return vertices, items


def _refuse_conflicts(
    labels: TextLabels, table: Table, items: NDArray[Any], others: Ids, file: str | None
) -> None:
    """Two rows for one vertex are harmless only if they say the same."""
    for name in table.columns if len(items) else ():
        codes, values = table.column(name)
        cells = np.append(values.distinct()[1], -1)[codes]
        differing = np.flatnonzero(cells[items] != cells[others])
        if len(differing):
            item, other = int(items[differing[0]]), int(others[differing[0]])
            raise InputError(
                f"{labels[item]!r} has two rows, in which {name} is "
                f"{table.cell(name, item)[:60]!r} and {table.cell(name, other)[:60]!r}; "
                "keep one of them",
                file,
            )


def _with_vertices(run: Run, graph: AnyGraph, added: TextLabels) -> AnyGraph:
    both = Values.joined([as_text(graph.labels), added])
    labels, ids = in_vertex_order(run, TextLabels(both.text, both.offsets))
    if type(labels) is TextLabels and isinstance(graph.labels, TextLabels):
        labels.typed_as(graph.labels)
    return _renumbered(run, graph, labels, ids)


def named_by(run: Run, graph: AnyGraph, attribute: str, null: bytes | None = None) -> AnyGraph:
    """The graph with an attribute as its labels, by the rules of io/documents/naming.pyx."""
    table, old = attributes_of(graph), as_text(graph.labels)
    cells = table.columns[table.name_of(attribute)].without(null)
    codes = cells.at(table.rows)
    is_named = np.append(cells.values.filled, False)[codes]
    choices = np.where(is_named, codes + graph.n, np.arange(graph.n)).astype(np.int32)
    names, words = Values.joined([old, cells.values], "text").take(choices).distinct()
    origin, longer = copy(graph.origin), dict[bytes, None]()
    origin.namesakes, origin.naming, choices = {}, None, np.array(words, np.int32)
    for vertex in np.flatnonzero(np.bincount(words)[words] > 1).tolist():
        label = name = names.raw(int(words[vertex]))
        if is_named[vertex]:
            while label in longer or names.find(label) is not None:
                label += b" (%s)" % old.raw(vertex)
            choices[vertex], longer[label] = len(names) + len(longer), None
        origin.namesakes.setdefault(name, []).append(label)
    new = Values.joined([names, TextLabels.of(list(longer))], "text").take(choices)
    labels, ids = in_vertex_order(run, TextLabels(new.text, new.offsets))
    graph = graph.but(origin=origin)
    if np.array_equal(ids, np.arange(graph.n)):  # a stored index stays of use
        return graph.but(labels=labels)
    return _renumbered(run, graph, labels, ids)


def _renumbered(run: Run, graph: AnyGraph, labels: Labels, ids: Ids) -> AnyGraph:
    """Vertex v becomes `ids[v]`. Further ids are new vertices."""
    tails, heads = ids[csr.tails(run, graph.forward)], ids[graph.forward.heads]
    arc_table, vertex_table = graph.arc_table, graph.vertex_table
    if arc_table:
        rows = np.asarray(csr.group(run, tails, arc_table.rows, len(ids)).heads)
        arc_table = arc_table.but(rows=rows, lone=(ids[arc_table.lone[0]], arc_table.lone[1]))
    if vertex_table:
        rows = np.full(len(ids), -1, np.int32)
        rows[ids[: graph.n]] = vertex_table.rows
        vertex_table = vertex_table.but(rows=rows)
    return graph.but(
        forward=csr.group(run, tails, heads, len(ids)),
        labels=labels,
        arc_table=arc_table,
        vertex_table=vertex_table,
    )


def _joined(old: Table | None, new: Table) -> Table:
    """The columns of two tables for the same items, with a row for each item."""
    if old is None:
        return new
    columns, tables = {}, (old, new)
    for table in tables:
        for name, cells in table.columns.items():
            items, codes = table.filled(name)
            order = np.argsort(items)
            columns[name] = Cells(cells.values, items[order], codes[order])
    known = list(dict.fromkeys(name for table in tables for name in table.known))
    return Table(columns, np.arange(len(new.rows), dtype=np.int32), known)
