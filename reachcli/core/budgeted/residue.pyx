"""What is left of a DAG once pivot chains have taken the pairs that they can serve.

The stops of all chains are ranked along each side. A pair u -> v is *covered* if the first stop
that u reaches is no later than the last one that reaches v; then the two ranks sum to less than
the number of ranks. Every piece of an uncovered pair's path is uncovered, so covered arcs can go.
So can each vertex that lies on no long uncovered path. Those paths are bounded by a window: to be
uncovered, u must miss the last stop before v, and that limits how deep u can lie behind v.

Work O(n + m) for each `shrink`. Its three sweeps in topological order have a thread for each side,
and all else is shared among all threads. It takes 21 bytes per vertex and 4 per arc of each side.
"""

from cython.parallel cimport prange
from libc.stdint cimport INT32_MAX, UINT16_MAX, int64_t, uint8_t, uint16_t

from ..buffers import array_of, empty, zeros
from ..csr import add_up

from ..base cimport address, bytes_of, ids_of, offsets_of, share, vertex_t
from ..csr cimport Csr
from ..run cimport Run


cdef struct Window:  # the extremes among some terminals, of both sides' lengths
    vertex_t least_behind, most_ahead


cdef class Residue:
    """At first it is the whole DAG, with these two sides. It takes over their `terminals`.

    `passing` flags the vertices where a chain need not stop. No pair that is still uncovered is
    more than `longest` hops apart. On a path, a vertex is worth 1, and `junction` for each
    further way through it.
    """

    def __init__(self, Run run, graphs, terminals, passing, int64_t junction):
        cdef int64_t n = len(passing)
        self.run, self.longest, self.junction = run, INT32_MAX, junction
        self.arrays = [[empty(n, "int32") for _ in range(3)] for _ in range(2)]
        self._become(list(graphs), list(terminals), passing, zeros(n, "uint16"))

    def _become(self, graphs, terminals, passing, remoteness):
        self.graphs, self.terminals, self.passing = graphs, terminals, passing
        self.remoteness_array = remoteness
        self.remoteness = <uint16_t*>address(remoteness, sizeof(uint16_t))
        cdef Csr graph
        cdef int s
        for s, graph in enumerate(graphs):
            # Two fields share an array if the first is dead by the time that the second is set.
            length, first, second = self.arrays[s]
            self.sides[s] = Side(
                n=graph.n, offsets=graph.arcs.offsets, rows=graph.arcs.heads,
                terminal=bytes_of(terminals[s]), length=ids_of(length), worth=ids_of(first),
                rank=ids_of(first), steps=ids_of(second), bound=ids_of(second),
            )
        cdef int64_t[2] longest
        for s in prange(2, nogil=True, num_threads=self.team()):
            longest[s] = _measure_paths(self.sides[s], self.sides[1 - s], self.junction)
        self.longest = min(self.longest, longest[0])
        self.run.work += 2 * graph.m
        self.run.poll()

    @property
    def size(self):
        """Vertices plus arcs."""
        return self.sides[0].n and self.graphs[0].n + self.graphs[0].m

    def side(self, int s):
        """(the graph, its terminals, its lengths), until the next `shrink`."""
        return self.graphs[s], self.terminals[s], self.arrays[s][0][:self.sides[s].n]

    cdef int team(self) noexcept nogil:
        return min(2, self.run.team(self.sides[0].n))

    def cut(self, int64_t depth, int64_t hops):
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
        return self.shrink(array_of([-1, 0, -1], "int32"), hops)

    def shrink(self, stops, int64_t hops):
        """Keep what uncovered paths of more than `hops` arcs need. Returns the ids that stay.

        Each vertex must have its ranks among the `stops`.
        """
        cdef int64_t ranks = len(stops), n = self.sides[0].n, v
        cdef const vertex_t* stop = ids_of(stops)
        windows = empty(2 * ranks, "uint64")
        cdef Window* window = <Window*>address(windows, sizeof(Window))
        cdef int64_t[2] longest
        cdef int s, _team = self.run.team(n)
        for v in prange(n, nogil=True, num_threads=_team, schedule="static"):
            self.remoteness[v] = min(
                max(self.sides[0].steps[v], self.sides[1].steps[mirror(v, n)]), UINT16_MAX
            )
        for s in prange(2, nogil=True, num_threads=self.team()):
            _fill_windows(self.sides[s], self.sides[1 - s], s, stop, ranks, window + s * ranks)
            longest[s] = _bound_paths(self.sides[s], self.sides[1 - s], ranks, window + s * ranks)
        self.longest = min(self.longest, longest[0], longest[1])
        self.run.work += 2 * self.graphs[0].m
        self.run.poll()
        if self.longest <= hops:
            self.sides[0].n = self.sides[1].n = 0
            return empty(0, "int32")
        kept = self._choose(hops)
        self._compact(kept, ranks)
        return kept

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

    def _compact(self, kept, int64_t ranks):
        cdef int64_t size = len(kept), n = self.sides[0].n, v, old
        cdef const vertex_t* ids = ids_of(kept)
        cdef int s, _team = self.run.team(n)
        cdef int64_t* offset
        cdef vertex_t* row
        cdef uint8_t* terminal
        graphs, terminals = [], [empty(size, "uint8") for _ in range(2)]
        for s in range(2):
            offsets = empty(size + 1, "int64")
            offset, terminal = offsets_of(offsets), bytes_of(terminals[s])
            offset[0] = 0
            for v in prange(size, nogil=True, num_threads=_team, schedule="static"):
                old = on_side(ids[on_side(v, size, s)], n, s)
                offset[v + 1] = _count_row(&self.sides[s], &self.sides[1 - s], ranks, old)
                terminal[v] = self.sides[s].terminal[old]
            add_up(self.run, offsets)
            rows = empty(offset[size], "int32")
            row = ids_of(rows)
            for v in prange(size, nogil=True, num_threads=_team, schedule="static"):
                old = on_side(ids[on_side(v, size, s)], n, s)
                _copy_row(
                    &self.sides[s], &self.sides[1 - s], ranks, old, row + offset[v],
                    row + offset[v + 1],
                )
            graphs.append(Csr(offsets, rows))
        passing, remoteness = empty(size, "bool"), empty(size, "uint16")
        cdef const uint8_t* passed = bytes_of(self.passing)
        cdef uint8_t* passes = bytes_of(passing)
        cdef uint16_t* remote = <uint16_t*>address(remoteness, sizeof(uint16_t))
        for v in prange(size, nogil=True, num_threads=_team, schedule="static"):
            passes[v], remote[v] = passed[ids[v]], self.remoteness[ids[v]]
        self._become(graphs, terminals, passing, remoteness)


