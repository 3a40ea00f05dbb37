"""Show what changed from one graph to another.

Examples:
  reach diff old.csv new.csv  # the arcs lost and gained
  reach diff old.csv new.csv -s shop  # what shop no longer needs, and now needs
  reach diff old.csv new.csv --closure  # the paths lost and gained

Prints `- tail head` for each arc that was lost, in the vertex order of OLD. It then prints `+ tail
head` for each arc that was gained, in the vertex order of NEW. Vertices are matched by their
labels, and the input options apply to both files. Exits with 1 if there is any difference.

If you give sources, it compares what they reach instead, and prints `- vertex` and `+ vertex`.
With --closure too, it compares the pairs that start at a source. A source may be missing from one
of the two graphs.
"""

from collections.abc import Container, Iterator, Mapping, Sequence

import numpy as np

from ...algorithms.diff import Union, sides
from ...core.arrays import Ids
from ...core.run import Run
from ...graph.calls import running
from ...graph.graph import Graph
from ...graph.labels import Labels, TextLabels, as_text
from ...io.printing.columns import Column
from ...select.names import Names, SharedNames
from ...support.records import flag, input_file
from ..answers import Rows
from ..command import command
from ..inputs import Inputs
from ..job import Job
from ..options import Sources


@command(
    writes="table",
    usage="OLD NEW",
    keeps=True,
    shows=False,
    excludes=[("keep", name) for name in ("closure", *Sources.options)],
)
def run(
    job: Job,
    sources: Sources,
    old: str = input_file(),
    new: str = input_file(),
    closure: bool = flag("Compare which pairs have a path, instead of the arcs."),
    reverse: bool = flag("Reverse the arcs of both graphs."),
) -> bool:
    graphs, starts = _read(job.run, job.inputs, old, new, sources)
    labels, signs, changes = [graph.labels for graph in graphs], TextLabels.of(["-", "+"]), 0
    if any(isinstance(each, TextLabels) for each in labels):  # a column has one type
        labels = [as_text(each) for each in labels]
    names = ["source", "target"] if closure or starts is None else ["vertex"]
    kept = {k: v.values for g in graphs if g.arc_table for k, v in g.arc_table.columns.items()}
    if kept and graphs[1].arc_table:
        names = list(graphs[1].arc_table.ends)
    names = [*(_unused(name, kept) for name in names), *kept]

    def rows() -> Iterator[Sequence[Column]]:
        nonlocal changes
        with running(graphs[0], **job.common) as run:
            for sign, side in enumerate(sides(run, graphs[0], graphs[1], starts, reverse)):
                for pairs in side.blocks(closure):
                    block, cells = _with_rows(run, graphs[sign], pairs, kept, reverse)
                    changes += len(block[0])
                    marks = Column(np.full(len(block[0]), sign, np.int32), signs)
                    yield [marks, *(Column(ids, labels[sign]) for ids in block), *cells]

    job.output.write(Rows([_unused("change", names), *names], rows()))
    return not changes


def _unused(name: str, taken: Container[str]) -> str:
    """A column of the input keeps its name, so one of ours gives way."""
    return _unused(name + "_", taken) if name in taken else name


def _with_rows(
    run: Run, graph: Graph, arcs: Sequence[Ids], kept: Mapping[str, Labels], reverse: bool
) -> tuple[Sequence[Ids], list[Column]]:
    """Repeat each arc once for each of its rows, and return the arcs and their `kept` columns.

    A column that only the other graph has is left empty.
    """
    if not kept or not graph.arc_table:
        return arcs, []
    step, own = -1 if reverse else 1, graph.arc_table.columns
    *ends, rows = graph.arc_table.rows_of(run, graph.forward, *arcs[::step])
    absent = np.full_like(rows, -1)
    cells = [
        Column(own[k].at(rows), own[k].values) if k in own else Column(absent, kept[k])
        for k in kept
    ]
    return ends[::step], cells


def _read(
    run: Run, inputs: Inputs, old: str, new: str, sources: Sources
) -> tuple[list[Graph], list[Ids] | None]:
    """The graphs, and the sources' ids in each. Either may lack a label that is named."""
    graphs = [inputs.read(old), inputs.read(new)]
    if inputs.choosing.cuts:
        graphs = [inputs.chooser.cut(each.graph, each) for each in _names(run, inputs, graphs)]
    if inputs.choosing.groups:
        graphs = [inputs.chooser.grouped(graph, inputs.reading.keep) for graph in graphs]
    inputs.begin(graphs[1])
    if not sources:
        return graphs, None
    names = _names(run, inputs, graphs)
    return graphs, [inputs.chooser.chosen(each, sources).ids() for each in names]


def _names(run: Run, inputs: Inputs, graphs: list[Graph]) -> list[Names]:
    both = Union(run, *graphs)
    for graph in graphs:
        for name, labels in graph.origin.namesakes.items():
            both.graph.origin.namesakes.setdefault(name, []).extend(labels)
    union = inputs.names(both.graph)
    return [
        SharedNames(graphs[0], union, lambda ids: both.split(ids)[0]),
        SharedNames(graphs[1], union, lambda ids: both.split(ids)[1]),
    ]
