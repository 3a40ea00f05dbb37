"""What is left of a DAG once pivot chains have taken the pairs that they can serve.

The stops of all chains are ranked along each side. A pair u -> v is *covered* if the first stop
that u reaches is no later than the last one that reaches v; then the two ranks sum to less than
the number of ranks. Every piece of an uncovered pair's path is uncovered, so covered arcs can go.
So can each vertex that lies on no long uncovered path. Those paths are bounded by a window: to be
uncovered, u must miss the last stop before v, and that limits how deep u can lie behind v.

Work O(n + m) for each `shrink`. The threads share the sweeps in topological order by side and by
weak component, and all other passes by vertex. A side takes 30 bytes per vertex and 4 per arc.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport INT32_MAX, UINT16_MAX, int64_t, uint8_t, uint16_t, uint32_t

from ..buffers import array_of, empty, zeros
from ..csr import add_up, gather, group, inverse
from ..search.union_find import weak_components

from ..base cimport address, bytes_of, fetch_min32, ids_of, offsets_of, share, vertex_t
from ..csr cimport Csr, degree
from ..run cimport Run

cdef enum:
    # Ids between two arrays. A sweep stalls if its arrays all start at the same offset in a page.
    STAGGER = 112


# The extremes among some terminals, of both sides' lengths. The most is counted down from
# INT32_MAX, so that a minimum updates both.
cdef struct Window:
    uint32_t least_behind, most_ahead


cdef struct Traits:
    uint8_t* begins
    uint8_t* ends
    uint8_t* passing
    uint16_t* remoteness


cdef Traits _traits(arrays) except *:
    return Traits(
        bytes_of(arrays[0]), bytes_of(arrays[1]), bytes_of(arrays[2]),
        <uint16_t*>address(arrays[3], sizeof(uint16_t)),
    )


cdef class Residue:
    """At first it is the whole DAG, with these two sides. It takes over their `terminals`.

    `passing` flags the vertices where a chain need not stop. No pair that is still uncovered is
    more than `longest` hops apart. On a path, a vertex is worth 1, and `junction` for each further
    way through it. `names` has the DAG's id of each vertex, or is None while they are the same.

    With `by_component`, `components` has the weak component of each vertex. If there are threads to
    spare, each component then gets consecutive ids, and no arc crosses the `borders`. So the ids
    depend on the threads, and no choice may depend on more than their order within a component.
    """

    def __init__(self, Run run, graphs, terminals, passing, int64_t junction, bint by_component):
        cdef int64_t n = len(passing)
        self.run, self.longest, self.junction = run, INT32_MAX, junction
        self.scratch = empty(6 * ((n | 1023) + 1 + STAGGER), "int32").reshape(2, 3, -1)
        self.graphs, self.terminals, self.passing = list(graphs), list(terminals), passing
        self.remoteness_array = zeros(n, "uint16")
        self._prepare(by_component)

    def _prepare(self, bint by_component):
        """Find the components and the longest paths of new graphs."""
        cdef int64_t n = len(self.passing)
        self.borders = np.array([0, n])
        self.components = weak_components(self.run, self.graphs[0]) if by_component else None
        if by_component and self.run.team(n) > 2 and self.components.any():
            self._group_components()
        self.remoteness = <uint16_t*>address(self.remoteness_array, sizeof(uint16_t))
        cdef Csr graph
        cdef int s, task, count = len(self.borders) - 1
        for s, graph in enumerate(self.graphs):
            # Two fields share an array if the first is dead by the time that the second is set.
            length, first, second = self.scratch[s]
            self.sides[s] = Side(
                n=n, offsets=graph.arcs.offsets, rows=graph.arcs.heads,
                terminal=bytes_of(self.terminals[s]), length=ids_of(length), worth=ids_of(first),
                rank=ids_of(first), steps=ids_of(second), bound=ids_of(second),
            )
        found = np.empty(2 * count, np.int64)
        cdef int64_t* longest = offsets_of(found)
        cdef const int64_t* border = offsets_of(self.borders)
        cdef int _team = min(self.run.team(n), 2 * count)
        for task in prange(2 * count, nogil=True, num_threads=_team, schedule="dynamic"):
            longest[task] = _measure_paths(self.sides, stretch(border, count, task), self.junction)
        self.longest = min(self.longest, found[:count].max())
        self.run.work += 2 * graph.m
        self.run.poll()

    def _group_components(self):
        cdef int64_t n = len(self.passing), parts = self.run.team(n)
        cdef Csr members = group(self.run, self.components, None, int(self.components.max()) + 1)
        if 2 * np.diff(members.offsets).max() > n:  # that one component would keep the rest waiting
            return
        self.borders = np.unique(
            members.offsets[np.searchsorted(members.offsets, np.arange(parts + 1) * n // parts)]
        )
        new_ids = inverse(self.run, members.heads)
        self.graphs = [_renumbered(self.run, self.graphs[s], new_ids, s) for s in range(2)]
        self.components = gather(self.run, self.components, members.heads)
        self._take_vertices(members.heads)

    def _take_vertices(self, chosen):
        """Keep what is known of these vertices, which become 0, 1, 2, ..."""
        cdef int64_t size = len(chosen), n = len(self.passing), v
        cdef const vertex_t* old = ids_of(chosen)
        before = [*self.terminals, self.passing, self.remoteness_array]
        after = [empty(size, kind) for kind in ("uint8", "uint8", "bool", "uint16")]
        cdef Traits source = _traits(before), target = _traits(after)
        cdef int _team = self.run.team(size)
        for v in prange(size, nogil=True, num_threads=_team, schedule="static"):
            target.begins[v], target.passing[v] = source.begins[old[v]], source.passing[old[v]]
            target.ends[mirror(v, size)] = source.ends[mirror(old[v], n)]
            target.remoteness[v] = source.remoteness[old[v]]
        self.terminals, self.passing, self.remoteness_array = after[:2], after[2], after[3]
        self.names = chosen if self.names is None else gather(self.run, self.names, chosen)

    @property
    def size(self):
        """Vertices plus arcs."""
        return self.sides[0].n and self.graphs[0].n + self.graphs[0].m

    def side(self, int s):
        """(the graph, its terminals, its lengths), until the next `shrink`."""
        return self.graphs[s], self.terminals[s], self.scratch[s, 0, :self.sides[s].n]

    def clear(self):
        """All pairs are covered."""
        self.sides[0].n = self.sides[1].n = self.longest = 0

    def separate(self, int64_t depth, int64_t hops):
        """`shrink`, where the covered pairs are those that lead from above `depth` to it or below.

        That is what a chain of one stop would cover, if just the vertices above led to it.
        """
        cdef int64_t v, n = self.sides[0].n
        cdef bint below
        cdef int _team = self.run.team(n)
        for v in prange(n, nogil=True, num_threads=_team, schedule="static"):
            below = self.sides[0].length[v] >= depth
            self.sides[0].rank[v], self.sides[1].rank[mirror(v, n)] = 2 - below, 1 + below
            self.sides[0].steps[v] = self.sides[1].steps[v] = 0
        self.shrink(array_of([-1, 0, -1], "int32"), hops, False)

    def shrink(self, stops, int64_t hops, bint by_component=True):
        """Keep what uncovered paths of more than `hops` arcs need.

        Each vertex must have its ranks among the `stops`.
        """
        cdef int64_t ranks = len(stops), n = self.sides[0].n
        cdef int task, count = len(self.borders) - 1
        windows, found = self._windows(stops), np.empty(2 * count, np.int64)
        cdef const Window* window = <Window*>address(windows, sizeof(Window))
        cdef int64_t* longest = offsets_of(found)
        cdef const int64_t* border = offsets_of(self.borders)
        cdef int _team = min(self.run.team(n), 2 * count)
        for task in prange(2 * count, nogil=True, num_threads=_team, schedule="dynamic"):
            longest[task] = _bound_paths(self.sides, stretch(border, count, task), ranks, window)
        self.longest = min(self.longest, found[:count].max(), found[count:].max())
        self.run.work += 2 * self.graphs[0].m
        self.run.poll()
        if self.longest <= hops:
            self.sides[0].n = self.sides[1].n = 0
            return
        kept = self._choose(hops)
        self.graphs = [self._compacted(kept, ranks, s) for s in range(2)]
        self._take_vertices(kept)
        self._prepare(by_component)

    def _windows(self, stops):
        """For each side, window r spans the terminals whose first stop ahead is r or a later one of
        its chain. It also notes each vertex's `remoteness`."""
        cdef int64_t ranks = len(stops), n = self.sides[0].n, i
        cdef const vertex_t* stop = ids_of(stops)
        windows = empty(2 * ranks, "uint64")
        cdef Window* window = <Window*>address(windows, sizeof(Window))
        cdef int s, part, parts = self.run.team(n), _pair = min(2, self.run.team(ranks))
        for i in prange(2 * ranks, nogil=True, num_threads=parts, schedule="static"):
            window[i] = Window(INT32_MAX, <uint32_t>INT32_MAX + 1)
        for part in prange(parts, nogil=True, num_threads=parts):
            _fill_windows(
                self.sides[0], self.sides[1], share(n, part, parts), share(n, part + 1, parts),
                window, window + ranks, self.remoteness,
            )
        for s in prange(2, nogil=True, num_threads=_pair):
            _widen_along_chains(window + s * ranks, s, stop, ranks)
        return windows

    def _choose(self, int64_t hops):
        """The ids that stay. Each side's `bound` becomes its new ids, with -1 for the others."""
        cdef int64_t n = self.sides[0].n
        cdef int parts = self.run.team(n), part
        starts = zeros(parts + 1, "int64")
        cdef int64_t* start = offsets_of(starts)
        for part in prange(parts, nogil=True, num_threads=parts):
            start[part + 1] = _mark(
                self.sides[0], self.sides[1], hops, share(n, part, parts), share(n, part + 1, parts)
            )
        add_up(self.run, starts)
        kept = empty(start[parts], "int32")
        cdef vertex_t* ids = ids_of(kept)
        for part in prange(parts, nogil=True, num_threads=parts):
            _number(
                self.sides[0], self.sides[1], share(n, part, parts), share(n, part + 1, parts),
                start[part], start[parts], ids,
            )
        return kept

    def _compacted(self, kept, int64_t ranks, int s):
        """A side with just the kept vertices and their uncovered arcs."""
        cdef int64_t size = len(kept), n = self.sides[0].n, v, old
        cdef const vertex_t* ids = ids_of(kept)
        cdef Side side = self.sides[s], other = self.sides[1 - s]
        cdef int _team = self.run.team(n)
        offsets = zeros(size + 1, "int64")
        cdef int64_t* offset = offsets_of(offsets)
        for v in prange(size, nogil=True, num_threads=_team, schedule="static"):
            old = on_side(ids[on_side(v, size, s)], n, s)
            offset[v + 1] = _count_row(&side, &other, ranks, old)
        add_up(self.run, offsets)
        rows = empty(offset[size], "int32")
        cdef vertex_t* row = ids_of(rows)
        for v in prange(size, nogil=True, num_threads=_team, schedule="static"):
            old = on_side(ids[on_side(v, size, s)], n, s)
            _copy_row(&side, &other, ranks, old, row + offset[v], row + offset[v + 1])
        return Csr(offsets, rows)


