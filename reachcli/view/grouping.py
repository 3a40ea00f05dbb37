"""Find a way to merge a large set of vertices into a few groups that mean something.

The candidates are the leading parts of the labels, as in `django.db` or `python3`, and the
attributes. Each is tried on a sample, and scored by how much its largest groups tell apart.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Ids
from ..graph.graph import Graph
from ..graph.labels import TextLabels
from ..select.parser import quoted

SEPARATORS = "./:-_"
MOST_PARTS = 8  # of a label, in the name of a group
SAMPLE = 4000
# With more groups than this, the arcs between them are a thicket. Then the largest are shown.
MOST_GROUPS, LARGEST_GROUPS = 24, 16
# Groups must hold this share of the vertices, and no one of them more than that share.
LEAST_SHARE, MOST_SHARE = 0.2, 0.9
# Names and values that a test such as [section=web] can hold as they are.
_PLAIN = re.compile(r"\w[\w.+/-]*")


class Grouping(NamedTuple):
    """A way to group the vertices.

    It goes by the attribute `column`, or else by what `pattern` captures before a `separator`.
    """

    names: list[str]  # of the groups to show
    is_whole: bool  # they seem to hold all the vertices
    column: str | None = None
    pattern: str | None = None
    separator: str = ""

    def one(self, name: str, is_label: bool) -> str:
        """An expression for one group, as a person would write it. `is_label` says whether a
        vertex has the group's name."""
        if self.column or not _PLAIN.fullmatch(name) or quoted(name) != name:
            return self.members([name])
        return f"{name} or " * is_label + f"{name}{self.separator}*"

    def members(self, names: Sequence[str]) -> str:
        """An expression for the vertices of these groups."""
        if self.column:
            return f"[{self.column}={','.join(names)}]"
        choices = "|".join(map(_escaped, names))
        choices = f"({choices})" if len(names) > 1 else choices
        pattern = f"^{choices}([{self.separator}]|$)"
        return 'regex("{}")'.format(re.sub(r'(["\\])', r"\\\1", pattern))


def best_grouping(graph: Graph, ids: Ids) -> Grouping | None:
    sample = ids if len(ids) <= SAMPLE else np.random.default_rng(0).choice(ids, SAMPLE, False)
    best, highest = None, 0.0
    for grouping, names in _candidates(graph, sample):
        sizes = Counter(filter(None, names)).most_common()
        is_whole = len(sizes) <= MOST_GROUPS and all(names)
        sizes = sizes if is_whole else [each for each in sizes[:LARGEST_GROUPS] if each[1] > 2]
        shares = [size / len(sample) for _, size in sizes]
        if len(shares) < 2 or sum(shares) < LEAST_SHARE or shares[0] > MOST_SHARE:
            continue
        # The entropy of the groups, with a price on what they leave out.
        score = -sum(share * math.log(share) for share in shares) * sum(shares) ** 2
        if score > highest:
            names = [name for name, _ in sizes]
            best, highest = grouping._replace(names=names, is_whole=is_whole), score
    return best


def _candidates(graph: Graph, sample: Ids) -> Iterator[tuple[Grouping, list[str]]]:
    """Each way to group, and the group that it gives each vertex, where "" is none."""
    if table := graph.vertex_table and graph.vertex_table.taken(sample):
        for column in filter(_PLAIN.fullmatch, table.columns):
            codes, values = table.column(column)
            if values.type == "text":
                cells = [values[code] if code >= 0 else "" for code in codes.tolist()]
                plain = [cell if _PLAIN.fullmatch(cell) else "" for cell in cells]
                yield Grouping([], False, column), plain
    if not isinstance(graph.labels, TextLabels):
        return
    labels = graph.labels[sample].tolist()
    for mark in SEPARATORS:
        deepest = max(label.count(mark) for label in labels)
        for parts in range(1, min(deepest, MOST_PARTS) + 1):
            more = f"(?:[{mark}][^{mark}]*){{0,{parts - 1}}}" * (parts > 1)
            grouping = Grouping([], False, None, f"^([^{mark}]*{more})", mark)
            names = [mark.join(label.split(mark, parts)[:parts]) for label in labels]
            yield grouping, names


def _escaped(name: str) -> str:
    r"""Brackets, unlike backslashes, need no escapes of their own in an expression.

    >>> print(_escaped("django.db"), _escaped("g++-12"))
    django[.]db g[+][+]-12
    """
    return re.sub(r"[.+*?$(){}|]", r"[\g<0>]", re.sub(r"[\\^\[\]]", r"\\\g<0>", name))
