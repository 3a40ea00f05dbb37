"""A cluster inside this process: the engine's own steps and messages, without Spark or Java."""

import sys
from collections import defaultdict

import numpy as np

from reachcli.cli import main
from reachcli.cli.spark import launch
from reachcli.cli.spark.commands import Session
from reachcli.graph.labels import IntegerLabels
from reachcli.spark.algorithms.results import NOBODY
from reachcli.spark.ingest.blocks import Blocks
from reachcli.spark.ingest.graph import Sizing, assemble
from reachcli.spark.runtime.rounds import Cluster
from reachcli.spark.runtime.steps import REPORT


class StandIn(Cluster):
    def _start(self, task, source):
        return self._run(task, {piece: [] for piece in range(source)})

    def _exchange(self, task, inputs, tasks):
        inboxes = defaultdict(list)
        for name, sent in inputs:
            for message in sent.store[sent.name]:
                if sent.pieces is None or message.piece in sent.pieces:
                    inboxes[0 if sent.together else message.piece].append(
                        message._replace(name=name)
                    )
        # A shuffle delivers in any order.
        return self._run(task, {piece: messages[::-1] for piece, messages in inboxes.items()})

    def _run(self, task, inboxes):
        store = defaultdict(list)
        for piece, messages in inboxes.items():
            for message in task.run(piece, piece, messages):
                store[message.name].append(message)
        return store, store[REPORT]

    def _messages(self, sent):
        return iter(sorted(sent.store[sent.name]))


def _read(context, n, tails, heads, blocks):
    labels = np.arange(context.piece, n, blocks)
    tails, heads = tails[context.piece :: blocks], heads[context.piece :: blocks]
    labels, places = np.unique(np.r_[tails, heads, labels], return_inverse=True)
    places = places.astype(np.int32)[: 2 * len(tails)].reshape(2, -1)
    Blocks(context).add(IntegerLabels(labels), *places)


def distributed(graph, sources=(), reverse=False, seed=0, blocks=3, **sizing):
    """A local graph on a new stand-in, with its ids for labels."""
    cluster = StandIn(seed=seed)
    tails, heads = graph.arcs()
    read = cluster.first_round(_read, blocks, n=graph.n, tails=tails, heads=heads, blocks=blocks)
    return assemble(cluster, read.checked(), Sizing(**sizing), sources, reverse)


def columns_of(result):
    """The finished columns of a result, as arrays."""
    batches = list(result.graph.cluster.fetch(result.finished()))
    names = [*result.ends, *result.numbers]
    return [
        np.concatenate([np.empty(0, int), *(b[name].fill_null(NOBODY) for b in batches)])
        for name in names
    ]


if __name__ == "__main__":  # `reach`, with the stand-in for Spark
    launch.require_packages = lambda: None
    Session._connect = lambda session: StandIn(seed=session._job.running.seed)
    sys.exit(main())