cdef Csr _renumbered(Run run, Csr graph, new_ids, int s):
    """Side s, once each vertex has its new id. Those are given for side 0."""
    cdef int64_t n = graph.n, v, arc, shift
    cdef const vertex_t* new = ids_of(new_ids)
    offsets, rows = zeros(n + 1, "int64"), empty(graph.m, "int32")
    cdef int64_t* offset = offsets_of(offsets)
    cdef vertex_t* row = ids_of(rows)
    cdef int _team = run.team(n + graph.m)
    for v in prange(n, nogil=True, num_threads=_team, schedule="static"):
        offset[on_side(new[on_side(v, n, s)], n, s) + 1] = degree(graph.arcs, v)
    add_up(run, offsets)
    for v in prange(n, nogil=True, num_threads=_team, schedule="static"):
        shift = offset[on_side(new[on_side(v, n, s)], n, s)] - graph.arcs.offsets[v]
        for arc in range(graph.arcs.offsets[v], graph.arcs.offsets[v + 1]):
            row[arc + shift] = on_side(new[on_side(graph.arcs.heads[arc], n, s)], n, s)
    return Csr(offsets, rows)


cdef int64_t _measure_paths(const Side* sides, Stretch part, int64_t junction) noexcept nogil:
    """Set each `length` and `worth`, and return the longest."""
    cdef Side side = sides[part.s], other = sides[1 - part.s]
    cdef int64_t v, arc, w, ways, most = max(1, INT32_MAX // 2 // (side.n + 1))  # so sums fit
    cdef vertex_t length, worth, longest = 0
    for v in range(part.first, part.last):
        length, worth, w = -1, 0, mirror(v, side.n)
        for arc in range(side.offsets[v], side.offsets[v + 1]):
            length = max(length, side.length[side.rows[arc]])
            worth = max(worth, side.worth[side.rows[arc]])
        length += (length >= 0) | (side.terminal[v] > 0)
        ways = max(1, side.offsets[v + 1] - side.offsets[v])
        ways *= max(1, other.offsets[w + 1] - other.offsets[w])
        side.length[v] = length
        side.worth[v] = (worth + min(1 + junction * (ways - 1), most)) | (length >> 31)
        longest = max(longest, length)
    return longest


cdef inline int64_t _rank_ahead(Side other, int64_t v) noexcept nogil:
    return other.rank[mirror(v, other.n)]


cdef inline void _widen(Window* window, vertex_t behind, vertex_t ahead) noexcept nogil:
    fetch_min32(&window.least_behind, behind)
    fetch_min32(&window.most_ahead, <uint32_t>INT32_MAX - ahead)


cdef void _fill_windows(
    Side side, Side other, int64_t first, int64_t last, Window* ours, Window* theirs,
    uint16_t* remoteness,
) noexcept nogil:
    """Each side takes these ids in its own order, in which the lengths mostly rise. So few of the
    minima have anything to write."""
    cdef int64_t v, w
    for v in range(first, last):
        w = mirror(v, side.n)
        remoteness[v] = min(max(side.steps[v], other.steps[w]), UINT16_MAX)
        if side.terminal[v]:
            _widen(ours + other.rank[w], side.length[v], other.length[w])
        if other.terminal[v]:
            _widen(theirs + side.rank[w], other.length[v], side.length[w])


cdef void _widen_along_chains(
    Window* windows, int s, const vertex_t* stops, int64_t ranks
) noexcept nogil:
    cdef int64_t r
    cdef Window later = windows[ranks - 1]
    for r in range(ranks - 2, -1, -1):
        if stops[on_side(r, ranks, s)] >= 0:
            windows[r].least_behind = min(windows[r].least_behind, later.least_behind)
            windows[r].most_ahead = min(windows[r].most_ahead, later.most_ahead)
        later = windows[r]


cdef int64_t _bound_paths(
    const Side* sides, Stretch part, int64_t ranks, const Window* windows
) noexcept nogil:
    """Set each `bound`, and return the greatest."""
    cdef Side side = sides[part.s], other = sides[1 - part.s]
    cdef int64_t v, arc, uncovered
    cdef vertex_t bound, ahead, covered, longest = 0
    cdef Window window
    for v in range(part.first, part.last):
        uncovered = ranks - side.rank[v]  # the least rank ahead that is not covered
        ahead, bound = other.length[mirror(v, side.n)], -1
        if min(side.length[v], ahead) >= 0 and _rank_ahead(other, v) >= uncovered:
            for arc in range(side.offsets[v], side.offsets[v + 1]):
                covered = _rank_ahead(other, side.rows[arc]) < uncovered
                bound = max(bound, side.bound[side.rows[arc]] | -covered)
            bound += (bound >= 0) | (side.terminal[v] > 0)
            window = windows[part.s * ranks + uncovered]
            bound = min(bound, side.length[v] - <vertex_t>window.least_behind)
            bound = max(-1, min(bound, <vertex_t>(INT32_MAX - window.most_ahead) - ahead))
        side.bound[v] = bound
        longest = max(longest, bound)
    return longest


cdef int64_t _mark(Side side, Side other, int64_t hops, int64_t first, int64_t last) noexcept nogil:
    """Count the vertices that stay, and set their `bound` on side 0 to 0 and the others' to -1."""
    cdef int64_t v, behind, ahead, size = 0
    cdef bint stays
    for v in range(first, last):
        behind, ahead = side.bound[v], other.bound[mirror(v, side.n)]
        stays = ((behind | ahead) >= 0) & (behind + ahead > hops)
        tighten(side.terminal + v, ahead, hops)
        tighten(other.terminal + mirror(v, side.n), behind, hops)
        side.bound[v] = stays - 1
        size += stays
    return size


cdef void _number(
    Side side, Side other, int64_t first, int64_t last, int64_t new, int64_t size, vertex_t* kept
) noexcept nogil:
    cdef int64_t v
    for v in range(first, last):
        other.bound[mirror(v, side.n)] = mirror(new, size) | side.bound[v]
        if side.bound[v] == 0:
            side.bound[v], kept[new] = new, v
            new += 1


cdef inline bint _stays(
    const Side* side, const Side* other, int64_t uncovered, vertex_t w
) noexcept nogil:
    return (side.bound[w] >= 0) & (other.rank[mirror(w, side.n)] >= uncovered)


cdef inline int64_t _count_row(
    const Side* side, const Side* other, int64_t ranks, int64_t v
) noexcept nogil:
    """How many arcs of v are uncovered, and lead to a vertex that stays."""
    cdef int64_t arc, count = 0
    for arc in range(side.offsets[v], side.offsets[v + 1]):
        count += _stays(side, other, ranks - side.rank[v], side.rows[arc])
    return count


cdef inline void _copy_row(
    const Side* side, const Side* other, int64_t ranks, int64_t v, vertex_t* row,
    const vertex_t* end,
) noexcept nogil:
    cdef const vertex_t* old = side.rows + side.offsets[v]
    while row < end:  # without a branch on whether an arc stays, which is unpredictable
        row[0] = side.bound[old[0]]
        row += _stays(side, other, ranks - side.rank[v], old[0])
        old += 1
