"""The questions of the API but for drawings. Each calls the function that its command calls."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ..algorithms.path import shortest_path
from ..core import csr
from ..core.arrays import MAX_VERTICES
from ..graph.labels import TextLabels
from ..select.queries import select
from ..support.errors import ArgumentError, LimitError
from .parameters import Parameters
from .snapshot import Snapshot

MOST_LISTED = 100_000  # labels in the answer for a set, and pairs in a request
MOST_MATCHES = 1000  # labels in the answer for a search, or for each side of a vertex

Answer = dict[str, Any]


def info(snapshot: Snapshot, asked: Parameters) -> Answer:
    graph = snapshot.graph
    return {
        "file": graph.origin.file,
        "vertices": graph.n,
        "arcs": graph.cached("distinct arcs", lambda: csr.distinct(snapshot.run, graph.forward).m),
        "attributes": list(graph.vertex_table.columns) if graph.vertex_table else [],
    }


def search(snapshot: Snapshot, asked: Parameters) -> Answer:
    text, limit = asked.text("text"), asked.number("limit", 20, MOST_MATCHES)
    found = snapshot.search(text, limit + 1) if text else np.empty(0, np.int32)
    return {"vertices": snapshot.labels(found[:limit]), "more": len(found) > limit}


def vertex(snapshot: Snapshot, asked: Parameters) -> Answer:
    label, limit = asked.text("label"), asked.number("limit", 100, MOST_MATCHES)
    id, table = snapshot.vertex(label), snapshot.graph.vertex_table
    row = table and table.taken(np.array([id], np.int32))
    cells = {name: row.cell(name, 0) for name in row.columns} if row else {}
    answer: Answer = {"label": label, "attributes": {k: v for k, v in cells.items() if v}}
    for side, reverse in ("successors", False), ("predecessors", True):
        ids = snapshot.neighbours(id, reverse)
        listed = snapshot.labels(snapshot.best_connected(ids, limit))
        answer[side] = {"count": len(ids), "vertices": listed}
    return answer


def vertex_set(snapshot: Snapshot, asked: Parameters) -> Answer:
    limit = asked.number("limit", MOST_LISTED, MOST_LISTED)
    offset = asked.number("offset", 0, MAX_VERTICES)
    ids = select(snapshot.graph, asked.text("expression"), files=False, threads=snapshot.threads)
    if "limit" not in asked and len(ids) - offset > limit:
        raise LimitError(
            f"the set has {len(ids):,} vertices, and an answer lists at most {MOST_LISTED:,}; "
            "ask for a part with limit and offset"
        )
    return {"count": len(ids), "vertices": snapshot.labels(ids[offset : offset + limit])}


def path(snapshot: Snapshot, asked: Parameters) -> Answer:
    source, target = (snapshot.vertex(asked.text(end)) for end in ("source", "target"))
    found = shortest_path(snapshot.graph, source, target, threads=snapshot.threads)
    return {"path": snapshot.labels(found)}


def pairs(snapshot: Snapshot, asked: Parameters) -> Answer:
    if "pairs" not in asked:
        labels = [asked.text("source"), asked.text("target")]
    elif "source" in asked or "target" in asked:
        raise ArgumentError("pairs does not go with source and target; leave one out")
    elif len(labels := asked.pairs("pairs")) > 2 * MOST_LISTED:
        raise LimitError(f"there are {len(labels) // 2:,} pairs; send {MOST_LISTED:,} at a time")
    ids = np.asarray(snapshot.graph.vertices(TextLabels.of(labels), threads=snapshot.threads))
    return {"reaches": np.asarray(snapshot.reaches(ids[::2].copy(), ids[1::2].copy())).tolist()}


# For each address below /api/: the function, and the parameters that it takes.
QUESTIONS: dict[str, tuple[Callable[[Snapshot, Parameters], Answer], list[str]]] = {
    "info": (info, []),
    "search": (search, ["text", "limit"]),
    "vertex": (vertex, ["label", "limit"]),
    "set": (vertex_set, ["expression", "limit", "offset"]),
    "path": (path, ["source", "target"]),
    "pairs": (pairs, ["source", "target", "pairs"]),
}
