"""An indented outline, as `cargo tree` draws it. The format `tree` reads it back."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...core import vertex_set
from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import TextLabels, as_text
from ...support import memory
from ...support.errors import LimitError, OutputError, ReachError, shown
from ..detect import detect
from ..files.source import Source
from ..files.target import Target
from ..notes import Note
from ..options import Options

# The output grows with the square of the depth, and no screen is this wide.
MOST_DEPTH = 1000

_BRANCH, _LAST_BRANCH, _STEM, _GAP = (mark.encode() for mark in ("├── ", "└── ", "│   ", "    "))
_REPEAT = b" (*)"
# Such a label would change the shape of the drawing, or the terminal that shows it.
_UNFIT = re.compile(rb"[\x00-\x1f\x7f]|^ |^\xe2\x94")


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    """Write an indented outline. A vertex has its heads below it the first time, and (*) after."""
    labels, lines, size = as_text(graph.labels), [], 0
    for indent, vertex, mark in _rows(graph):
        if _UNFIT.search(label := labels.raw(vertex)):
            raise OutputError(f"an outline cannot hold the label {shown(label)}; write tsv")
        lines.append(indent + label + mark + b"\n")
        size += len(lines[-1])
        if len(lines) % 4096 == 0:
            memory.require(size, "the outline")
    text = b"".join(lines)
    if text and not target.isatty():
        _check_labels(run, text, labels)
    target.write(text)
    return []


def _check_labels(run: Run, text: bytes, labels: TextLabels) -> None:
    """The reader takes off what looks like a remark of Cargo's or Maven's, so it is tried."""
    options = Options(format="tree")
    try:
        format, sample = detect(Source("", iter([text])), options)
        read = format.module.read(run, sample, options).labels
    except ReachError:
        raise OutputError("this outline would not read back as the graph; write tsv") from None
    lost = np.flatnonzero(np.asarray(read.find_all(run, labels)) < 0)
    if len(lost):
        label = shown(labels.raw(lost[0]))
        raise OutputError(f"an outline would not read back with the label {label}; write tsv")


def _rows(graph: Graph) -> Iterator[tuple[bytes, int, bytes]]:
    """Depth first, from the roots, and then from what only a cycle leads to."""
    offsets, heads = np.asarray(graph.forward.offsets).data, np.asarray(graph.forward.heads).data
    roots = vertex_set.roots(graph.forward, ~vertex_set.VertexSet.of(graph.n)).ids()
    drawn, gap = bytearray(graph.n), b""
    for root in (*roots.tolist(), *range(graph.n)):
        if drawn[root]:
            continue
        drawn[root] = True
        yield gap, root, b""
        gap, path = b"\n", [(b"", iter(range(offsets[root], offsets[root + 1])), root)]
        while path:
            indent, arcs, tail = path[-1]
            if (arc := next(arcs, None)) is None:
                path.pop()
                continue
            if len(path) > MOST_DEPTH:
                raise LimitError(
                    f"an outline can be {MOST_DEPTH:,} levels deep, and this one is deeper; "
                    "write tsv, or a part of the graph"
                )
            head, is_last = heads[arc], arc + 1 == offsets[tail + 1]
            below = range(offsets[head], offsets[head + 1])
            mark = _REPEAT if drawn[head] and below else b""
            yield indent + (_LAST_BRANCH if is_last else _BRANCH), head, mark
            if not drawn[head]:
                drawn[head] = True
                path.append((indent + (_GAP if is_last else _STEM), iter(below), head))
