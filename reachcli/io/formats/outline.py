"""An indented outline, as `cargo tree` draws it. The format `tree` reads it back."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np

from ...core import vertex_set
from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import as_text
from ...support.errors import LimitError, OutputError, shown
from ..files.target import Target
from ..notes import Note

# The output grows with the square of the depth, and no screen is this wide.
MOST_DEPTH = 1000
LINES_PER_WRITE = 1 << 12

_BRANCH, _LAST_BRANCH, _STEM, _GAP = (mark.encode() for mark in ("├── ", "└── ", "│   ", "    "))
_REPEAT = b" (*)"
# Such a label would change the shape of the drawing, or the terminal that shows it.
_UNFIT = re.compile(rb"[\x00-\x1f\x7f]|^ | $| \(\*\)$|^\xe2\x94")


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    """A vertex has its heads below it where it first appears, and is marked (*) after that."""
    labels = as_text(graph.labels)

    def lines() -> Iterator[bytes]:
        for indent, vertex, mark in _rows(graph):
            if _UNFIT.search(label := labels.raw(vertex)):
                raise OutputError(f"an outline cannot hold the label {shown(label)}; write tsv")
            yield indent + label + mark + b"\n"

    text = lines()
    while block := b"".join(islice(text, LINES_PER_WRITE)):
        target.write(block)
    return []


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
