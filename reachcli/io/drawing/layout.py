"""Hints for Graphviz's layout, which by its defaults spreads many real graphs too thinly."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

# Past this many arcs, Graphviz is told to settle for a rougher layout, which is far quicker.
MOST_POLISHED = 400
ROUGH = {"nslimit": "0.2", "nslimit1": "2", "mclimit": "0.1", "splines": "line"}
# Between groups, this many arcs for each vertex decide the layers.
BACKBONE = 1.5
# A strong component of up to this many vertices is left to Graphviz.
SMALL_TANGLE = 6

Arcs = Sequence[tuple[int, int]]


def settings(
    arcs: Arcs, deciding: Arcs, component: Sequence[int], letters: float
) -> dict[str, str]:
    """Attributes of the graph. `component` is for the arcs that are `deciding` the layers, and
    `letters` is the length of an average label."""
    widest_fan = max(Counter(end for arc in arcs for end in arc).values(), default=0)
    depth, width = _extent(deciding, component)
    return {
        "rankdir": _direction(depth, width, letters),
        "nodesep": "0.18" if len(arcs) <= 2 * len(component) else "0.1",
        # Arrows that meet at one vertex need room to fan out. All sizes are in inches.
        "ranksep": f"{max(0.45, min(0.05 * widest_fan, 4.5 / depth, 1.1)):.2f}",
        "newrank": "true",  # the older ranking fails on some graphs with boxes
    }


def backbone(arcs: Arcs, counts: Sequence[int], vertices: int) -> set[int]:
    """The arcs that should decide the layers of a merged graph: the heaviest, and the heaviest at
    each vertex, unless they close a cycle. If all had a say, a dense graph would get a layer for
    each vertex, and a rare arc could turn a common one backward.

    >>> backbone([(0, 1), (1, 0), (1, 2)], [2, 9, 1], 3)
    {1, 2}
    """
    chosen: set[int] = set()
    touched: set[int] = set()
    reached = [1 << vertex for vertex in range(vertices)]  # as bit sets
    for arc in sorted(range(len(arcs)), key=lambda arc: -counts[arc]):
        tail, head = arcs[arc]
        is_wanted = len(chosen) < BACKBONE * vertices or not {tail, head} <= touched
        if is_wanted and not reached[head] >> tail & 1:
            chosen.add(arc)
            touched |= {tail, head}
            reached = [bits | reached[head] if bits >> tail & 1 else bits for bits in reached]
    return chosen


def untangled(arcs: Arcs, component: Sequence[int]) -> set[int]:
    """The arcs that should decide the layers of another graph. Graphviz would lay a large tangle
    out along a deep path. These follow a breadth-first search through it, which is shallow.

    >>> sorted(untangled([(v, (v + 1) % 8) for v in range(8)] + [(0, 4)], [0] * 8))
    [0, 1, 2, 4, 5, 6, 8]
    """
    sizes, surplus = Counter(component), [0] * len(component)
    heads: dict[int, list[int]] = defaultdict(list)
    for tail, head in arcs:
        if component[tail] == component[head] and sizes[component[tail]] > SMALL_TANGLE:
            heads[tail].append(head)
            surplus[tail] += 1
            surplus[head] -= 1
    level: dict[int, int] = {}
    for start in sorted(heads, key=lambda vertex: -surplus[vertex]):
        queue = [] if start in level else [start]
        level.setdefault(start, 0)
        for tail in queue:
            for head in heads[tail]:
                if head not in level:
                    level[head] = level[tail] + 1
                    queue.append(head)
    return {
        arc
        for arc, (tail, head) in enumerate(arcs)
        if tail not in level or component[tail] != component[head] or level[tail] < level[head]
    }


def _extent(arcs: Arcs, component: Sequence[int]) -> tuple[int, int]:
    """A guess at (the number of layers, the vertices in the fullest)."""
    sizes = Counter(component)
    # A tangle is taken to spread over a square. No arc leads to a lower component.
    spans = {part: math.isqrt(size - 1) + 1 for part, size in sizes.items()}
    level = dict.fromkeys(sizes, 0)
    for tail, head in sorted((component[tail], component[head]) for tail, head in arcs):
        if tail != head:
            level[head] = max(level[head], level[tail] + spans[tail])
    widths: Counter[int] = Counter()
    for part, size in sizes.items():
        widths[level[part]] += size // spans[part]
    depth = max((level[part] + spans[part] for part in sizes), default=1)
    return depth, max(widths.values(), default=1)


def _direction(depth: int, width: int, letters: float) -> str:
    """Left to right, which suits lines of text, unless top to bottom fits a screen far better."""
    box = 30 + 6.5 * letters  # in points, as are the gaps and heights below
    across = max(depth * (box + 35) / 1.5, width * 36)
    down = max(width * (box + 14) / 1.5, depth * 58)
    return "LR" if across <= max(1.4 * down, 600) else "TB"
