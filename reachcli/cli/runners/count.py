"""`reach count`: how many others each vertex reaches."""

from typing import Any

import numpy as np

from ...algorithms.count import reach_counts
from ...core.arrays import Ids
from ...io.printing.columns import Column
from ..answers import Table
from ..engines.local import LocalEngine
from ..inputs import Inputs
from ..output import Output
from ..report import Report


def run(
    engine: LocalEngine,
    inputs: Inputs,
    output: Output,
    report: Report,
    *,
    top: int | None,
    **choices: Any,
) -> None:
    graph = inputs.graph()
    counts, shown = reach_counts(graph, **choices, **engine.common), None
    if top is not None:
        shown = _largest(counts, top)
        counts = counts[shown]
    output.write(Table(["vertex", "count"], [[Column(shown, graph.labels), Column(counts)]]))


def _largest(counts: Ids, most: int) -> Ids:
    """The places of the largest counts, ties in order."""
    keys = np.arange(len(counts)) - (counts.astype(np.int64) << 32)
    if most < len(keys):
        keys = np.partition(keys, most)[:most]
    return np.sort(keys).astype(np.int32)
