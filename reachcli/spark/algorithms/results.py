"""The rows that each command prints, put in order and given their labels."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from ...support.arguments import budget_count
from ...support.stats import Stats
from ..ingest.graph import DistributedGraph
from ..runtime.layout import Layout
from ..runtime.ordering import by_range, keep_sorted
from ..runtime.rounds import MessageSet, Round
from ..runtime.rows import (
    UNSEEN,
    Numbers,
    distinct_arcs,
    indices_in,
    least_rows,
    numbered,
    numbered_arcs,
    packed,
    sorting,
)
from ..runtime.steps import Received, StepContext
from .components import strong_components
from .search import search
from .shortcuts import implied_arcs

SEARCH_METHODS = ("auto", "bfs")
# In a column of vertices: an empty cell.
NOBODY = -1


@dataclass(frozen=True)
class Result:
    """Rows that still hold names, and are not yet in order."""

    graph: DistributedGraph
    kept: Round
    keys: tuple[str, ...]  # the columns to sort by, if the order matters
    ends: tuple[str, ...]  # the columns of vertices
    numbers: tuple[str, ...] = ()
    details: dict[str, int] = field(default_factory=dict)
    components: int | None = None  # how many the rows make up, if that is what they list

    @property
    def count(self) -> int:
        """What --count prints."""
        return self.kept["rows"].rows if self.components is None else self.components

    def finished(self) -> MessageSet:
        """The `ends` as labels and the `numbers`, in order from piece 0 on: 4 rounds."""
        cluster, layout = self.graph.cluster, self.graph.layout
        rows = by_range(cluster, layout, self.kept, self.keys) if self.keys else self.kept["rows"]
        if not rows.rows:
            return rows
        asked = cluster.round(
            _ask_labels,
            rows=rows,
            layout=layout,
            keys=self.keys,
            ends=self.ends,
            numbers=self.numbers,
        )
        told = cluster.round(
            _give_labels, questions=asked["questions"], vertices=self.graph.vertices, layout=layout
        )
        return cluster.last_round(
            _attach, layout.pieces, rows=asked["rows"], answers=told["answers"], ends=self.ends
        )["rows"]

    def fill(self, stats: Stats, method: str) -> None:
        """Report the rounds so far."""
        cluster, layout = self.graph.cluster, self.graph.layout
        stats.method, stats.threads = method, cluster.threads
        stats._count(cluster.rounds, cluster.work)
        stats.details |= self.details | {
            "pieces": layout.pieces,
            "piece_size": layout.piece_size,
            "shuffled_bytes": cluster.shuffled,
            "most_task_arcs": cluster.task_arcs,
            "most_driver_rows": cluster.driver_rows,
            "peak_worker_bytes": cluster.worker_memory,
        }


def reached(
    graph: DistributedGraph, shortest: bool, max_hops: int | None, hops: bool, exclude_sources: bool
) -> Result:
    shortest = shortest or hops or max_hops is not None
    limit = UNSEEN if max_hops is None else min(max_hops, UNSEEN)
    found = search(graph, shortest, limit)
    sources = graph.sources[:0] if exclude_sources else graph.sources
    kept = graph.cluster.round(
        _list_reached, found=found, vertices=graph.vertices, layout=graph.layout, sources=sources
    )
    return Result(graph, kept, ("order",), ("vertex",), ("hops",) if hops else ())


def tree(graph: DistributedGraph, shortest: bool) -> Result:
    found = search(graph, shortest)
    kept = graph.cluster.round(
        _list_tree, found=found, vertices=graph.vertices, layout=graph.layout
    )
    return Result(graph, kept, ("time", "order"), ("parent", "child"))


def components(graph: DistributedGraph, min_size: int) -> Result:
    numbers, _ = strong_components(graph.cluster, graph.layout, graph.vertices, graph.arcs)
    kept = graph.cluster.round(
        _list_components, numbers=numbers, vertices=graph.vertices, min_size=min_size
    )
    sizes: dict[int, int] = {}
    for told in kept.told("sizes").values():
        for size, vertices in told:
            sizes[size] = sizes.get(size, 0) + vertices
    count = sum(vertices // size for size, vertices in sizes.items())
    return Result(
        graph, kept, ("component", "order"), ("vertex",), ("component",), components=count
    )


def shortcuts(graph: DistributedGraph, budget: int | str) -> Result:
    implied = implied_arcs(
        graph.cluster, graph.layout, graph.arcs, budget_count(budget, graph.layout.n)
    )
    kept = graph.cluster.round(_list_new, implied=implied, arcs=graph.arcs)
    return Result(graph, kept, (), ("tail", "head"), details={"shortcuts": kept["rows"].rows})


def _list_reached(
    context: StepContext, found: Received, vertices: Received, layout: Layout, sources: Numbers
) -> None:
    times, first = np.full(len(vertices), UNSEEN), layout.starts[context.piece]
    np.minimum.at(times, found["vertex"] - first, found["time"])
    times[sources[layout.home_of(sources) == context.piece] - first] = 0
    indices = np.flatnonzero(times < UNSEEN)
    keep_sorted(
        context,
        ["order"],
        order=vertices["order"][indices],
        vertex=layout.names(first + indices),
        hops=times[indices],
    )


def _list_tree(context: StepContext, found: Received, vertices: Received, layout: Layout) -> None:
    rows = least_rows(found["vertex"], found["time"])
    child, parent, time = (found[column][rows] for column in ("vertex", "parent", "time"))
    order = vertices["order"][child - layout.starts[context.piece]]
    keep_sorted(context, ["time", "order"], time=time, order=order, parent=parent, child=child)


def _list_components(
    context: StepContext, numbers: Received, vertices: Received, min_size: int
) -> None:
    large = numbers["size"] >= min_size
    sizes, counts = np.unique(numbers["size"][large], return_counts=True)
    context.report(sizes=list(zip(sizes.tolist(), counts.tolist(), strict=True)))
    keep_sorted(
        context,
        ["component", "order"],
        component=numbers["number"][large],
        order=vertices["order"][large],
        vertex=numbers["vertex"][large],
    )


def _list_new(context: StepContext, implied: Received, arcs: Received) -> None:
    """A shortcut lies in the same slice as its repeats, and as the input arc that it may equal."""
    tails, heads = distinct_arcs(implied["tail"], implied["head"])
    _, all_tails, all_heads = numbered_arcs(np.r_[tails, arcs["tail"]], np.r_[heads, arcs["head"]])
    words = packed(all_tails, all_heads)
    new = np.ones(len(tails), np.bool_)
    new[indices_in(words[: len(tails)], np.sort(words[len(tails) :]))] = False
    context.keep("rows", tail=tails[new], head=heads[new])


def _ask_labels(
    context: StepContext,
    rows: Received,
    layout: Layout,
    keys: tuple[str, ...],
    ends: tuple[str, ...],
    numbers: tuple[str, ...],
) -> None:
    order = sorting(*(rows[key] for key in keys)) if keys else slice(None)
    names, indices = numbered(np.concatenate([rows[end][order] for end in ends]))
    absent = int(names[0] == NOBODY)
    layout.send_home(context, "questions", names[absent:])
    context.keep(
        "rows",
        **dict(zip(ends, (indices - absent).reshape(len(ends), -1), strict=True)),
        **{column: rows[column][order].astype(np.int64) for column in numbers},
    )


def _give_labels(
    context: StepContext, questions: Received, vertices: Received, layout: Layout
) -> None:
    labels = vertices.arrow("label").take(questions["vertex"] - layout.starts[context.piece])
    context.send("answers", questions.senders, label=labels)


def _attach(context: StepContext, rows: Received, answers: Received, ends: tuple[str, ...]) -> None:
    labels: pa.Array = answers.arrow("label")
    columns = {name: rows[name] for name in rows.columns}
    for end in ends:
        columns[end] = labels.take(pa.array(rows[end], mask=rows[end] < 0))
    context.keep("rows", **columns)
