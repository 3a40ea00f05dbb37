"""A drawing as SVG."""

from collections.abc import Mapping
from typing import Any

from ...core.run import Run
from ...graph.graph import Graph
from ..drawing.marks import Marks
from ..drawing.pictures import picture
from ..files.target import Target
from ..notes import Note


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    target.write(picture(run, graph, "svg", extra.get("marks", Marks())))
    return []
