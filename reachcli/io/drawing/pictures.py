"""A graph as SVG, PNG or PDF, within limits of size and time."""

from __future__ import annotations

import re

from ...core import csr
from ...core.run import Run
from ...graph.graph import Graph
from ...support.errors import LimitError, spelled
from ..notes import counted
from .dot_source import DotSource
from .graphviz import Graphviz
from .marks import Marks

# Nobody can read more, and the time of a layout grows faster than its size.
MOST_VERTICES, MOST_ARCS = 1000, 3000
MOST_SECONDS = 120

# A larger drawing is scaled down to `size`, in inches. That keeps a bitmap within 8,064 pixels a
# side, and a page within what PDF allows.
_SETTINGS = {"svg": {}, "png": {"dpi": "144", "size": "56,56"}, "pdf": {"size": "199,199"}}


def picture(run: Run, graph: Graph, format: str, marks: Marks) -> bytes:
    if not (graph.arc_table and graph.arc_table.columns):  # then nothing tells repeats apart
        graph = graph.but(forward=csr.distinct(run, graph.forward), arc_table=None)
    if graph.n > MOST_VERTICES or graph.m > MOST_ARCS:
        raise too_large(graph.n, graph.m)
    with Graphviz() as graphviz:
        source = DotSource(run, graph, marks).for_picture(True, **_SETTINGS[format])
        drawn = graphviz.render(source, format, MOST_SECONDS, _advice())
    return _undated(drawn) if format == "pdf" else drawn


def too_large(vertices: int | None, arcs: int) -> LimitError:
    """Make the error for a graph too large to draw.

    `vertices` is None if counting stopped early.
    """
    size = f"more than {arcs:,} arcs"
    if vertices is not None:
        size = f"{counted(vertices, 'vertex', 'vertices')} and {counted(arcs, 'arc')}"
    return LimitError(
        f"a picture holds at most {MOST_VERTICES:,} vertices and {MOST_ARCS:,} arcs, and this one "
        f"would have {size}; {_advice()}"
    )


def _advice() -> str:
    return (
        f"merge vertices with {spelled('group')}, drop implied arcs with `reach reduce`, "
        f"or draw a part with {spelled('within')}"
    )


def _undated(pdf: bytes) -> bytes:
    """The same graph gives the same bytes. Blanks keep the offsets in the file's index right."""
    return re.sub(rb"/CreationDate \(D:[^()]*\)", lambda found: b" " * len(found[0]), pdf)
