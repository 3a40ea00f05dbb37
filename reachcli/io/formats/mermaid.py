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

# Mermaid's defaults for maxEdges and maxTextSize.
MOST_DRAWN, MOST_TEXT = 500, 50_000


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    """Nodes go by number, since a label such as `end` would be a keyword."""
    size = 0

    def put(text: bytes | memoryview) -> None:
        nonlocal size
        size += len(text)
        target.write(text)

    markup, numbers = Markup(run, put, "Mermaid"), RangeLabels(0, graph.n)
    nodes, texts = Column(labels=numbers), Column(labels=graph.labels)
    tails, heads = Column(labels=numbers, runs=graph.forward.offsets), Column(graph.forward.heads)
    put(b"flowchart LR\n")
    markup.print(b"  n", (nodes, MERMAID), b'["', (texts, MERMAID), b'"]\n')
    markup.print(b"  n", (tails, MERMAID), b" --> n", (heads, MERMAID), b"\n")
    if graph.m <= MOST_DRAWN and size <= MOST_TEXT:
        return []
    problem = (
        f"by default Mermaid draws at most {MOST_DRAWN} arcs and {MOST_TEXT:,} characters, and "
        f"this has {graph.m:,} and {size:,}; write DOT instead"
    )
    return [Note("too-large", None, problem)]
