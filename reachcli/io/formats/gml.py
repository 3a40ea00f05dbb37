"""GML, the Graph Modelling Language. A graph is undirected unless it says `directed 1`."""

from __future__ import annotations

import re

from ...core.run import Run
from ...graph.graph import Graph
from ..documents import gml_parser
from ..documents.reading import Reading
from ..options import Options
from ..tables.sample import Opening, Sample

_START = (
    rb'(?i)(?:(?:creator|version)\s+(?:"[^"]*"|\S+)\s+|#[^\r\n]*\s+)*+graph\s*\[(?:\s|\]|\w+\s)'
)


def recognise(opening: Opening) -> bool:
    return bool(re.match(_START, opening.data))


def read(run: Run, sample: Sample, options: Options) -> Graph:
    reading = Reading(run, sample, options, "gml").parsed(gml_parser.parse)
    reading.note_undeclared("nodes")
    return reading.graph()
