"""Put the cycles of a backtracking search in the order of their lengths.

The search finds cycles in no useful order, but it can be bounded by length. So it runs again and
again with a rising bound, and each pass collects and sorts the cycles that are longer than the last
bound. The bound rises in larger steps while few cycles turn up, and in smaller ones if they get too
many to hold. Cycles of just one length need no sorting, and go out as they are found.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ..graph.results import VertexLists

# It takes a bound on the arcs and a limit on the cycles, 0 for none, and yields them in batches.
Search = Callable[[int, int], Iterator[VertexLists]]

# Most graphs have so few cycles that one pass without a bound finds them all.
FEW_CYCLES = 1024
# A pass holds at most this many vertices, or eight times those of the earlier passes ...
LEAST_HELD = 1 << 18
# ... and never more than these, which take 1 GB while they are sorted.
MOST_HELD = 1 << 25


def shortest_first(search: Search, most_arcs: int) -> Iterator[VertexLists]:
    done, step = 0, 1  # all cycles of up to `done` arcs are out
    cycles = vertices = 0
    hopeful = True  # that all the rest is few
    while done < most_arcs:
        room = min(max(LEAST_HELD, 8 * vertices, 2 * most_arcs), MOST_HELD)
        if hopeful:
            rest = _sorted(search(most_arcs, cycles + FEW_CYCLES + 1), done, room, FEW_CYCLES)
            if rest is not None:
                yield rest
                return
        bound, before = min(done + step, most_arcs), cycles
        if bound == done + 1:
            batches = (_longer(batch, done) for batch in search(bound, 0))
        elif (held := _sorted(search(bound, 0), done, room, room)) is not None:
            batches = (batch for batch in [held])
        else:
            step, hopeful = (bound - done) // 2, False
            continue
        for batch in batches:
            cycles, vertices = cycles + len(batch.offsets) - 1, vertices + len(batch.vertices)
            yield batch
        # A pass finds the shorter cycles again, which costs little if their number keeps doubling.
        step = max(step // 2, 1) if cycles > 2 * before else 2 * step
        done, hopeful = bound, cycles == before > 0


def _sorted(
    batches: Iterator[VertexLists], done: int, most_vertices: int, most_cycles: int
) -> VertexLists | None:
    """The cycles of more than `done` arcs by length, or None if they are too many."""
    parts, lengths = [], []
    for batch in batches:
        vertices, offsets = _longer(batch, done)
        parts.append(vertices)
        lengths.append(np.diff(offsets))
        most_vertices, most_cycles = most_vertices - len(vertices), most_cycles - len(lengths[-1])
        if most_vertices < 0 or most_cycles < 0:
            return None
    sizes = np.concatenate(lengths)
    order = np.argsort(sizes, kind="stable")
    offsets = np.append(0, np.cumsum(sizes[order]))
    shifts = (np.cumsum(sizes) - sizes)[order] - offsets[:-1]
    indices = np.repeat(shifts, sizes[order]) + np.arange(offsets[-1])
    return VertexLists(np.concatenate(parts)[indices], offsets)


def _longer(batch: VertexLists, arcs: int) -> VertexLists:
    sizes = np.diff(batch.offsets)
    stays = sizes > arcs + 1
    vertices = np.asarray(batch.vertices)[np.repeat(stays, sizes)]
    return VertexLists(vertices, np.append(0, np.cumsum(sizes[stays])))
