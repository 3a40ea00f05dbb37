"""`reach levels`: the vertices by level or by earliest start, or the number of levels."""

from ...algorithms.levels import levels
from ...core import csr, vectors
from ...io.printing.columns import Column, number_labels
from ...support import lazy_numpy as np
from ..answers import GroupBatch, Groups, Table, number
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
    groups: bool,
    reverse: bool,
    count: bool,
    durations: str | None,
) -> None:
    graph = inputs.graph()
    labels, starts, weights = graph.labels, None, inputs.weights(graph)
    ranks = levels(
        graph, reverse=reverse, weights=weights, durations=inputs.durations(graph), **engine.common
    )
    del graph
    if weights is not None or durations is not None:
        starts, ranks = np.unique(ranks, return_inverse=True)
        ranks = ranks.astype(np.int32)
    total = vectors.extremes(ranks)[1] + 1
    if count:
        output.write(number(total))
        return
    rows = csr.group(engine.run, ranks, None, total)
    if groups and output.format == "tsv":
        output.write(Groups(["level", "vertex"], [GroupBatch(rows.heads, rows.offsets, labels)]))
    else:
        names = None if starts is None else number_labels(starts)
        columns = Column(rows.heads, labels), Column(labels=names, runs=rows.offsets)
        output.write(Table(["vertex", "level"], [columns]))
