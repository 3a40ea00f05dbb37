"""Find a shortest path between two vertices, a longest, or all.

Examples:
  reach path deps.csv -s git -t zlib  # why git needs zlib
  reach path -q history.tsv -s main -t v1 >/dev/null && echo ancestor
  reach path deps.csv -s git -t zlib --all  # every reason
  reach path build.tsv --longest --durations seconds.tsv  # the critical path

Prints one vertex per line. Exits with 1 if there is no path, or if --longest meets a cycle on
the way, which it names. `-v` shows the length of a longest path. --all prints paths as it
finds them, and more than 1,000 are an error unless --limit is given.
"""

from ...algorithms.path import shortest_path
from ...core.arrays import Ids
from ...graph.graph import Graph
from ...support.errors import CycleError
from ...support.records import flag, option, whole
from ..answers import vertex_list
from ..command import command
from ..job import Job
from ..listings import write_listing
from ..options import Lengths, one_vertex

# What a message names of a cycle.
MOST_NAMED = 30


@command(
    writes="walks",
    excludes=[("all", "longest")],
    needs=dict.fromkeys(["limit", "max_length", "count"], "all")
    | dict.fromkeys(["ignore_loops", "weight", "durations"], "longest"),
)
def run(
    job: Job,
    *,
    source: str | None = option("V", "Where the path starts.", short="-s"),
    target: str | None = option("V", "Where it ends.", short="-t"),
    all: bool = flag("List every simple path, a line each."),
    limit: int | None = whole("K", "With --all: stop at K; 0 for all."),
    max_length: int | None = whole("K", "With --all: at most K arcs each."),
    count: bool = flag("With --all: print only how many there are."),
    longest: bool = flag("Find a longest path, the critical one. -s and -t are optional."),
    ignore_loops: bool = flag("With --longest: a loop is no cycle."),
    lengths: Lengths,
) -> bool:
    if longest:
        return _longest(job, source, target, lengths, ignore_loops)
    ends = one_vertex("source", source), one_vertex("target", target)
    graph = job.inputs.graph()
    start, end = (job.inputs.vertex(graph, label) for label in ends)
    if all:
        from ...algorithms.simple_paths import listing  # it needs NumPy

        with listing(graph, limit, max_length, **job.common) as paths:
            write_listing(job, "path", paths.of_paths(start, end), graph.labels, count)
        return paths.found > 0 or _no_path(job, source, target, max_length)
    found = shortest_path(graph, start, end, **job.common)
    job.output.write(vertex_list(found, graph.labels))
    return len(found) > 0 or _no_path(job, source, target)


def _longest(
    job: Job, source: str | None, target: str | None, lengths: Lengths, ignore_loops: bool
) -> bool:
    from ...algorithms.longest_path import longest_path  # it needs NumPy

    graph, weights = job.inputs.weighted(lengths.weight)
    start, end = (None if v is None else job.inputs.vertex(graph, v) for v in (source, target))
    durations = job.inputs.durations(graph, lengths.durations)
    try:
        found = longest_path(
            graph,
            start,
            end,
            weights=weights,
            durations=durations,
            ignore_loops=ignore_loops,
            **job.common,
        )
    except CycleError as error:
        return job.no_result(_name_cycle(graph, error.cycle))
    job.output.write(vertex_list(found, graph.labels))
    return len(found) > 0 or _no_path(job, source, target)


def _no_path(job: Job, source: str | None, target: str | None, most: int | None = None) -> bool:
    ends = {"from": source, "to": target}
    way = "".join(f" {word} '{label}'" for word, label in ends.items() if label is not None)
    short = "" if most is None else f" within --max-length {most}"
    job.report.note(f"no path leads{way}{short}" if way else "the graph is empty")
    return False


def _name_cycle(graph: Graph, cycle: Ids) -> str:
    names = " -> ".join(map(str, graph.labels[cycle[:MOST_NAMED]]))
    if len(cycle) > MOST_NAMED:
        names += f" -> ... ({len(cycle) - 1:,} vertices)"
    hint = "add --ignore-loops" if len(cycle) == 2 else "pipe it through `reach scc --condense`"
    return f"the cycle {names} is on the way; take it out of the graph, or {hint}"