cdef int64_t _measure_paths(Side side, Side other, int64_t junction) noexcept nogil:
    """Set each `length` and `worth`, and return the longest."""
    cdef int64_t v, arc, w, ways, most = max(1, INT32_MAX // 2 // (side.n + 1))  # so sums fit
    cdef vertex_t length, worth, longest = 0
    for v in range(side.n):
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
    window.least_behind = min(window.least_behind, behind)
    window.most_ahead = max(window.most_ahead, ahead)


cdef void _fill_windows(
    Side side, Side other, int s, const vertex_t* stops, int64_t ranks, Window* windows
) noexcept nogil:
    """Window r spans the terminals whose first stop ahead is r or a later one of its chain."""
    cdef int64_t v, r
    for r in range(ranks):
        windows[r] = Window(INT32_MAX, -1)
    for v in range(side.n):
        if side.terminal[v]:
            _widen(windows + _rank_ahead(other, v), side.length[v], other.length[mirror(v, side.n)])
    for r in range(ranks - 2, -1, -1):
        if stops[on_side(r, ranks, s)] >= 0:
            _widen(windows + r, windows[r + 1].least_behind, windows[r + 1].most_ahead)


cdef int64_t _bound_paths(
    Side side, Side other, int64_t ranks, const Window* windows
) noexcept nogil:
    """Set each `bound`, and return the greatest."""
    cdef int64_t v, arc, uncovered
    cdef vertex_t bound, ahead, covered, longest = 0
    for v in range(side.n):
        uncovered = ranks - side.rank[v]  # the least rank ahead that is not covered
        ahead, bound = other.length[mirror(v, side.n)], -1
        if min(side.length[v], ahead) >= 0 and _rank_ahead(other, v) >= uncovered:
            for arc in range(side.offsets[v], side.offsets[v + 1]):
                covered = _rank_ahead(other, side.rows[arc]) < uncovered
                bound = max(bound, side.bound[side.rows[arc]] | -covered)
            bound += (bound >= 0) | (side.terminal[v] > 0)
            bound = min(bound, side.length[v] - windows[uncovered].least_behind)
            bound = max(-1, min(bound, windows[uncovered].most_ahead - ahead))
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
