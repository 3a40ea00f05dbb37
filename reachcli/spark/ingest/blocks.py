"""Blocks of input, as a reading task makes them: distinct labels, and arcs between them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import Enum

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...core.arrays import Bytes, Ids, Offsets
from ...core.labels import texts
from ...graph.labels import IntegerLabels, Labels, TextLabels
from ...io.arrow.reading import add_columns
from ...io.collect import ArcBuffer
from ...support.errors import LimitError
from ..runtime.rounds import BLOCKS_PER_TASK, Round
from ..runtime.rows import distinct_arcs, numbered
from ..runtime.steps import StepContext

# The most rows of a table in one block. Each block writes a message to every piece.
BLOCK_ROWS = 1 << 19
# The writer of a CSV must know whether the words of its header are labels too.
HEADER = "source", "target"


class LabelKind(Enum):
    """What labels there are, which decides the vertex order."""

    INTEGERS = "int64"
    UNSIGNED = "text that spells integers from 0 up"
    SIGNED = "text that spells integers"
    TEXT = "any other text, in the order of first appearance"


class Blocks:
    """Takes the blocks that one task reads."""

    def __init__(self, context: StepContext) -> None:
        self.context = context
        self.sizes: dict[int, int] = {}
        self.kinds: set[LabelKind] = set()
        self.words: set[str] = set()
        self.negative = self.raw = False

    def add(self, names: Labels, tails: Ids, heads: Ids) -> None:
        if not len(names):
            return
        context, address = self.context, self.context.piece * BLOCKS_PER_TASK + len(self.sizes)
        labels = to_arrow(names)
        self.sizes[address] = len(labels)
        if labels.type == pa.int64():
            self.kinds.add(LabelKind.INTEGERS)
            self.negative |= pc.min(labels).as_py() < 0
        elif texts.all_integers(*text_buffers(labels)):
            self.kinds.add(LabelKind.UNSIGNED)
            self.negative |= pc.any(pc.starts_with(labels, "-")).as_py()
        else:
            self.kinds.add(LabelKind.TEXT)
            self.raw |= not _is_utf8(labels)
            self.words |= {word for word in HEADER if names.find(word) is not None}
        context.record.arcs_held = max(context.record.arcs_held, len(tails))
        tails, heads = distinct_arcs(tails, heads)
        context.send("labels", address, label=labels)
        context.send("arcs", address, tail=tails, head=heads)
        context.report(
            sizes=self.sizes,
            kinds=self.kinds,
            negative=self.negative,
            raw=self.raw,
            words=self.words,
        )

    def declare(self, values: Offsets, text: bool) -> None:
        """Vertices with these integer labels, whether or not they have arcs."""
        nothing = np.empty(0, np.int32)
        self.add(
            TextLabels(*texts.decimals(values)) if text else IntegerLabels(values), nothing, nothing
        )

    def add_table(
        self, batches: Iterable[pa.RecordBatch], rows: int, text: bool, name: str
    ) -> Iterator[None]:
        """Columns of tails and heads, in blocks of at most `rows`. Yields after each."""
        arcs = ArcBuffer(self.context.run, name)
        for batch in batches:
            for start in range(0, len(batch), rows):
                part = batch.slice(start, rows)
                if arcs.count + len(part) > rows:
                    self.add(arcs.number(text), *arcs.only_arcs())
                    arcs = ArcBuffer(self.context.run, name)
                    yield
                add_columns(arcs, *part.columns)
        self.add(arcs.number(text), *arcs.only_arcs())


def _is_utf8(labels: pa.Array) -> bool:
    try:
        labels.cast(pa.large_string())
    except pa.ArrowInvalid:
        return False
    return True


def kinds_of(read: Round) -> set[LabelKind]:
    return set().union(*read.told("kinds").values())


def kind_of(read: Round) -> LabelKind:
    kinds = kinds_of(read)
    if LabelKind.TEXT in kinds:
        return LabelKind.TEXT
    if LabelKind.UNSIGNED not in kinds:
        return LabelKind.INTEGERS
    return LabelKind.SIGNED if any(read.told("negative").values()) else LabelKind.UNSIGNED


def as_text(labels: pa.Array) -> pa.Array:
    if pa.types.is_integer(labels.type):
        labels = labels.cast(pa.large_string())
    return labels.cast(pa.large_binary())


def numeric_order(labels: pa.Array, kind: LabelKind) -> Offsets:
    """Numbers that sort as these integer labels do."""
    if kind is not LabelKind.INTEGERS:
        try:
            labels = labels.cast(pa.large_string()).cast(
                pa.int64() if kind is LabelKind.SIGNED else pa.uint64()
            )
        except pa.ArrowInvalid:
            raise LimitError(
                "all labels are integers, and Spark orders those only within 64 bits; "
                "put a letter before each, or use the local engine"
            ) from None
    values: Offsets = labels.to_numpy()
    return values.view(np.int64) ^ np.iinfo(np.int64).min if kind is LabelKind.UNSIGNED else values


def text_buffers(labels: pa.Array) -> tuple[Bytes, Offsets]:
    """(text, offsets) of a large_binary array, without a copy."""
    _, offsets, text = labels.buffers()
    return np.frombuffer(text or b"", np.uint8), np.frombuffer(
        offsets, np.int64, len(labels) + 1, 8 * labels.offset
    )


def to_arrow(labels: Labels) -> pa.Array:
    if not isinstance(labels, TextLabels):
        return pa.array(labels[:], pa.int64())
    buffers = [None, pa.py_buffer(labels.offsets), pa.py_buffer(labels.text)]
    return pa.Array.from_buffers(pa.large_binary(), len(labels), buffers)


def from_arrow(cells: pa.Array) -> tuple[Labels, Ids]:
    """Labels and ids for the writer, with -1 for an empty cell."""
    if cells.type != pa.int64():
        ids = np.where(cells.is_null(), -1, np.arange(len(cells))).astype(np.int32)
        return TextLabels(*text_buffers(cells)), ids
    values, ids = numbered(cells.fill_null(0).to_numpy())
    return IntegerLabels(values), np.where(cells.is_null(), -1, ids)
