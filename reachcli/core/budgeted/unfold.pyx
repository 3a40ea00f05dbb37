"""Unfold the cycles of a graph, which leaves a DAG with the same reachability.

Each strong component gets a hub. Every other member becomes an entry copy, in a shortest-path tree
that leads to the hub, and an exit copy, in one that leads away from it. Arcs between components run
from exits to entries. So u reaches v just if the entry of u reaches the exit of v, and each arc of
the DAG stands for one of the graph: a shortcut of the DAG is a shortcut of the graph.

The DAG comes as two sides. Side 0 numbers it topologically and lists predecessors. Side 1 mirrors
the numbers and lists successors. In both, a row holds lower ids only, so one sweep serves either.

Work O(n + m). The threads share the components for the trees, so one large component keeps only two
busy, and then they share the vertices for the rows. Workspace: 17 bytes per vertex and side.
"""

from cython.parallel cimport prange
from libc.stdint cimport UINT8_MAX, int64_t, uint8_t

from ..buffers import empty, zeros
from ..csr import add_up

from ..base cimport bytes_of, ids_of, offsets_of, prefetch, share, vertex_t
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport AHEAD, look_ahead
from .residue cimport mirror, on_side
from ..run cimport Run


cdef struct Half:
    Arcs behind  # the graph's predecessors on side 0, its successors on side 1
    vertex_t* copy  # the lower of each vertex's copies
    uint8_t* seen
    # Each component's stretch of `queue` has its vertices in breadth-first order from the hub. The
    # i-th of them gets the i-th id below the hub's, and the next two arrays count in the same way.
    vertex_t* queue
    vertex_t* parent
    vertex_t* child  # the first; the children of the next vertex follow the last
    int64_t* offsets
    vertex_t* rows
    uint8_t* terminal


cdef struct Layout:
    int64_t count, size  # of components, and of copies
    const int64_t* starts  # component c is the vertices starts[c]..starts[c + 1]
    int64_t least_passed
    vertex_t* vertices
    uint8_t* passing


def mirrored(Run run, Csr graph):
    """The same graph, numbered backward. For a DAG's successors, that is side 1."""
    cdef int64_t n = graph.n, m = graph.m, i
    offsets, heads = empty(n + 1, "int64"), empty(m, "int32")
    cdef int64_t* offset = offsets_of(offsets)
    cdef vertex_t* head = ids_of(heads)
    cdef int _team = run.team(n + m)
    for i in prange(n + 1, nogil=True, num_threads=_team, schedule="static"):
        offset[i] = m - graph.arcs.offsets[n - i]
    for i in prange(m, nogil=True, num_threads=_team, schedule="static"):
        head[i] = mirror(graph.arcs.heads[mirror(i, m)], n)
    return Csr(offsets, heads)


