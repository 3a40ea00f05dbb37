"""Hold a graph to rules, and find a path that shows each fault."""

from __future__ import annotations

import operator
import os
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import IO, Any, NamedTuple

import numpy as np

from ..algorithms.routes import Routes
from ..algorithms.tangles import Tangles
from ..core import csr
from ..core.arrays import Flags, Ids, Offsets
from ..core.cycles.girth import shortest_cycles
from ..core.run import Run
from ..core.vertex_set import VertexSet
from ..graph.calls import running
from ..graph.graph import Graph
from ..graph.labels import TextLabels
from ..graph.table import arc_keys
from ..support.errors import ArgumentError, UnknownVertexError
from ..support.stats import Stats
from .baseline import Baseline, read_baseline
from .evaluator import Evaluator
from .expression import Expression
from .names import Names
from .queries import names_of
from .rules import Rule, read_rules, rules_of


class BrokenRule(NamedTuple):
    """Path i that breaks the rule is `vertices[offsets[i]:offsets[i + 1]]`."""

    name: str
    vertices: Ids
    offsets: Offsets


def check(
    graph: Graph,
    rules: str | os.PathLike[str] | IO[bytes] | Sequence[Mapping[str, Any]],
    *,
    baseline: str | os.PathLike[str] | IO[bytes] | None = None,
    unknown: str = "error",
    threads: int | None = None,
    seed: int = 0,
    stats: Stats | None = None,
) -> list[BrokenRule]:
    """The rules that the graph breaks, each with its paths. `rules` is a TOML file, or a list of
    dicts with the same keys. `baseline` is an earlier output of `reach check`, whose faults pass.

    >>> [broken] = check(Graph.from_arrays([0, 1], [1, 2]), [{"name": "r", "from": 0, "to": 2}])
    >>> broken.name, broken.vertices.tolist()
    ('r', [0, 1, 2])
    """
    with running(graph, threads, seed, stats) as run:
        parsed = rules_of(rules) if isinstance(rules, list | tuple) else read_rules(rules)  # type: ignore[arg-type]
        known = {} if baseline is None else read_baseline(baseline)
        return broken_rules(run, names_of(graph, unknown), parsed, known)


def broken_rules(run: Run, names: Names, rules: list[Rule], baseline: Baseline) -> list[BrokenRule]:
    broken = []
    for rule in rules:
        try:
            vertices, offsets = _Trial(run, names, rule, baseline.get(rule.name, [])).faults()
        except (ArgumentError, UnknownVertexError) as error:
            raise type(error)(rule.about(error)) from None
        if len(vertices):
            broken.append(BrokenRule(rule.name, vertices, offsets))
    return broken


