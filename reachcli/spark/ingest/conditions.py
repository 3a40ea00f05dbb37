"""Check the values of `where` against the whole input, of which each task sees only a part."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from ...graph.conditions import Condition
from ...graph.graph import Graph
from ...graph.table import Table
from ...support.errors import ArgumentError

Value = tuple[str, str]  # a column, and a value that a condition asks for in it


@dataclass
class Sightings:
    """The values that one task's rows have, and those they lack, with the error if one is close."""

    found: set[Value] = field(default_factory=set)
    missed: dict[Value, str | None] = field(default_factory=dict)

    def look_at_arcs(self, graph: Graph, condition: Condition) -> None:
        if graph.arc_table and graph.m:
            self.look(graph.arc_table, condition)

    def look(self, table: Table, condition: Condition) -> None:
        unmatched = condition.unmatched(table)
        if condition.relation in ("=", "!="):
            self.found |= {(condition.column, x) for x in condition.choices if x not in unmatched}
        for choice in unmatched:
            self.missed.setdefault((condition.column, choice), None)
            try:
                condition.refuse_near_miss(table, choice)
            except ArgumentError as error:
                self.missed[condition.column, choice] = str(error)


def check_values(tasks: Iterable[Sightings]) -> list[str]:
    """Raise for a near miss, as the local reader does, and return notes on the other misses."""
    found: set[Value] = set()
    missed: dict[Value, str | None] = {}
    for task in tasks:
        found |= task.found
        missed |= {value: missed.get(value) or error for value, error in task.missed.items()}
    notes = []
    for (column, choice), error in missed.items():
        if (column, choice) not in found:
            if error:
                raise ArgumentError(error)
            notes.append(f"no arc has {column}={choice}")
    return notes
