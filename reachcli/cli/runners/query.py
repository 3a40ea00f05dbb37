"""`reach query`: an answer for each pair, as the pairs come in."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...algorithms.pairs.streaming_index import streaming_index
from ...io.lists import read_pairs
from ...io.notes import counted
from ...io.printing.columns import Column
from ..answers import Table
from ..engines.local import LocalEngine
from ..inputs import Inputs
from ..output import Output
from ..report import Report


def run(
    engine: LocalEngine, inputs: Inputs, output: Output, report: Report, *, pairs: str, unknown: str
) -> None:
    graph = inputs.graph()

    def answered() -> Iterator[Sequence[Column]]:
        report.enter("read")
        skipped = 0
        for batch in read_pairs(pairs, graph, unknown="error" if unknown == "error" else "0"):
            report.enter("compute")
            known = slice(None) if batch.echo is None else (batch.tails | batch.heads) >= 0
            answers = np.zeros(len(batch.tails), np.int32)
            answers[known] = reaches(batch.tails[known], batch.heads[known])
            labels, tails, heads = batch.echo or (graph.labels, batch.tails, batch.heads)
            shown = known if unknown == "skip" else slice(None)
            skipped += len(answers) - len(answers[shown])
            yield Column(tails[shown], labels), Column(heads[shown], labels), Column(answers[shown])
            report.enter("read")
        if skipped:
            report.note(f"skipped {counted(skipped, 'pair')} with an unknown label")

    with streaming_index(graph, **engine.common) as reaches:
        output.write(Table(["source", "target", "reaches"], answered()))
