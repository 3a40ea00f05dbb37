"""The transitive reduction: of the condensation first, and then as arcs of the input."""

from __future__ import annotations

from functools import partial

import numpy as np

from ..core import csr
from ..core.arrays import Bytes, Flags, Ids
from ..core.csr import Csr
from ..core.pairs import dag as passes
from ..core.pairs import detours, reduction
from ..core.pairs.reduction import IMPLIED
from ..core.run import Run
from ..core.search.bfs import Bfs
from ..graph.calls import running
from ..graph.graph import Graph
from ..graph.results import Arcs
from ..support.stats import Stats
from .condensation import Condensation
from .pairs import hubs
from .pairs.layers import Layers
from .pairs.sweeps import Blocks

# A method gives way to the next if its sample promises this much work for each vertex and arc.
# Numbering by level and transposing take about as long as the first of these.
PLAIN_WORK = 4
# Labels with one entry per vertex cost about 12. They soon pay where paths are long, and seldom
# in a DAG with few levels.
DEEP_WORK, SHALLOW_WORK, DEEP_LEVELS = 16, 256, 256
# The more work is promised, the more entries they get.
WORK_PER_ENTRY, MOST_ENTRIES = 64, 8


def transitive_reduction(
    graph: Graph, *, threads: int | None = None, seed: int = 0, stats: Stats | None = None
) -> Arcs:
    """(tails, heads): the arcs that no longer path implies, in the order of `graph.arcs()`.

    With cycles, these are one input arc for each arc of the reduced condensation, and at most
    2(k - 1) input arcs inside a component of k vertices. There are no loops and no repeats.

    >>> [part.tolist() for part in transitive_reduction(Graph.from_arrays([0, 0, 1], [1, 2, 2]))]
    [[0, 1], [1, 2]]
    """
    with running(graph, threads, seed, stats) as run:
        kept = _needed_arcs(run, Condensation.of(run, graph))
        return Arcs(csr.tails(run, graph.forward)[kept], graph.forward.heads[kept])


def _needed_arcs(run: Run, parts: Condensation) -> Flags:
    """A flag for each arc that the reduction keeps."""
    arcs, component, members = parts.arcs, parts.component, parts.members()
    reduced = _reduced(run, parts.quotient())
    forests = _forests(run, arcs, component, members)
    return reduction.input_arcs(run, arcs, component, members, reduced, *forests)


def _reduced(run: Run, dag: Csr) -> Csr:
    run.method = "sweeps"
    levels = passes.levels(run, dag)  # they outlast the dropping of implied arcs
    sweeps = _Sweeps(run, dag, reduction.judge_by_levels(run, dag, levels))
    if sweeps.work_left() <= PLAIN_WORK:
        return sweeps.finish()
    del sweeps
    layers = Layers(run, dag, levels[1::2])
    levels = levels.view(np.int64)[layers.order].view(np.int32)
    reduced = _reduced_by_level(run, layers.dag, layers.ends, levels)
    return passes.renumbered(run, reduced, layers.names, layers.order)


def _reduced_by_level(run: Run, dag: Csr, level_ends: Ids, levels: Ids) -> Csr:
    run.method = "sweeps+search"
    transposed = csr.transpose(run, dag)
    sweeps = _Sweeps(
        run, dag, reduction.judge_by_levels(run, dag, levels), level_ends, dag, transposed
    )
    work = sweeps.work_left()
    if work <= (DEEP_WORK if levels.max(initial=0) >= DEEP_LEVELS else SHALLOW_WORK):
        return sweeps.finish()
    del sweeps
    run.method = "sweeps+labels"
    dag = csr.transpose(run, transposed)  # now its rows ascend
    verdicts = reduction.judge_by_levels(run, dag, levels)
    pack, is_hub = next(hubs.label(run, dag, [min(1 + int(work / WORK_PER_ENTRY), MOST_ENTRIES)]))
    reduction.judge_by_labels(run, dag, pack(), is_hub, verdicts)
    rest = hubs.between(run, dag, is_hub)
    return _Sweeps(run, dag, verdicts, level_ends, rest, csr.transpose(run, rest)).finish()


class _Sweeps:
    """Sweeps for the doubtful arcs of a DAG. See `detours.judge` for the arguments."""

    def __init__(
        self,
        run: Run,
        dag: Csr,
        verdicts: Bytes,
        level_ends: Ids | None = None,
        onward: Csr | None = None,
        backward: Csr | None = None,
    ) -> None:
        tails = reduction.doubtful_tails(dag, verdicts)
        self.dag, self.verdicts, self.blocks = dag, verdicts, Blocks(run, dag, len(tails))
        arcs = dag, onward or dag, backward
        self.judge = partial(
            detours.judge, run, self.blocks.sweeps, *arcs, level_ends, tails, verdicts
        )

    def work_left(self) -> float:
        return self.blocks.sample(self.judge)

    def finish(self) -> Csr:
        """The DAG without its implied arcs."""
        self.judge(self.blocks.take())
        if IMPLIED not in self.verdicts:
            return self.dag
        return passes.only_arcs(self.dag, self.verdicts != IMPLIED)


def _forests(run: Run, arcs: Csr, component: Ids, members: Csr) -> list[Ids]:
    """The parents in trees out of and into each component's first member, within the component."""
    forests = [np.full(arcs.n, -1, np.int32) for _ in range(2)]
    roots = members.heads[members.offsets[:-1][np.diff(members.offsets) > 1]]
    if roots.size:
        tail_parts = csr.gather(run, component, csr.tails(run, arcs))
        inner = passes.only_arcs(arcs, tail_parts == csr.gather(run, component, arcs.heads))
        for parents, graph in zip(forests, (inner, csr.transpose(run, inner)), strict=True):
            found = Bfs(run, graph, roots, parents=True).advance()
            csr.scatter(run, parents, found.order, found.parents)
    return forests
