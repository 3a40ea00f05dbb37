"""The API's drawings: from a request to DOT and the command line that gives the same picture."""

from __future__ import annotations

import shlex
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from ..io.drawing.dot_source import DotSource
from ..io.drawing.marks import members
from ..io.drawing.pictures import MOST_ARCS, MOST_VERTICES
from ..select.boxes import boxes
from ..support.errors import ArgumentError, LimitError
from . import scenes
from .grouping import SEPARATORS
from .parameters import Parameters
from .questions import Answer
from .snapshot import Snapshot

PARAMETERS = ["show", "open", "source", "target", "every", "whole", "reduce", "cluster"]
LONG_PREFIX = 9
ADVICE = "ask for fewer vertices"


class Reading(NamedTuple):
    """How the server was told to read its graph, in the words of the command line."""

    words: Sequence[str]  # the file and the options
    reshapes: bool  # some of them choose or merge vertices, so a scene's must come in a second step
    keeps: Sequence[str] = ()

    def command(self, name: str, *options: str) -> str:
        keeps = () if name == "path" else self.keeps
        line = shlex.join(["reach", name, *self.words, *keeps, *options, "-o", "view.svg"])
        if not self.reshapes:
            return line
        first = ["reach", "convert", *self.words, *self.keeps, "--to", "reach"]
        second = ["reach", name, *keeps, *options, "-o", "view.svg"]
        return f"{shlex.join(first)} | {shlex.join(second)}"


def drawing(snapshot: Snapshot, asked: Parameters, reading: Reading) -> tuple[Answer, bytes]:
    """(The answer without its picture, the DOT to make that from)."""
    scene = _scene(snapshot, asked)
    graph, marks, command = scene.graph, scene.marks, scene.command
    if graph.n > MOST_VERTICES or graph.m > MOST_ARCS:
        raise LimitError(
            f"a drawing holds at most {MOST_VERTICES:,} vertices and {MOST_ARCS:,} arcs, and this "
            f"one would have {graph.n:,} and {graph.m:,}; {ADVICE}"
        )
    if cluster := asked.text("cluster", ""):
        marks = replace(marks, boxes=boxes(snapshot.run, graph, cluster))
        command = [*command, "--cluster", cluster]
    prefix = _shared_prefix([str(label) for label in graph.labels])
    source = DotSource(snapshot.run, graph, marks, prefix)
    sizes = members(graph) or [1] * graph.n
    vertices: list[Answer] = [{"label": str(label)} for label in graph.labels]
    for vertex, size in zip(vertices, sizes, strict=True):
        if vertex["label"] in scene.groups:
            vertex |= {"members": size, "expression": scene.groups[vertex["label"]]}
    answer = {
        "vertices": vertices,
        "arcs": source.arcs,
        "count": scene.count,
        "note": scene.note,
        "prefix": prefix,
        "fits_whole": scene.fits_whole,
        "command": reading.command(*command),
    }
    return answer, source.for_picture(key=False, bgcolor="transparent")


def _shared_prefix(labels: list[str]) -> str:
    """What all labels start with, up to a separator, if it takes much room in a full drawing.

    >>> _shared_prefix(["django.db.models"] + [f"django.db.models.m{i}" for i in range(12)])
    'django.db.models'
    """
    same = takewhile(lambda letters: len(set(letters)) == 1, zip(*labels, strict=False))
    shared = "".join(letters[0] for letters in same)
    ends = {label[len(shared) : len(shared) + 1] for label in labels}
    if not ends <= {"", *SEPARATORS}:
        shared = shared[: max(0, *(shared.rfind(mark) for mark in SEPARATORS))]
    return shared if len(shared) >= LONG_PREFIX and len(labels) >= scenes.FEW else ""


def _scene(snapshot: Snapshot, asked: Parameters) -> scenes.Scene:
    is_path, opened = "source" in asked or "target" in asked, asked.texts("open")
    if is_path + bool(opened) + ("show" in asked) > 1:
        raise ArgumentError("show, open and source are three ways to ask; give one of them")
    whole = asked.flag("whole")
    if is_path:
        ends = asked.text("source"), asked.text("target")
        return scenes.of_path(snapshot, *ends, asked.flag("every"), whole)
    if opened:
        return scenes.of_neighbours(snapshot, list(dict.fromkeys(opened)))
    return scenes.of_set(snapshot, asked.text("show", scenes.ALL), whole, asked.flag("reduce"))
