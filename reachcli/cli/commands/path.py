"""Find a shortest path from sources to targets, a longest, or all.

Examples:
  reach path deps.csv -s git -t zlib  # why git needs zlib
  reach path -q history.tsv -s main -t v1 >/dev/null && echo ancestor
  reach path deps.csv --sources 'roots()' -t zlib --each  # why each program needs it
  reach path roads.csv -s home -t work --weight km --arcs --keep km
  reach path build.tsv --longest --durations seconds.tsv  # the critical path

Prints the vertices of the shortest path from any source to any target, one per line. With --weight
or --durations, the shortest path is the one with the least total, and -v shows that total. Exits
with 1 if there is no path. --longest also exits with 1 if it meets a cycle, and names that cycle.

--all prints the paths as it finds them. It stops with an error after 1,000, unless you give
--limit.
"""

from typing import Any

from ...algorithms import derived
from ...algorithms.path import shortest_path
from ...core.arrays import Ids
from ...graph.calls import running
from ...graph.graph import Graph
from ...support import lazy_numpy as np
from ...support.errors import CycleError
from ...support.records import flag, whole
from ..answers import Answer, GroupBatch, Groups, input_arc_list, vertex_list
from ..command import command
from ..job import Job
from ..listings import write_listing
from ..options import Lengths, Sources, Targets

# What a message names of a cycle.
MOST_NAMED = 30


@command(
    writes="walks",
    graph_with="arcs",
    keeps=True,
    excludes=[("all", "longest", "each"), *(("all", k) for k in ("arcs", *Lengths.options))],
    needs=dict.fromkeys(["limit", "max_length", "count"], "all")
    | {"ignore_loops": "longest", "keep": "arcs"},
)
def run(
    job: Job,
    sources: Sources,
    targets: Targets,
    *,
    each: bool = flag("Print a shortest path from each source that has one, a line each."),
    arcs: bool = flag("Print the arcs of the path, as a graph."),
    all: bool = flag("List every path that repeats no vertex, a line each."),
    limit: int | None = whole("K", "With --all, stop after K paths. 0 means no limit."),
    max_length: int | None = whole("K", "With --all, list only paths of at most K arcs."),
    count: bool = flag("With --all, print only how many paths there are."),
    longest: bool = flag(
        "Find a longest path, also called the critical path. Sources and targets are then optional."
    ),
    ignore_loops: bool = flag(
        "With --longest, do not count an arc from a vertex to itself as a cycle."
    ),
    lengths: Lengths,
) -> bool:
    if not longest:
        sources.require()
        targets.require()
    graph, weights = job.inputs.weighted(lengths.weight)
    starts: Any = job.inputs.sources(graph, sources) if sources else None
    ends: Any = job.inputs.targets(graph, targets) if targets else None
    durations = job.inputs.durations(graph, lengths.durations)
    if all:
        from ...algorithms.simple_paths import listing  # it needs NumPy

        with listing(graph, limit, max_length, **job.common) as paths:
            write_listing(job, "path", paths.of_paths(starts, ends), graph.labels, count)
        return paths.found > 0 or _no_path(job, graph, starts, ends, max_length)
    if each:
        from ...algorithms.routes import Routes  # it needs NumPy

        with running(graph, **job.common) as search:
            routes = Routes(search, graph, ends, weights, durations)
            found = routes.served(starts)
            batches = (GroupBatch(*batch, graph.labels) for batch in routes.batches(found))
            lines = Groups(["path", "vertex"], batches)
            job.output.write(_graph_of(job, graph, *routes.arcs(found), found) if arcs else lines)
        return len(found) > 0 or _no_path(job, graph, starts, ends)
    keywords: dict[str, Any] = {"weights": weights, "durations": durations, **job.common}
    if not longest:
        found = shortest_path(graph, starts, ends, **keywords)
    else:
        from ...algorithms.longest_path import longest_path  # it loads much that the rest does not

        try:
            found = longest_path(graph, starts, ends, ignore_loops=ignore_loops, **keywords)
        except CycleError as error:
            return job.no_result(_name_cycle(graph, error.cycle))
    if arcs:
        job.output.write(_graph_of(job, graph, found[:-1], found[1:], found[:1]))
    else:
        job.output.write(vertex_list(found, graph.labels))
    return len(found) > 0 or _no_path(job, graph, starts, ends)


def _graph_of(job: Job, graph: Graph, tails: Ids, heads: Ids, starts: Ids) -> Answer:
    """The arcs in their order, unless a path without arcs makes a vertex stand alone."""
    alone = np.setdiff1d(starts, np.append(tails, heads))
    if not len(alone):
        return input_arc_list(job.run, graph, tails, heads)
    whole = derived.input_arcs(job.run, graph, tails, heads)
    return whole.subgraph(np.concatenate([alone, tails, heads]), threads=job.run.threads)


def _no_path(
    job: Job, graph: Graph, starts: Ids | None, ends: Ids | None, most: int | None = None
) -> bool:
    way = "".join(
        f" {word} '{graph.labels[int(ids[0])]}'" if len(ids) == 1 else f" {word} a {kind}"
        for word, kind, ids in (("from", "source", starts), ("to", "target", ends))
        if ids is not None
    )
    short = "" if most is None else f" within --max-length {most}"
    job.report.note(f"no path leads{way}{short}" if way else "the graph is empty")
    return False


def _name_cycle(graph: Graph, cycle: Ids) -> str:
    names = " -> ".join(map(str, graph.labels[cycle[:MOST_NAMED]]))
    if len(cycle) > MOST_NAMED:
        names += f" -> ... ({len(cycle) - 1:,} vertices)"
    hint = "add --ignore-loops" if len(cycle) == 2 else "pipe it through `reach scc --condense`"
    return f"the cycle {names} is on the way; take it out of the graph, or {hint}"
