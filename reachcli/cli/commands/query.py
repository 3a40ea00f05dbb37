"""Tell for each pair of vertices whether the first reaches the second.

Examples:
  echo 'git zlib' | reach query deps.csv  # does git need zlib?
  reach query history.reach --pairs pairs.tsv -o answers.tsv

Prints `tail head 1` if there is a path and `tail head 0` if not, in the order of the pairs. A
vertex reaches itself. The answers go out as soon as no more pairs are waiting, so another program
can ask through a pipe.

If you ask about one graph often, store its index with `reach convert --index`.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ...algorithms.pairs.streaming_index import streaming_index
from ...core.arrays import Flags, Ids
from ...io.lists import read_pairs
from ...io.notes import counted
from ...io.printing.columns import Column
from ...support.records import input_file, option
from ..answers import Rows
from ..command import command
from ..job import Job


@command(writes="table", shows=False)
def run(
    job: Job,
    pairs: str = input_file(
        "The pairs, as `tail head` on each line. Default: standard input.", default="-"
    ),
    unknown: str = option(
        "",
        "What to do with a pair that has an unknown label: stop, answer 0, or leave the pair "
        "out. Default: error.",
        choices=("error", "0", "skip"),
        default="error",
    ),
) -> None:
    graph, report = job.inputs.graph(), job.report
    names = job.inputs.names(graph)
    listed = names.with_shared_names()
    is_shared = names.are_shared(listed) if graph.origin.namesakes else None

    def reaches(tails: Ids, heads: Ids) -> Flags:
        """A name that several vertices share stands for any of them."""
        if is_shared is None:
            return index(tails, heads)
        answers, bare = np.zeros(len(tails), np.bool_), is_shared[tails] | is_shared[heads]
        answers[~bare] = index(tails[~bare], heads[~bare])
        for row in np.flatnonzero(bare):
            ends = [names.labelled([listed.labels[int(end[row])]]) for end in (tails, heads)]
            answers[row] = index(*map(np.ravel, np.meshgrid(*ends))).any()
        return answers

    def answered() -> Iterator[Sequence[Column]]:
        report.enter("read")
        skipped = 0
        for batch in read_pairs(pairs, listed, unknown="error" if unknown == "error" else "0"):
            report.enter("compute")
            known = slice(None) if batch.echo is None else (batch.tails | batch.heads) >= 0
            answers = np.zeros(len(batch.tails), np.int32)
            answers[known] = reaches(batch.tails[known], batch.heads[known])
            labels, tails, heads = batch.echo or (listed.labels, batch.tails, batch.heads)
            shown = known if unknown == "skip" else slice(None)
            skipped += len(answers) - len(answers[shown])
            yield Column(tails[shown], labels), Column(heads[shown], labels), Column(answers[shown])
            report.enter("read")
        if skipped:
            report.note(f"skipped {counted(skipped, 'pair')} with an unknown label")

    with streaming_index(graph, **job.common) as index, names.explaining():
        job.output.write(Rows(["source", "target", "reaches"], answered()))
