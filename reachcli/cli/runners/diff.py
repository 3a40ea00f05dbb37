"""`reach diff`: what was lost and then what was gained, streamed."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...algorithms.diff import Union, sides
from ...core.arrays import Ids
from ...core.run import Run
from ...graph.calls import running
from ...graph.graph import Graph
from ...graph.labels import Labels, TextLabels, as_text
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
    old: str,
    new: str,
    closure: bool,
    reverse: bool,
) -> bool:
    graphs, starts = _read(engine.run, inputs, old, new)
    labels, signs, changes = [graph.labels for graph in graphs], TextLabels.of(["-", "+"]), 0
    if any(isinstance(each, TextLabels) for each in labels):  # a column has one type
        labels = [as_text(each) for each in labels]
    names = ["source", "target"] if closure or starts is None else ["vertex"]
    kept = {k: v for graph in graphs if graph.columns for k, v in graph.columns.cells.items()}
    if kept and graphs[1].columns:
        names = [*graphs[1].columns.ends, *kept]

    def rows() -> Iterator[Sequence[Column]]:
        nonlocal changes
        with running(graphs[0], **engine.common) as run:
            for sign, side in enumerate(sides(run, graphs[0], graphs[1], starts, reverse)):
                for pairs in side.blocks(closure):
                    block, cells = _with_rows(run, graphs[sign], pairs, kept, reverse)
                    changes += len(block[0])
                    marks = Column(np.full(len(block[0]), sign, np.int32), signs)
                    yield [marks, *(Column(ids, labels[sign]) for ids in block), *cells]

    output.write(Table(["change", *names], rows()))
    return not changes


def _with_rows(
    run: Run, graph: Graph, arcs: Sequence[Ids], kept: Mapping[str, Labels], reverse: bool
) -> tuple[Sequence[Ids], list[Column]]:
    """Each arc once for each of its rows, and their cells. The other file may have more."""
    if not kept or not graph.columns:
        return arcs, []
    turn, own = -1 if reverse else 1, graph.columns.cells
    *ends, rows = graph.columns.rows_of(run, graph.forward, *arcs[::turn])
    absent = np.full_like(rows, -1)
    cells = [Column(rows, own[k]) if k in own else Column(absent, kept[k]) for k in kept]
    return ends[::turn], cells


def _read(run: Run, inputs: Inputs, old: str, new: str) -> tuple[list[Graph], list[Ids] | None]:
    """The graphs, and the sources' ids in each. Either may lack a label that is named."""
    graphs = [inputs.read(old), inputs.read(new)]
    if inputs.has_only:
        both = Union(run, *graphs)
        kept = zip(graphs, both.split(inputs.only(both.graph)), strict=True)
        graphs = [graph.subgraph(ids, threads=run.threads) for graph, ids in kept]
    inputs.begin(graphs[1])
    if not inputs.has_sources:
        return graphs, None
    both = Union(run, *graphs)
    return graphs, both.split(inputs.sources(both.graph))
