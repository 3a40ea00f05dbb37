"""Look for another reading of a table, where few of the heads of the one in use recur as tails."""

from __future__ import annotations

from functools import cached_property

from ....graph.graph import Graph
from ....support.errors import InputError
from ...dialect import ARCS, BLANKS, SEPARATORS, TAB, Dialect
from ...notes import Note
from ...options import Options
from ..plan import Plan
from ..sample import Sample
from . import headers
from .recurrence import Table, doubt, graph_fails, heads_recur, other_columns

# All that a sample can hold.
_ROWS = 1 << 15


class OtherReadings:
    def __init__(self, sample: Sample, options: Options, plan: Plan) -> None:
        self._sample, self._options, self._plan = sample, options, plan

    @cached_property
    def _best(self) -> str:
        return _other_reading(self._sample, self._options, self._plan)

    def note_any(self, graph: Graph) -> None:
        if not heads_recur(graph) and self._best and graph_fails(graph):
            graph.origin.notes.append(doubt(self._best).about(self._plan.name))

    def advised(self, error: InputError) -> InputError:
        """A refusal of a row, which now names the reading that makes a graph, if there is one."""
        plan = self._plan
        rows = self._sample.rows(plan.dialect, _ROWS) if self._best else []
        table = Table([row.cells for row in rows if row.start >= plan.start])
        if not self._best or not table.fails(plan.dialect.columns):
            return error
        problem = error.problem.rpartition("; ")[0]
        cure = f"pass {self._best}, with which heads recur as tails"
        return Note("bad-row", error.line, f"{problem}; {cure}").as_error(plan.name)


def _other_reading(sample: Sample, options: Options, plan: Plan) -> str:
    """Its options. The separator in use comes first."""
    used = plan.dialect
    others = [] if options.delimiter else [mark for mark in SEPARATORS if mark in sample.text]
    for mark in dict.fromkeys([used.delimiter, *others]):
        dialect = used if mark == used.delimiter else Dialect(ARCS, mark, used.comments)
        rows = [row for row in sample.rows(dialect, _ROWS) if not row.fault]
        if dialect is used:
            names, rows = plan.header_cells, [row for row in rows if row.start >= plan.start]
        elif len({len(row.cells) for row in rows}) != 1:  # it only lies within some labels
            continue
        elif options.header is not False and (options.header or headers.starts_with_header(rows)):
            names = rows.pop(0).cells
        else:
            names = []
        table = Table([row.cells for row in rows])
        places = table.best()
        if not places or (dialect is used and set(places) == set(used.columns)):
            continue
        words = [] if dialect is used else [f"--delimiter {_spelled(mark)}"]
        if dialect is used or table.width > 2:
            words.append(other_columns(names if len(names) >= table.width else [], places))
            if names and words[-1].removeprefix("--columns ").replace(",", "").isdigit():
                words.append("--header")
        return " ".join(words)
    return ""


def _spelled(separator: bytes) -> str:
    import shlex

    return {TAB: "tab", BLANKS: "space"}.get(separator) or shlex.quote(separator.decode())