def unfold(Run run, Csr forward, Csr backward, starts, int64_t least_passed):
    """Return (the vertex behind each copy, passing, both sides, both sides' terminals).

    The graph must have no repeated arcs. Its vertices must be numbered by component, and those
    topologically; `starts` has their borders.
    The terminals are the copies where a path may begin, on side 0, or end, on side 1. `passing`
    flags those of components with `least_passed` members or more, but for the hubs.
    """
    cdef int64_t n = forward.n, count = len(starts) - 1, size = 2 * n - count
    vertices, passing = empty(size, "int32"), empty(size, "bool")
    cdef Layout layout = Layout(
        count, size, offsets_of(starts), least_passed, ids_of(vertices), bytes_of(passing)
    )
    cdef Half[2] sides
    cdef Csr behind
    cdef int s, task, parts = run.team(n + forward.m)
    workspace = [[zeros(n, "uint8"), *empty(4 * n, "int32").reshape(4, n)] for _ in range(2)]
    offsets = [zeros(size + 1, "int64") for _ in range(2)]
    terminals = [empty(size, "uint8") for _ in range(2)]
    for s, behind in enumerate([backward, forward]):
        seen, copy, queue, parent, child = workspace[s]
        sides[s] = Half(
            behind.arcs, ids_of(copy), bytes_of(seen), ids_of(queue), ids_of(parent), ids_of(child),
            offsets_of(offsets[s]), NULL, bytes_of(terminals[s]),
        )
    for task in prange(2 * parts, nogil=True, num_threads=parts, schedule="dynamic"):
        _grow_trees(
            sides[task % 2], sides[1 - task % 2].behind, layout, task % 2,
            share(n, task // 2, parts), share(n, task // 2 + 1, parts),
        )
    run.poll()
    for task in prange(parts, nogil=True, num_threads=parts):
        for s in range(2):
            _number_copies(sides[s], layout, s, share(n, task, parts), share(n, task + 1, parts))
    graphs = []
    for s in range(2):
        add_up(run, offsets[s])
        graphs.append(Csr(offsets[s], empty(sides[s].offsets[size], "int32")))
        sides[s].rows = ids_of(graphs[s].heads)
        for task in prange(parts, nogil=True, num_threads=parts):
            _write_rows(
                sides[s], sides[1 - s], layout, s, share(n, task, parts), share(n, task + 1, parts)
            )
    run.work += 4 * forward.m
    return vertices, passing, graphs, terminals


cdef int64_t _component_from(Layout layout, int64_t v) noexcept nogil:
    """The first component that starts at v or later."""
    cdef int64_t low = 0, high = layout.count, middle
    while low < high:
        middle = (low + high) // 2
        if layout.starts[middle] < v:
            low = middle + 1
        else:
            high = middle
    return low


cdef inline int64_t _hub_copy(Layout layout, int64_t c, int s) noexcept nogil:
    return on_side(layout.starts[c] + layout.starts[c + 1] - c - 1, layout.size, s)


cdef vertex_t _busiest(Arcs one, Arcs other, int64_t first, int64_t last) noexcept nogil:
    """The hub: the member with the most ways through it, which tends to be a central one."""
    cdef int64_t v, best = first
    cdef double ways, most = 0
    for v in range(first, last):
        ways = <double>degree(one, v) * degree(other, v)
        if ways > most:
            best, most = v, ways
    return best


cdef void _grow_trees(
    Half side, Arcs ahead, Layout layout, int s, int64_t begin, int64_t end
) noexcept nogil:
    """Search the components that start in this range, and size the rows of their lower copies."""
    cdef int64_t c, first, last
    for c in range(_component_from(layout, begin), _component_from(layout, end)):
        first, last = layout.starts[c], layout.starts[c + 1]
        side.queue[first] = _busiest(side.behind, ahead, first, last)
        _search(side, first, last, _hub_copy(layout, c, s))


cdef void _search(Half side, int64_t first, int64_t last, int64_t hub) noexcept nogil:
    cdef vertex_t* queue = side.queue + first
    cdef int64_t i, found = 1, size, arc
    cdef vertex_t w
    side.seen[queue[0]] = True
    for i in range(last - first):
        look_ahead(side.behind, queue, i, found)
        side.child[first + i], size = found, 0
        for arc in range(side.behind.offsets[queue[i]], side.behind.offsets[queue[i] + 1]):
            w = side.behind.heads[arc]
            if not first <= w < last:
                size += 1
            elif not side.seen[w]:
                queue[found], side.parent[first + found], side.seen[w] = w, i, True
                found, size = found + 1, size + 1
        side.offsets[hub - i + 1] = size


cdef void _number_copies(
    Half side, Layout layout, int s, int64_t begin, int64_t end
) noexcept nogil:
    """For this stretch of the queue: both copies of each vertex, but for their rows."""
    cdef int64_t c = _component_from(layout, begin + 1) - 1, at, i, hub
    for at in range(begin, end):
        if at + 2 * AHEAD < end:
            prefetch(side.copy + side.queue[at + 2 * AHEAD])
        c += at == layout.starts[c + 1]
        i, hub = at - layout.starts[c], _hub_copy(layout, c, s)
        side.copy[side.queue[at]], side.terminal[hub - i] = hub - i, UINT8_MAX
        if i:
            side.terminal[hub + i], side.offsets[hub + i + 1] = 0, 1
        layout.vertices[on_side(hub - i, layout.size, s)] = side.queue[at]
        layout.passing[on_side(hub - i, layout.size, s)] = (
            i > 0 and layout.starts[c + 1] - layout.starts[c] >= layout.least_passed
        )


cdef void _write_rows(
    Half side, Half other, Layout layout, int s, int64_t begin, int64_t end
) noexcept nogil:
    """A row starts with the arcs from other components, which are written for these vertices. It
    ends with those of the tree, which are written for this stretch of the queue."""
    cdef int64_t c = _component_from(layout, begin + 1) - 1, v, arc, first, last, hub, i, filled
    cdef int64_t child, children_end
    for v in range(begin, end):
        c += v == layout.starts[c + 1]
        first, last = layout.starts[c], layout.starts[c + 1]
        hub, filled = _hub_copy(layout, c, s), 0
        for arc in range(side.behind.offsets[v], side.behind.offsets[v + 1]):
            if not first <= side.behind.heads[arc] < last:
                side.rows[side.offsets[side.copy[v]] + filled] = mirror(
                    other.copy[side.behind.heads[arc]], layout.size
                )
                filled += 1
        i, children_end = v - first, side.child[v + 1] if v + 1 < last else last - first
        for child in range(side.child[v], children_end):
            side.rows[side.offsets[hub - i + 1] - (children_end - child)] = hub - child
        if i:
            side.rows[side.offsets[hub + i]] = hub + other.parent[v]
