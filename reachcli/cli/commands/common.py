"""List the vertices that every source reaches.

Examples:
  reach common deps.csv -s curl -s git  # what both need
  reach common deps.csv -s zlib -s tls --reverse  # what needs both
  reach common history.tsv -s 3f2a91c -s b07d5e4 --nearest  # git merge-base --all

Prints one vertex per line, in vertex order. Each source counts as reaching itself. Exits with 1 if
no vertex is reached by all.
"""

from ...algorithms.common import common
from ...support.records import flag
from ..answers import number, vertex_list
from ..command import command
from ..job import Job
from ..options import Sources


@command(writes="table")
def run(
    job: Job,
    sources: Sources,
    reverse: bool = flag("Follow arcs backward, to list what reaches every source."),
    nearest: bool = flag(
        "Leave out a vertex if it is reached by another one of the result, unless the two "
        "reach each other. In a history, this leaves the merge bases."
    ),
    count: bool = flag("Print only how many there are."),
) -> bool:
    sources.require()
    graph = job.inputs.graph()
    found = starts = job.inputs.sources(graph, sources)
    if len(starts):  # all may have been skipped as unknown
        found = common(graph, starts, reverse=reverse, nearest=nearest, **job.common)
    shown = job.inputs.shown(found)
    job.output.write(number(len(shown)) if count else vertex_list(shown, graph.labels))
    if not len(found):
        job.report.note(f"no vertex {'reaches' if reverse else 'is reached by'} every source")
    return len(found) > 0
