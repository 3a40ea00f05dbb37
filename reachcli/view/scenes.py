"""Decide what to draw for a question, so that the drawing stays small enough to read.

A scene also has the command that draws the same. So it is only ever made by steps that the
command line has: choosing vertices, merging them, and dropping arcs.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from ..algorithms import derived
from ..algorithms.between import between
from ..algorithms.path import shortest_path
from ..algorithms.reduction import transitive_reduction
from ..core.arrays import Ids
from ..core.search.bfs import Bfs
from ..graph.graph import Graph
from ..io.drawing.marks import Marks, around
from ..io.drawing.marks import members as members_of
from ..io.drawing.pictures import MOST_ARCS, MOST_VERTICES
from ..io.notes import counted
from ..select.groups import group
from ..select.parser import quoted
from ..select.queries import select
from ..support.errors import LimitError
from .grouping import MOST_GROUPS, best_grouping
from .snapshot import Snapshot

# A larger set is merged into groups, or else a part of it is drawn.
READABLE_VERTICES, READABLE_ARCS = 100, 250
PART = 30
DENSE = 3  # A set with more arcs for each vertex is merged too, if it has groups.
# A vertex is drawn with this many neighbours on each side. If it has few, its surroundings grow
# by whole hops, as long as they stay within FEW vertices.
NEIGHBOURS, FEW = 18, 13
MOST_OPENED = 20
ALL = "all()"


@dataclass(frozen=True)
class Scene:
    graph: Graph
    command: list[str]  # its name and options, without the graph
    count: int  # how many vertices were asked for
    marks: Marks = field(default_factory=Marks)
    note: str = ""  # how the drawing differs from what was asked for
    groups: dict[str, str] = field(default_factory=dict)  # an expression for each one's members
    fits_whole: bool = False  # it is cut down, but all of it could be drawn on request


def of_set(snapshot: Snapshot, expression: str, whole: bool, reduced: bool) -> Scene:
    if expression == ALL and not whole and not reduced:
        return snapshot.graph.cached("overview", lambda: _of_set(snapshot, ALL, False, False))
    return _of_set(snapshot, expression, whole, reduced)


def of_path(snapshot: Snapshot, source: str, target: str, every: bool, whole: bool) -> Scene:
    """A shortest path, or every way."""
    graph, ends = snapshot.graph, (snapshot.vertex(source), snapshot.vertex(target))
    options = [*_option("source", source), *_option("target", target)]
    if every:
        ids = np.asarray(between(graph, *ends, threads=snapshot.threads))
        scene = Scene(_induced(snapshot, ids), ["between", *options], len(ids))
        if not (whole or _is_readable(scene.graph)):
            return _of_set(snapshot, f"between({quoted(source)}, {quoted(target)})", False, False)
    else:
        path = np.asarray(shortest_path(graph, *ends, threads=snapshot.threads))
        if len(path) > READABLE_VERTICES and not whole:
            note = f"The path has {len(path):,} vertices. These are its first {PART}."
            fits = len(path) <= MOST_VERTICES
            return replace(_part(snapshot, path[:PART], len(path), note), fits_whole=fits)
        ids, part = np.sort(path), _induced(snapshot, np.sort(path)).but(arc_table=None)
        steps = np.searchsorted(ids, path).astype(np.int32)
        scene = Scene(
            part.with_arcs(snapshot.run, steps[:-1], steps[1:]), ["path", *options], len(ids)
        )
    sources, targets = (np.flatnonzero(ids == end).tolist() for end in ends)
    note = "" if len(ids) else f"No path leads from {source} to {target}."
    return replace(scene, marks=Marks(sources, targets), note=note)


def of_neighbours(snapshot: Snapshot, labels: list[str]) -> Scene:
    if len(labels) > MOST_OPENED:
        raise LimitError(f"at most {MOST_OPENED} vertices can be open at once; start from one")
    opened = [snapshot.vertex(label) for label in labels]
    sides: list[Ids] = []
    expressions, notes, count = [], [], 0
    for label, vertex in zip(labels, opened, strict=True):
        for function, reverse in ("from", False), ("to", True):
            ids, hops = _surroundings(snapshot, vertex, reverse)
            expression = f"{function}({quoted(label)}, hops={hops})"
            if len(ids) - 1 > NEIGHBOURS:
                noun = "predecessors" if reverse else "successors"
                notes.append(f"{NEIGHBOURS} of the {len(ids) - 1:,} {noun} of {label}")
                count += len(ids) - 1 - NEIGHBOURS
                ids = np.append(ids[:1], snapshot.best_connected(ids[1:], NEIGHBOURS))
                expression = _listed(snapshot.labels(ids))
            sides.append(ids)
            expressions.append(expression)
    ids = np.unique(np.concatenate(sides))
    graph, option = _induced(snapshot, ids), "highlight"
    note = f"The best connected {' and '.join(notes)} are drawn. " if notes else ""
    focus = np.searchsorted(ids, opened).astype(np.int32)
    if graph.m > 1.5 * graph.n + 5:  # the arcs among the neighbours would hide the vertex's own
        before, (graph, focus), option = graph.m, around(snapshot.run, graph, focus), "around"
        if before > graph.m:
            note += f"{counted(before - graph.m, 'arc')} between other vertices left out."
    command = ["convert", *_option("within", " or ".join(expressions))]
    command += _option(option, _listed(labels))
    return Scene(graph, command, len(ids) + count, Marks(highlighted=focus.tolist()), note.strip())


def _surroundings(snapshot: Snapshot, vertex: int, reverse: bool) -> tuple[Ids, int]:
    """(The vertex and then those around it on one side, the most hops to any of them)."""
    near, hops = {vertex: None}, 0
    frontier = [vertex]
    while frontier:
        heads = np.concatenate([snapshot.neighbours(each, reverse) for each in frontier])
        frontier = [head for head in dict.fromkeys(heads.tolist()) if head not in near]
        if hops and (not frontier or 2 * (len(near) + len(frontier)) > FEW + 1):
            break
        near, hops = near | dict.fromkeys(frontier), hops + 1
        if 2 * len(near) > FEW:
            break
    return np.array([*near], np.int32), hops


def _of_set(snapshot: Snapshot, expression: str, whole: bool, reduced: bool) -> Scene:
    ids = np.asarray(select(snapshot.graph, expression, files=False, threads=snapshot.threads))
    within = [] if expression == ALL else _option("within", expression)
    fits = len(ids) <= MOST_VERTICES
    if fits or whole:
        graph = _induced(snapshot, ids)
        if reduced and fits:
            arcs = transitive_reduction(graph, threads=snapshot.threads)
            graph = derived.input_arcs(snapshot.run, graph, *arcs)
        if whole or _is_readable(graph):
            is_dense = graph.m > DENSE * max(graph.n, PART) and not whole and not reduced
            if is_dense and (scene := _grouped(snapshot, ids, expression)):
                return replace(scene, fits_whole=True)
            note = "" if len(ids) else "The set is empty."
            return Scene(graph, ["reduce" if reduced else "convert", *within], len(ids), note=note)
        fits = graph.m <= MOST_ARCS
    scene = _grouped(snapshot, ids, expression) or _best_part(snapshot, ids)
    return replace(scene, fits_whole=fits)


def _grouped(snapshot: Snapshot, ids: Ids, expression: str) -> Scene | None:
    grouping = best_grouping(snapshot.graph, ids)
    if not grouping:
        return None
    threads, bare = snapshot.threads, snapshot.graph.but(arc_table=None)

    def among(members: str) -> str:
        return members if expression == ALL else f"({expression}) and {members}"

    def merged(part: Graph) -> Graph:
        return group(part, grouping.pattern, grouping.column, threads=threads)

    part, within = bare.subgraph(ids, threads=threads), expression
    graph = merged(part) if grouping.is_whole else None
    if graph is None or graph.n > 2 * MOST_GROUPS:  # the sample may have missed many small groups
        members = grouping.members(grouping.names)
        chosen = np.asarray(select(part, members, files=False, threads=threads))
        part, within = part.subgraph(chosen, threads=threads), among(members)
        graph = merged(part)
    if not _is_readable(graph, arcs=MOST_GROUPS**2):
        return None
    by = f"their {grouping.column}" if grouping.column else "the start of their labels"
    note = f"{len(ids):,} vertices, grouped by {by}."
    if part.n < len(ids):
        note += f" These are the largest groups, with {part.n:,} of them."
    command = ["convert", *([] if within == ALL else _option("within", within))]
    command += _option(
        *(("group-by", grouping.column) if grouping.column else ("group", grouping.pattern))
    )
    groups = {}
    for name, size in zip(map(str, graph.labels), members_of(graph), strict=True):
        is_label = snapshot.graph.labels.find(name) is not None
        if size > 1 or not is_label:
            one = grouping.one(name, is_label)
            groups[name] = one if expression == ALL else among(f"({one})" if is_label else one)
    return Scene(graph, command, len(ids), note=note, groups=groups)


def _best_part(snapshot: Snapshot, ids: Ids) -> Scene:
    """The best connected vertices, if they hang together. In a history or a mesh they do not, and
    then the start of the set says more."""
    hubs = snapshot.best_connected(ids, PART)
    scene = _part(
        snapshot, hubs, len(ids), f"The {len(hubs)} best connected of {len(ids):,} vertices."
    )
    stand_out = snapshot.degrees[hubs].mean() > 2 * snapshot.degrees[ids].mean()
    if stand_out and scene.graph.m >= PART // 2:
        return scene
    arcs = snapshot.graph.but(arc_table=None).subgraph(ids, threads=snapshot.threads).forward
    is_root = np.diff(arcs.offsets) > 0
    is_root[np.asarray(arcs.heads)] = False
    root = np.array([is_root.argmax()], np.int32)
    first = ids[np.asarray(Bfs(snapshot.run, arcs, root).advance(PART).order)[:PART]]
    if len(first) < PART // 2:
        return scene
    note = f"The {len(first)} of {len(ids):,} vertices that are nearest to "
    return _part(snapshot, first, len(ids), f"{note}{snapshot.labels(first[:1])[0]}.")


def _part(snapshot: Snapshot, ids: Ids, count: int, note: str) -> Scene:
    ids = np.sort(ids)
    command = ["convert", *_option("within", _listed(snapshot.labels(ids)))]
    return Scene(_induced(snapshot, ids), command, count, note=note)


def _induced(snapshot: Snapshot, ids: Ids) -> Graph:
    return derived.induced(snapshot.run, snapshot.graph, ids)


def _is_readable(graph: Graph, arcs: int = READABLE_ARCS) -> bool:
    return graph.n <= READABLE_VERTICES and graph.m <= arcs


def _listed(labels: Iterable[str]) -> str:
    return " or ".join(map(quoted, labels))


def _option(name: str, value: str | None) -> list[str]:
    return [f"--{name}", str(value)]
