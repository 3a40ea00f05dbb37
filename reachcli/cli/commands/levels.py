"""Put the vertices in levels, each of which can run in parallel.

Examples:
  reach levels deps.csv --reverse --groups  # a build plan, a step per line
  reach levels history.tsv --count  # how deep it is
  reach levels tasks.csv --durations seconds.tsv  # when each can start
  reach levels tasks.csv --durations seconds.tsv --slack  # and how long it can wait

Prints `vertex level`, sorted by level and then in vertex order. The level of a vertex is the
number of arcs on the longest path that leads to it. Each strong component counts as one vertex.

With --weight or --durations, the level is the earliest time at which the vertex can start. A
component then takes as long as all its members together, and the arcs inside it take no time.
"""

from ...algorithms.levels import levels
from ...algorithms.levels import slack as slack_of
from ...core import csr, vectors
from ...io.printing.columns import Column, number_labels
from ...support import lazy_numpy as np
from ...support.records import flag
from ..answers import GroupBatch, Groups, Rows, number
from ..command import command
from ..job import Job
from ..options import Lengths


@command(writes="table", excludes=[("groups", "count", "slack")])
def run(
    job: Job,
    *,
    groups: bool = flag("Print the vertices of each level on one line."),
    reverse: bool = flag("Put heads first, so that dependencies come before their users."),
    count: bool = flag("Print only how many levels there are."),
    slack: bool = flag("Add how much later each vertex may start without delaying the end."),
    lengths: Lengths,
) -> None:
    graph, weights = job.inputs.weighted(lengths.weight)
    durations = job.inputs.durations(graph, lengths.durations)
    labels, starts = graph.labels, None
    ranks = levels(graph, reverse=reverse, weights=weights, durations=durations, **job.common)
    spare = slack_of(graph, weights=weights, durations=durations, **job.common) if slack else None
    del graph
    if lengths:
        starts, ranks = np.unique(ranks, return_inverse=True)
        ranks = ranks.astype(np.int32)
    total = vectors.extremes(ranks)[1] + 1
    if count:
        job.output.write(number(total))
        return
    rows = csr.group(job.run, ranks, None, total)
    if groups and job.output.format == "tsv":
        batch = GroupBatch(rows.heads, rows.offsets, labels)
        job.output.write(Groups(["level", "vertex"], [batch]))
    else:
        names = None if starts is None else number_labels(starts)
        columns = [Column(rows.heads, labels), Column(labels=names, runs=rows.offsets)]
        if spare is not None:
            values, codes = np.unique(spare[rows.heads], return_inverse=True)
            columns.append(Column(codes, number_labels(values)))
        job.output.write(Rows(["vertex", "level", "slack"][: len(columns)], [columns]))