class _Trial:
    """One rule. Its sets are taken from the whole graph, and its paths from the arcs that count."""

    def __init__(self, run: Run, names: Names, rule: Rule, earlier: list[list[str]]) -> None:
        self.run, self.rule, self.graph = run, rule, names.graph
        self.evaluate, self.strict = Evaluator(run, names), not names.skipped
        self.tails = np.asarray(csr.tails(run, self.graph.forward))
        self.heads = np.asarray(self.graph.forward.heads)
        labels = TextLabels.of([label for path in earlier for label in path])
        # The paths of the baseline, where -1 is a vertex that has gone since.
        self.known = np.asarray(self.graph.labels.find_all(run, labels))
        self.known_offsets = np.cumsum([0, *map(len, earlier)])

    def faults(self) -> tuple[Ids, Offsets]:
        sets = [self._filled(expression) for expression in self.rule.sets]
        if self.rule.ignored:
            counts = ~reduce(operator.or_, (self._between(*pair) for pair in self.rule.ignored))
            self.graph = self.graph.but(arc_table=None).with_only_arcs(self.run, counts)
            self.tails, self.heads = self.tails[counts], self.heads[counts]
        if self.rule.kind == "acyclic":
            return self._cycles(sets[0])
        if self.rule.kind != "forbidden":
            return self._among(sets)
        start, ends = sets[0], sets[1] - sets[0]
        if self.strict and not ends:
            raise ArgumentError("all of `to` lies in `from`, so it cannot be broken; narrow `from`")
        return self._paths(start, ends, start)

    def _filled(self, expression: Expression) -> VertexSet:
        chosen = self.evaluate(expression)
        if self.strict and not chosen:
            raise UnknownVertexError(f"{_text(expression)} is empty, so it checks nothing; mend it")
        return chosen

    def _between(self, tails: Expression, heads: Expression) -> Flags:
        starts, ends = (np.asarray(self.evaluate(each).flags) for each in (tails, heads))
        arcs: Flags = starts[self.tails] & ends[self.heads]
        if self.strict and not arcs.any():
            raise UnknownVertexError(
                f"no arc leads from {_text(tails)} to {_text(heads)}; take the pair out of ignore"
            )
        return arcs

    def _among(self, sets: list[VertexSet]) -> tuple[Ids, Offsets]:
        """The paths from each layer to those above it, or from each independent set to the others.

        A path that passes a third set has a fault that starts there, and only that is reported. So
        a known fault does not put the blame on every new arc down to its layer.
        """
        everything, found = reduce(operator.or_, sets), []
        earlier = VertexSet.of(self.graph.n)
        for each, expression in zip(sets, self.rule.sets, strict=True):
            if twice := each & earlier:
                label = self.graph.labels[int(twice.ids()[0])]
                raise ArgumentError(
                    f"{label!r} is in {_text(expression)} and in an earlier set; "
                    "leave it out of one with `and not`"
                )
            ends = earlier if self.rule.kind == "layers" else everything - each
            found.append(self._paths(each, ends, everything))
            earlier |= each
        sizes = np.concatenate([np.diff(offsets) for _, offsets in found])
        return np.concatenate([ids for ids, _ in found]), np.append(0, np.cumsum(sizes))

    def _paths(self, start: VertexSet, ends: VertexSet, avoided: VertexSet) -> tuple[Ids, Offsets]:
        """For each new arc out of `start`, a shortest path on to the `ends`."""
        routes = Routes(self.run, self.graph, ends.ids(), avoid=avoided.flags)
        leads = np.asarray(start.flags)[self.tails] & (routes.hops[self.heads] >= 0)
        firsts = self.known_offsets[:-1]
        keys = np.setdiff1d(
            arc_keys(self.tails[leads], self.heads[leads]),
            arc_keys(self.known[firsts], self.known[firsts + 1]),
        )
        vertices, offsets = routes.paths(keys.astype(np.int32))
        tails = (keys >> 32).astype(np.int32)
        return np.insert(vertices, offsets[:-1], tails), offsets + np.arange(len(offsets))

    def _cycles(self, among: VertexSet) -> tuple[Ids, Offsets]:
        """A shortest cycle of each component that holds no known one, by their first vertices."""
        run, inside = self.run, np.asarray(among.ids())
        tangles = Tangles(run, csr.induced(run, self.graph.forward, inside))
        ids = inside[tangles.ids]
        _, firsts, component = np.unique(
            np.asarray(tangles.component)[tangles.ids], return_index=True, return_inverse=True
        )
        leaders = firsts[component].astype(np.int32)  # the first vertex of each one's component
        excused = leaders[np.searchsorted(ids, self._on_known_cycles(ids, tangles.arcs))]
        members = np.flatnonzero(~np.isin(leaders, excused)).astype(np.int32)
        new, rows = np.unique(leaders[members], return_inverse=True)
        components = csr.group(run, rows.astype(np.int32), members, len(new))
        vertices, offsets = shortest_cycles(run, tangles.arcs, components)
        return ids[vertices], np.asarray(offsets)

    def _on_known_cycles(self, ids: Ids, arcs: csr.Csr) -> Ids:
        """A vertex of each cycle of the baseline whose arcs are all still among these."""
        present = arc_keys(ids[csr.tails(self.run, arcs)], ids[arcs.heads])
        lost = ~np.isin(arc_keys(self.known[:-1], self.known[1:]), present)
        losses = np.append(0, np.cumsum(lost))
        firsts, lasts = self.known_offsets[:-1], self.known_offsets[1:] - 1
        whole = (losses[firsts] == losses[lasts]) & (self.known[firsts] == self.known[lasts])
        return np.asarray(self.known[firsts[whole]])


def _text(expression: Expression) -> str:
    return repr(expression.text or " or ".join(each.text for each in expression.operands))
