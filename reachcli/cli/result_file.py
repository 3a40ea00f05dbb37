"""The text that a command printed, as the arrays that its function returns."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core.arrays import Ids, Offsets, Reals
from ..core.labels import measures
from ..core.run import Run
from ..graph.graph import Graph
from ..graph.labels import TextLabels
from ..io.lists import ResultRows, read_rows
from ..io.numbers import read_numbers
from ..io.own_rows import read_own_rows
from ..support.errors import InputError
from ..verifiers import WrongResultError

# How results begin that may well be right, but have other rows than the TSV.
_OTHER_LAYOUTS = ("%%MatrixMarket", "digraph {", "ear,vertex")


class ResultFile:
    """A malformed row raises `WrongResultError`, as a wrong one does later."""

    def __init__(self, path: str, graph: Graph) -> None:
        self.path, self.graph = path, graph
        self.name = "standard input" if path == "-" else path
        self._lines: Offsets = np.empty(0, np.int64)

    def position(self, row: int | None) -> str:
        return self.name if row is None else f"{self.name}:{self._lines[row]}"

    def read(self, kind: str, options: Mapping[str, Any]) -> tuple[Any, Ids | None]:
        """(the result, its isolated vertices if it is a whole graph)."""
        if "count" in options:
            counts = self._rows(1, 1, numbers_from=0).values
            if len(counts) != 1:
                raise WrongResultError("a count is one line", 1 if len(counts) else None)
            return int(counts[0]), None
        if "values" in options:
            return self._with_numbers(2, 1 + ("sizes" in options)), None
        if "slack" in options:
            return self._with_numbers(1, 2), None
        if kind == "dominators":
            return self._dominators("sizes" in options), None
        if kind == "btf":
            return tuple(self._rows(3, 3, numbers_from=2).values.reshape(-1, 3).T), None
        if kind == "ears" or "groups" in options:
            rows = self._rows(1, None)
            return (rows.values, rows.offsets), None
        if options.keys() & {"durations", "weights"}:
            return self._starts(), None
        if kind == "reduce" or options.keys() & {"merged", "condense", "rest"}:
            return self._graph()
        if kind == "sort" or (kind == "set" and "hops" not in options):
            return self._rows(1, 1).values, None
        values = self._rows(
            2, 2, numbers_from=1 if kind in ("set", "scc", "levels") else None
        ).values
        columns = values[::2], values[1::2]
        return columns[::-1] if kind == "tree" and "reverse" in options else columns, None

    def ranges(self) -> tuple[Ids, ...]:
        return tuple(self._rows(3, 3, numbers_from=1).values.reshape(-1, 3).T)

    def positions(self) -> Ids:
        """The number that the one row of each vertex gives it."""
        vertices, numbers = self._rows(2, 2, numbers_from=1).values.reshape(-1, 2).T
        rows = np.bincount(vertices, minlength=self.graph.n)
        if (rows != 1).any():
            v = int(np.argmax(rows != 1))
            raise WrongResultError(f"{self.graph.labels[v]!r} has {rows[v]} positions, not one")
        return numbers[np.argsort(vertices)]

    def _starts(self) -> tuple[Ids, Reals]:
        rows = read_numbers(self.path, self.graph)
        self._lines = np.arange(len(rows.ids)) + 1 + rows.has_header
        if rows.fault:
            self._lines = np.array([rows.fault.line])
            raise WrongResultError(rows.fault.problem.partition("; ")[0], 0)
        return rows.ids, rows.numbers

    def _with_numbers(self, vertices: int, numbers: int) -> tuple[Any, ...]:
        """Columns of so many vertices, and then of numbers, of which the last may be fractions."""
        rows, lines, _ = read_own_rows(self.path, "vertex,")
        self._lines = np.array(lines, np.int64)
        for row, cells in enumerate(rows):
            if len(cells) != vertices + numbers:
                fault = f"the line has {len(cells)} field(s), not {vertices + numbers}"
                raise WrongResultError(fault, row)
        columns: list[Any] = []
        for index in range(vertices + numbers):
            text = TextLabels.of([cells[index] for cells in rows])
            if index < vertices:
                values = np.asarray(self.graph.labels.find_all(Run(), text))
                unfit = (values < 0) & ((np.diff(text.offsets) > 0) | (index == 0))
            else:
                values = np.asarray(measures.numbers(Run(), text.text, text.offsets))
                unfit = ~np.isfinite(values)
            if unfit.any():
                row, wanted = int(unfit.argmax()), "vertex" if index < vertices else "number"
                raise WrongResultError(f"{text[row]!r} is not a {wanted}", row)
            is_whole = np.all((values % 1 == 0) & (np.abs(values) < 2**62))
            columns.append(values.astype(np.int64) if is_whole else values)
        return tuple(columns)

    def _dominators(self, sizes: bool) -> tuple[Ids, ...]:
        """Read the output of `dominators`. A row without a dominator is one field shorter."""
        rows = self._rows(1 + sizes, 2 + sizes, numbers_from=-1 if sizes else None)
        firsts, lasts = rows.offsets[:-1], rows.offsets[1:] - 1
        dominators = np.where(lasts - sizes > firsts, rows.values[lasts - sizes], -1)
        return (rows.values[firsts], dominators, rows.values[lasts])[: 2 + sizes]

    def _graph(self) -> tuple[tuple[Ids, Ids], Ids]:
        rows = self._rows(1, 2)
        starts, is_arc = rows.offsets[:-1], np.diff(rows.offsets) == 2
        self._lines = np.concatenate([self._lines[is_arc], self._lines[~is_arc]])
        arcs = rows.values[starts[is_arc]], rows.values[starts[is_arc] + 1]
        return arcs, rows.values[starts[~is_arc]]

    def _rows(self, least: int, most: int | None, numbers_from: int | None = None) -> ResultRows:
        rows = read_rows(self.path, self.graph, numbers_from=numbers_from, raw=most == 1)
        self._lines = rows.line_numbers
        layouts = ("count",) if numbers_from == 0 else _OTHER_LAYOUTS
        other = rows.values[:1].tolist() == [-1] and str(rows.unknown).startswith(layouts)
        below_header = rows.line_numbers[:1].tolist() == [2]
        if other or (most is None and below_header):
            raise InputError("cannot check this layout; write the result with --to tsv", self.name)

        widths = np.diff(rows.offsets)
        misfits = (widths < least) | (widths > (most or len(rows.values)))
        faults = []
        for row in np.flatnonzero(misfits)[:1].tolist():
            faults.append((row, f"the line has {widths[row]} field(s), not {most}"))
        for index in np.flatnonzero(rows.values < 0)[:1].tolist():
            row = int(np.searchsorted(rows.offsets, index, side="right")) - 1
            indices = range(rows.offsets[row], rows.offsets[row + 1])
            is_number = numbers_from is not None and index in indices[numbers_from:]
            wanted = "a whole number in range" if is_number else "a vertex"
            faults.append((row, f"{rows.unknown!r} is not {wanted}"))
        if faults:
            row, fault = min(faults, key=lambda found: found[0])
            raise WrongResultError(fault, row)
        return rows
