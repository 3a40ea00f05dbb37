"""Merge vertices into groups, such as modules into their packages."""

from collections.abc import Collection
from typing import TypeVar

import numpy as np

from ..algorithms.totals import totals
from ..core import merging
from ..core.arrays import Ids, Offsets
from ..core.labels import texts
from ..core.run import Run
from ..graph.calls import running
from ..graph.graph import Graph
from ..graph.labels import TextLabels, as_text
from ..graph.table import ArcTable, Cells, Table
from ..graph.values import Values
from ..support.errors import ArgumentError, UnknownVertexError
from . import patterns
from .attributes import attributes_of, cells_of, in_vertex_order, numbers_of
from .patterns import NEVER, Deadline

AnyGraph = TypeVar("AnyGraph", bound=Graph)

# The column of arcs and the attribute of vertices that say how many of the input's each stands for.
COUNT, MEMBERS = "count", "members"


def group(
    graph: AnyGraph,
    pattern: str | None = None,
    by: str | None = None,
    *,
    summed: Collection[str] = (),
    unknown: str = "error",
    timeout: float | None = None,
    threads: int | None = None,
) -> AnyGraph:
    """Merge the vertices that share the first capture of `pattern`, or the attribute `by`.

    A group has the attributes on which its members agree, and the total of those in `summed`.
    """
    if (pattern is None) == (by is None):
        raise ArgumentError("pass either a regular expression or by=, the name of an attribute")
    with running(graph, threads, 0, None) as run:
        codes, names = group_names(run, graph, pattern, by, Deadline(timeout))
        if pattern is not None and graph.n and not len(names) and unknown != "skip":
            raise UnknownVertexError(f"{pattern!r} captures nothing in any label; check it")
        if by is not None:
            names = _apart_from(run, names, as_text(graph.labels), codes < 0, by)
        return _merged(run, graph, codes, names, summed)


def group_names(
    run: Run, graph: Graph, pattern: str | None, by: str | None, deadline: Deadline = NEVER
) -> tuple[Ids, TextLabels]:
    """(The group of each vertex or -1, the names of the groups)."""
    if pattern is not None:
        regex = patterns.compiled(pattern)
        names, codes = patterns.captures(run, graph.labels, regex, deadline).distinct()
        return codes, names
    rows, values = attributes_of(graph).column(str(by))
    names, codes = _by_meaning(values).distinct()
    return np.append(codes, np.int32(-1))[rows], names


def _by_meaning(values: Values) -> TextLabels:
    """Each value in the first spelling of its meaning, so that 1 and 1.0 are one group."""
    meanings: np.ndarray
    if values.type == "real":
        meanings = values.numbers
    elif values.type == "time":
        meanings = values.times.instants
    else:
        return values.canonical
    _, firsts, which = np.unique(meanings, return_index=True, return_inverse=True)
    return values.take(np.where(values.filled, firsts[which], np.arange(len(which))).astype("i4"))


def _apart_from(
    run: Run, names: TextLabels, labels: TextLabels, stays: np.ndarray, column: str
) -> TextLabels:
    """A value that is also the label of a vertex without a value becomes `value (column)`."""
    same = np.asarray(labels.find_all(run, names))
    clashes = np.flatnonzero(np.append(stays, False)[same])
    chosen = np.arange(len(names), dtype=np.int32)
    chosen[clashes] = len(names) + np.arange(len(clashes))
    longer = TextLabels.of([f"{name} ({column})" for name in names[clashes]])
    return Values.joined([names, longer], "text").take(chosen)


def _merged(
    run: Run, graph: AnyGraph, codes: Ids, names: TextLabels, summed: Collection[str]
) -> AnyGraph:
    """A vertex in no group keeps its label, and so joins a group of just that name."""
    stays, choices = np.flatnonzero(codes < 0).astype(np.int32), codes.copy()
    if len(stays):
        names, same = Values.joined([names, as_text(graph.labels.take(stays))]).distinct()
        choices[stays] = np.arange(len(same) - len(stays), len(same))
        choices = same[choices]
    firsts = np.full(len(names), graph.n, np.int32)
    np.minimum.at(firsts, choices, np.arange(graph.n, dtype=np.int32))
    order = choices[np.sort(firsts[firsts < graph.n])]
    labels, ids = in_vertex_order(
        run, TextLabels(*texts.take(run, names.text, names.offsets, order))
    )
    firsts[order] = ids
    classes = firsts[choices]
    keeps_loops = np.ones(len(labels), np.bool_)
    keeps_loops[classes[codes >= 0]] = False
    arcs, counts = merging.merged(run, graph.forward, classes, keeps_loops)
    return graph.but(
        forward=arcs,
        labels=labels,
        arc_table=ArcTable({COUNT: _numbered(counts)}, np.arange(arcs.m, dtype=np.int32), [COUNT]),
        vertex_table=_attributes(graph, classes, len(labels), summed),
    )


def _numbered(counts: Ids | Offsets) -> Cells:
    return Cells(Values(*texts.decimals(np.asarray(counts, np.int64)), "integer"))


def _attributes(graph: Graph, classes: Ids, count: int, summed: Collection[str]) -> Table:
    table, sizes = graph.vertex_table, np.bincount(classes, minlength=count)
    columns = (
        {name: _shared(table, name, classes, sizes) for name in table.columns} if table else {}
    )
    columns[MEMBERS] = _numbered(sizes)

    def by_class(numbers: Offsets) -> Offsets:
        sums = np.zeros(count, np.int64)
        np.add.at(sums, classes, numbers)
        return sums

    for given in summed:
        if given.lower() != MEMBERS:
            name = attributes_of(graph).name_of(given)
            columns[name] = cells_of(totals(numbers_of(graph, name), by_class))
    return Table(columns, np.arange(count, dtype=np.int32), table.known if table else ())


def _shared(table: Table, name: str, classes: Ids, sizes: Offsets) -> Cells:
    """The column for the groups: the value that all members have, or else null."""
    vertices, codes = table.filled(name)
    values, owners = table.columns[name].values, classes[vertices]
    meanings = _by_meaning(values).distinct()[1]
    groups, firsts, which = np.unique(owners, return_index=True, return_inverse=True)
    agreeing = np.bincount(which, meanings[codes] == meanings[codes[firsts]][which], len(groups))
    agreed = agreeing == sizes[groups]
    return Cells(values, groups[agreed], codes[firsts][agreed])
