"""The results that have several parts and that several functions share. They unpack as tuples."""

from typing import NamedTuple

from ..core.arrays import Ids, Offsets


class Arcs(NamedTuple):
    """Arc i leads from `tails[i]` to `heads[i]`."""

    tails: Ids
    heads: Ids


class VertexLists(NamedTuple):
    """Lists of different lengths. List i is `vertices[offsets[i]:offsets[i + 1]]`."""

    vertices: Ids
    offsets: Offsets
