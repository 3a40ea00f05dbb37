"""A graph that is spread over a cluster, and how it is made from blocks of labelled arcs.

Every label has a home, picked by its hash, which gives it a name. Names run from 0 to n - 1, home
after home, so sorted names are also sorted by home. Arcs are kept apart from the vertices, in
slices picked by the hash of both ends. A vertex of any degree thus costs its home one row for each
slice, and repeated arcs meet.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...graph.labels import Label, encode
from ...support.arguments import whole_number
from ...support.errors import ArgumentError, LimitError, UnknownVertexError, no_such_vertex, spelled
from ..runtime import hashing
from ..runtime.layout import Layout
from ..runtime.rounds import Cluster, MessageSet, Round
from ..runtime.rows import Numbers, distinct, distinct_arcs
from ..runtime.steps import Received, StepContext
from .blocks import LabelKind, as_text, kind_of, numeric_order, text_buffers

# A task needs about 150 bytes for each arc of a piece, so this fits the usual 2 GB for a core.
PIECE_SIZE = 8_000_000
# Without a wish of the user, no task gets more than a fraction of even a small graph.
LEAST_PIECES = 16
# Cutting finer than this only adds rounds.
LEAST_PIECE_SIZE = 256
# A round has a message for each pair of pieces.
MOST_PIECES = 10_000
# A hub has this share of a piece's arcs. Fewer than so many in a slice are no evidence of one.
HUB_SHARE, LEAST_HUB = 1 / 4, 8


class UnknownSourceError(UnknownVertexError):
    def __init__(self, label: Label) -> None:
        super().__init__(label)
        self.label = label

    def __str__(self) -> str:
        return no_such_vertex(encode(self.label))


@dataclass(frozen=True)
class Sizing:
    """The user's wish for the number of pieces or for their size."""

    pieces: int | None = None
    piece_size: int | None = None

    def __post_init__(self) -> None:
        if self.pieces is not None and self.piece_size is not None:
            raise ArgumentError(
                f"{spelled('pieces')} and {spelled('piece_size')} are both given; give one"
            )
        if self.pieces is not None and whole_number("pieces", self.pieces, 1) > MOST_PIECES:
            raise ArgumentError(f"{spelled('pieces')} is {self.pieces}; give at most {MOST_PIECES}")
        if self.piece_size is not None:
            whole_number("piece_size", self.piece_size, 1)

    def count(self, arcs: int) -> int:
        if self.pieces is not None:
            return int(self.pieces)
        least = LEAST_PIECES if self.piece_size is None else 1
        count = max(least, -(-arcs // int(self.piece_size or PIECE_SIZE)))
        if count > MOST_PIECES:
            raise LimitError(
                f"{arcs:,} arcs would make {count:,} pieces, and the limit is {MOST_PIECES:,}; "
                f"raise {spelled('piece_size')}"
            )
        return count

    def size(self, arcs: int, pieces: int) -> int:
        return int(self.piece_size or max(LEAST_PIECE_SIZE, -(-arcs // pieces)))


@dataclass(frozen=True)
class DistributedGraph:
    cluster: Cluster
    layout: Layout
    kind: LabelKind
    vertices: MessageSet  # at the homes, by name: `label`, and `order`, which sorts in vertex order
    arcs: MessageSet  # in slices, without loops or repeats: `tail`, `head`
    loops: MessageSet  # in slices too
    sources: Numbers  # names, ascending
    hubs: Numbers  # the same, of the tails whose arcs would crowd one task
    raw: bool  # some label is not UTF-8
    header_words: frozenset[str]  # the words of a written header that are labels too

    @property
    def m(self) -> int:
        return self.arcs.rows + self.loops.rows


def assemble(
    cluster: Cluster,
    read: Round,
    sizing: Sizing,
    sources: Sequence[Label] = (),
    reverse: bool = False,
    without: Sequence[Label] = (),
) -> DistributedGraph:
    """Name the vertices of the blocks that a round has read, and slice their arcs: 4 rounds."""
    # Vertices without arcs need room too. An arc accounts for at most three of these rows.
    bulk = max(read["arcs"].rows, read["labels"].rows // 3)
    pieces = cluster.width = sizing.count(bulk)
    sizes = {block: size for told in read.told("sizes").values() for block, size in told.items()}
    firsts = dict(zip(sizes, np.cumsum([0, *sizes.values()]).tolist(), strict=False))
    kind = kind_of(read)
    asked = cluster.round(
        _ask_names, labels=read["labels"], firsts=firsts, pieces=pieces, kind=kind
    )
    wanted, unwanted = (_as_labels(x, kind is not LabelKind.INTEGERS) for x in (sources, without))
    named = cluster.round(
        _give_names, questions=asked["questions"], wanted=wanted, unwanted=unwanted, kind=kind
    )
    dropped = set().union(*named.told("dropped").values())
    if unknown := set(range(len(without))) - dropped:
        raise UnknownSourceError(without[min(unknown)])
    counts = named.told("count")
    starts = np.cumsum([0, *(counts.get(home, 0) for home in range(pieces))])
    layout = Layout(starts, sizing.size(read["arcs"].rows, pieces))
    found = np.full(len(sources), -1)
    for home, (which, indices) in named.told("found").items():
        found[which] = starts[home] + indices
    if (found < 0).any():
        raise UnknownSourceError(sources[int(found.argmin())])
    sliced = cluster.round(
        _slice,
        arcs=read["arcs"],
        asked=asked["asked"],
        answers=named["answers"],
        layout=layout,
        reverse=reverse,
    )
    tidy = cluster.round(_drop_repeats, arcs=sliced["arcs"], loops=sliced["loops"], layout=layout)
    names = layout.names(np.unique(found))
    raw, words = any(read.told("raw").values()), frozenset().union(*read.told("words").values())
    hubs = distinct(np.concatenate([names[:0], *tidy.told("hubs").values()]))
    parts = named["vertices"], tidy["arcs"], tidy["loops"]
    return DistributedGraph(cluster, layout, kind, *parts, names, hubs, raw, words)


def _as_labels(labels: Sequence[Label], text: bool) -> pa.Array:
    """Null stands for a label that no vertex can have."""
    if text:
        return pa.array(map(encode, labels), pa.large_binary())
    return pa.array(map(_as_integer, labels), pa.int64())


def _as_integer(label: Label) -> int | None:
    try:
        value = int(encode(label))
    except ValueError:
        return None
    return value if encode(value) == encode(label) and -(2**63) <= value < 2**63 else None


def _ask_names(
    context: StepContext, labels: Received, firsts: dict[int, int], pieces: int, kind: LabelKind
) -> None:
    label = labels.arrow("label")
    if kind is LabelKind.INTEGERS:
        hashes = hashing.of_numbers(labels["label"], context.run.seed)
    else:
        label = as_text(label)
        hashes = hashing.of_texts(*text_buffers(label), context.run.seed)
    columns = (
        {"order": firsts[context.piece] + np.arange(len(label))} if kind is LabelKind.TEXT else {}
    )
    homes = (hashes % pieces).astype(np.uint16)
    context.send("questions", homes, label=label, **columns)
    context.keep("asked", home=homes)


def _give_names(
    context: StepContext, questions: Received, wanted: pa.Array, unwanted: pa.Array, kind: LabelKind
) -> None:
    encoded = questions.arrow("label").dictionary_encode()
    labels, indices = encoded.dictionary, encoded.indices.to_numpy()
    if kind is LabelKind.TEXT:
        order = np.full(len(labels), np.iinfo(np.int64).max)
        np.minimum.at(order, indices, questions["order"])
    else:
        order = numeric_order(labels, kind)
    if len(unwanted):
        kept = ~pc.is_in(labels, unwanted).to_numpy(zero_copy_only=False)
        context.report(dropped=set(pc.indices_nonzero(pc.is_in(unwanted, labels)).to_pylist()))
        indices = np.where(kept, np.cumsum(kept, dtype=np.int32) - 1, -1)[indices]
        labels, order = labels.filter(kept), order[kept]
    context.keep("vertices", label=labels, order=order)
    context.send("answers", questions.senders, index=indices)
    found = pc.index_in(wanted, labels).fill_null(-1).to_numpy()
    which = np.flatnonzero(found >= 0)
    context.report(count=len(labels), found=(which, found[which]))


def _slice(
    context: StepContext,
    arcs: Received,
    asked: Received,
    answers: Received,
    layout: Layout,
    reverse: bool,
) -> None:
    names = layout.names(np.empty(len(asked), np.int64))
    names[np.argsort(asked["home"], kind="stable")] = np.where(
        answers["index"] < 0, -1, layout.starts[answers.senders] + answers["index"]
    )
    tails, heads = names[arcs["tail"]], names[arcs["head"]]
    if names.min() < 0:  # some vertex is left out
        kept = (tails >= 0) & (heads >= 0)
        tails, heads = tails[kept], heads[kept]
    if reverse:
        tails, heads = heads, tails
    loop = tails == heads
    layout.send_arcs(context, "loops", tails[loop], heads[loop])
    layout.send_arcs(context, "arcs", tails[~loop], heads[~loop])


def _drop_repeats(context: StepContext, arcs: Received, loops: Received, layout: Layout) -> None:
    loop = distinct(loops["tail"])
    context.keep("loops", tail=loop, head=loop)
    tails, heads = distinct_arcs(arcs["tail"], arcs["head"])
    context.keep("arcs", tail=tails, head=heads)
    # A slice is a random sample of the arcs. Its tails are sorted, so a hub recurs far on.
    run = max(LEAST_HUB, int(HUB_SHARE * layout.piece_size / layout.pieces))
    context.report(hubs=distinct(tails[run:][tails[run:] == tails[:-run]]))
