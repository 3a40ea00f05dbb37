"""A Mermaid flowchart, which GitHub and GitLab draw within Markdown. It is only written."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import RangeLabels
from ..files.target import Target
from ..notes import Note
from ..printing.columns import Column
from ..printing.markup import Markup
from ..printing.printer import MERMAID

MOST_DRAWN = 500  # Mermaid's default for maxEdges


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    """Nodes go by number, since a label such as `end` would be a keyword."""
    markup, numbers = Markup(run, target.write, "Mermaid"), RangeLabels(0, graph.n)
    nodes, texts = Column(labels=numbers), Column(labels=graph.labels)
    tails, heads = Column(labels=numbers, runs=graph.forward.offsets), Column(graph.forward.heads)
    target.write(b"flowchart LR\n")
    markup.print(b"  n", (nodes, MERMAID), b'["', (texts, MERMAID), b'"]\n')
    markup.print(b"  n", (tails, MERMAID), b" --> n", (heads, MERMAID), b"\n")
    if graph.m <= MOST_DRAWN:
        return []
    problem = f"Mermaid draws at most {MOST_DRAWN} arcs by default; for {graph.m:,}, use --to dot"
    return [Note("too-large", None, problem)]
