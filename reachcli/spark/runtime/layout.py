"""Which piece is the home of each vertex, and which holds each arc."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Offsets
from .rows import Numbers, hash_arcs
from .steps import StepContext


@dataclass(frozen=True)
class Layout:
    """Where things belong. Home h has the names from `starts[h]` up to `starts[h + 1]`."""

    starts: Offsets
    piece_size: int

    @property
    def n(self) -> int:
        return int(self.starts[-1])

    @property
    def pieces(self) -> int:
        return len(self.starts) - 1

    @property
    def capacity(self) -> int:
        """The most arcs that one task is given to solve alone."""
        return 2 * self.piece_size

    def names(self, values: Numbers) -> Numbers:
        """These numbers in the narrowest type that holds every name."""
        return values.astype(np.int32 if self.n < 2**31 else np.int64, copy=False)

    def names_at(self, home: int) -> Numbers:
        return self.names(np.arange(self.starts[home], self.starts[home + 1]))

    def home_of(self, names: Numbers) -> Offsets:
        return np.searchsorted(self.starts, names, "right") - 1

    def tickets(self, hashes: Offsets, names: Numbers) -> Offsets:
        """Numbers that sort by hash and have the name in their low bits, so they never tie."""
        bits = self.n.bit_length()
        tickets: Offsets = hashes >> (bits + 1) << bits | names
        return tickets

    def ticket_holders(self, tickets: Offsets) -> Numbers:
        return self.names(tickets & ((1 << self.n.bit_length()) - 1))

    def send_home(
        self, context: StepContext, name: str, vertex: Numbers, **columns: Numbers
    ) -> None:
        context.send(name, self.home_of(vertex), vertex=vertex, **columns)

    def send_arcs(self, context: StepContext, name: str, tails: Numbers, heads: Numbers) -> None:
        """Send arcs to their slices."""
        slices = hash_arcs(tails, heads, context.run.seed) % self.pieces
        context.send(name, slices, tail=tails, head=heads)
