"""Keep the part of the graph that leads from sources to targets.

Examples:
  reach between deps.csv -s git -t zlib  # every way in which git needs zlib
  reach between deps.csv -s git -t zlib -o why.svg
  reach between imports.tsv --match 'core.*' --match-target 'ui.*'

Finds the vertices that a source reaches and that in turn reach a target. Prints each arc between
them once. Exits with 1 if there are no such vertices.
"""

from ...algorithms import derived
from ...algorithms.between import between
from ..command import command
from ..job import Job
from ..options import Sources, Targets


@command(writes="graph", keeps=True)
def run(job: Job, sources: Sources, targets: Targets) -> bool:
    sources.require()
    targets.require()
    graph = job.inputs.graph()
    starts, ends = job.inputs.sources(graph, sources), job.inputs.targets(graph, targets)
    way = between(graph, starts, ends, **job.common)
    part = derived.induced(job.run, graph, way)
    del graph
    job.output.write(part)
    if not len(way):
        job.report.note("no path leads from a source to a target")
    return len(way) > 0
