"""Order a DAG by height, and number a spanning forest so that each subtree is one range.

A forest is an array with the parent of each vertex, or -1 for a root.

Work O(n + m), serial but for the renaming. Workspace: two ids for each vertex.
"""

from cython.parallel cimport prange
from libc.stdint cimport int64_t

from .. import csr
from ..buffers import empty, zeros
from ..vectors import no_ids

from ..base cimport ids_of, offsets_of, vertex_t
from ..csr cimport Arcs, Csr, degree
from ..run cimport Run


def by_height(Csr dag, order):
    """(a new id for each vertex, how many vertices lie below each height).

    The new ids go by falling height, and within one height as `order` lists the vertices.
    """
    names = empty(dag.n, "int32")
    cdef vertex_t* name = ids_of(names)  # holds the height until it becomes the new id
    cdef const vertex_t* listed = ids_of(order)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v, arc, i
    cdef vertex_t height, top = 0
    with nogil:
        for v in range(arcs.n - 1, -1, -1):
            height = 0
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                height = max(height, name[arcs.heads[arc]] + 1)
            name[v], top = height, max(top, height)
    layers = zeros(top + 2, "int64")
    cdef int64_t* below = offsets_of(layers)
    with nogil:
        for v in range(arcs.n):
            below[name[v]] += 1
        for i in range(top + 1):
            below[i + 1] += below[i]
        for i in range(arcs.n):  # counts each height's end down to its start
            v = listed[i]
            below[name[v]] -= 1
            name[v] = arcs.n - 1 - below[name[v]]
    return names, layers


def renamed(Run run, Csr dag, names):
    """The same DAG, in which vertex v has the id `names[v]`."""
    degrees, heads = empty(dag.n, "int32"), empty(dag.m, "int32")
    cdef const vertex_t* name = ids_of(names)
    cdef vertex_t* size = ids_of(degrees)
    cdef vertex_t* head = ids_of(heads)
    cdef Arcs arcs = dag.arcs
    cdef int64_t v, i
    cdef int _team = run.team(dag.n + dag.m)
    for v in prange(arcs.n, nogil=True, num_threads=_team, schedule="static"):
        size[name[v]] = degree(arcs, v)
    cdef Csr result = csr.with_degrees(run, degrees, heads)
    cdef const int64_t* offset = result.arcs.offsets
    for v in prange(arcs.n, nogil=True, num_threads=_team, schedule="static"):
        for i in range(degree(arcs, v)):
            head[offset[name[v]] + i] = name[arcs.heads[arcs.offsets[v] + i]]
    return result


def deepest_parents(Csr dag):
    """The forest that hangs each vertex under the tail with the longest path into it.

    That tail tends to be reached by the most vertices, and each of them then gets the whole
    subtree within a range that it needs anyway.
    """
    result, depths = no_ids(dag.n), zeros(dag.n, "int32")
    cdef vertex_t* parent = ids_of(result)
    cdef vertex_t* depth = ids_of(depths)
    cdef Arcs arcs = dag.arcs
    cdef int64_t arc
    cdef vertex_t tail, head
    with nogil:
        for tail in range(arcs.n):
            for arc in range(arcs.offsets[tail], arcs.offsets[tail + 1]):
                head = arcs.heads[arc]
                if depth[tail] >= depth[head]:
                    depth[head], parent[head] = depth[tail] + 1, tail
    return result


def post_order(parents, bint parents_first):
    """(the first position in each vertex's subtree, its own position, which is the last).

    Every parent has a lower id than its children if `parents_first`, and else a higher one. The
    child with the largest subtree comes first, so the vertices of a heavy path share their first
    position. The other children, and the roots, follow by id.
    """
    cdef vertex_t n = len(parents), i, v, above, start, next_root = 0
    firsts, positions, heavies = empty(n, "int32"), zeros(n, "int32"), no_ids(n)
    cursors = zeros(n, "int32")
    cdef const vertex_t* parent = ids_of(parents)
    cdef vertex_t* first = ids_of(firsts)
    cdef vertex_t* below = ids_of(positions)  # counts descendants until it becomes the position
    cdef vertex_t* heavy = ids_of(heavies)
    cdef vertex_t* used = ids_of(cursors)  # the positions of a subtree that children have taken
    with nogil:
        for i in range(n):  # children before parents
            v = n - 1 - i if parents_first else i
            above = parent[v]
            if above >= 0:
                below[above] += below[v] + 1
                if below[v] + 1 > used[above]:
                    heavy[above], used[above] = v, below[v] + 1
        for v in range(n):  # where each subtree starts within its parent's
            above = parent[v]
            if above < 0:
                first[v] = next_root
                next_root += below[v] + 1
            elif heavy[above] == v:
                first[v] = 0
            else:
                first[v] = used[above]
                used[above] += below[v] + 1
        for i in range(n):  # parents before children
            v = i if parents_first else n - 1 - i
            start = first[v] + (first[parent[v]] if parent[v] >= 0 else 0)
            first[v], below[v] = start, start + below[v]
    return firsts, positions
