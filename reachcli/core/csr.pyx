"""Compressed sparse rows: building them, turning them round and dropping repeats.

All of it is linear work, and no result depends on the number of threads.
"""

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint16_t, uint64_t
from libc.string cimport memcpy, memmove

from ..support import lazy_numpy as np
from .buffers import empty, zeros
from .vectors import ascending, no_ids

from .base cimport (
    address, has_bit, ids_of, offsets_of, prefetch, set_bit, share, thread_number, vertex_t,
    words_of,
)
from .run cimport Run

cdef enum:
    # Scattering into 2^8 buckets keeps every write stream in the first-level cache.
    BUCKET_BITS = 8
    # Buckets of 2^5 keys or more keep the counters of two threads mostly on different lines.
    LEAST_SHIFT = 5
    # Up to this length, comparing with the kept heads beats marking them in a bit set.
    SHORT_ROW = 8
    # Stores leave in order, so scattered ones overlap their misses only by a prefetch.
    FAR_AHEAD = 32


cdef class Csr:
    """The heads of vertex v are `heads[offsets[v]:offsets[v + 1]]`."""

    def __init__(self, offsets, heads):
        self.offsets, self.heads = offsets, heads
        self.n, self.m = len(offsets) - 1, len(heads)
        self.arcs = Arcs(<vertex_t>self.n, offsets_of(offsets), ids_of(heads))

    def __reduce__(self):
        return Csr, (self.offsets, self.heads)


def group(Run run, keys, values, int64_t n):
    """Group values by their keys in 0..n-1, keeping their order: (tails, heads) gives a graph.

    `values=None` stands for 0, 1, 2, ... If the keys ascend, the result shares `values`.
    """
    cdef int64_t count = len(keys)
    offsets = empty(n + 1, "int64")
    if _ascends(run, ids_of(keys), count):
        _find_starts(run, ids_of(keys), count, offsets_of(offsets), n)
        return Csr(offsets, ascending(count) if values is None else values)
    return Csr(offsets, _sort_by_key(run, keys, values, offsets))


cdef bint _ascends(Run run, const vertex_t* keys, int64_t count) noexcept:
    cdef int parts = run.team(count // 8), part, descents = 0
    for part in prange(parts, nogil=True, num_threads=parts):
        descents += _descends(keys, share(count, part, parts), share(count, part + 1, parts))
    return descents == 0


cdef bint _descends(const vertex_t* keys, int64_t first, int64_t last) noexcept nogil:
    cdef int64_t i
    cdef int found = 0
    first = max(first, 1)
    while first < last and not found:
        for i in range(first, min(first + 4096, last)):  # a block without exits vectorizes
            found |= keys[i] < keys[i - 1]
        first += 4096
    return found


cdef void _find_starts(
    Run run, const vertex_t* keys, int64_t count, int64_t* offsets, int64_t n
) noexcept:
    cdef int parts = run.team(count + n), part
    for part in prange(parts, nogil=True, num_threads=parts):
        _find_starts_between(keys, count, offsets, share(n, part, parts), share(n, part + 1, parts))
    offsets[n] = count


cdef void _find_starts_between(
    const vertex_t* keys, int64_t count, int64_t* offsets, int64_t first, int64_t last
) noexcept nogil:
    """Works backward and without branches, because degrees are unpredictable."""
    cdef int64_t begin = _bisect(keys, count, first), end = _bisect(keys, count, last), i, v
    cdef int64_t start = end, stop
    while last > first:  # in blocks that stay in the cache
        stop = max(first, last - 4096)
        for v in range(stop, last):
            offsets[v] = count
        i = end - 1
        while i >= begin and keys[i] >= stop:
            offsets[keys[i]] = i
            i -= 1
        for v in range(last - 1, stop - 1, -1):
            start = min(start, offsets[v])
            offsets[v] = start
        last, end = stop, i + 1


cdef int64_t _bisect(const vertex_t* keys, int64_t count, int64_t key) noexcept nogil:
    cdef int64_t low = 0, high = count, middle
    while low < high:
        middle = (low + high) // 2
        if keys[middle] < key:
            low = middle + 1
        else:
            high = middle
    return low


cdef struct Buckets:
    int shift  # a key's bucket is key >> shift
    uint16_t* rests  # the key's remaining bits
    vertex_t* values


cdef object _sort_by_key(Run run, keys, values, offsets):
    """A stable two-level counting sort: into buckets of nearby keys, then within each bucket."""
    cdef int64_t count = len(keys), n = len(offsets) - 1, bucket
    cdef int shift = min(16, max(0, (<object>n).bit_length() - BUCKET_BITS))
    if shift:
        shift = max(shift, LEAST_SHIFT)
    cdef int64_t buckets = ((n - 1) >> shift) + 1
    cdef int parts = run.team(count), part
    cdef const vertex_t* key = ids_of(keys)
    cdef const vertex_t* value = NULL if values is None else ids_of(values)

    sizes = zeros(parts * buckets, "int64")
    cdef int64_t* cursor = offsets_of(sizes)
    for part in prange(parts, nogil=True, num_threads=parts):
        _count_buckets(
            key, share(count, part, parts), share(count, part + 1, parts), shift,
            cursor + part * buckets,
        )
    borders = empty(buckets + 1, "int64")
    cdef int64_t* border = offsets_of(borders)
    cdef int64_t widest = _lay_out_buckets(cursor, parts, buckets, border)

    rests, result = empty(count, "uint16"), empty(count, "int32")
    cdef Buckets spread = Buckets(shift, <uint16_t*>address(rests, 2), ids_of(result))
    for part in prange(parts, nogil=True, num_threads=parts):
        _fill_buckets(
            key, value, share(count, part, parts), share(count, part + 1, parts), spread,
            cursor + part * buckets,
        )

    cdef int64_t* offset = offsets_of(offsets)
    if shift == 0:  # a bucket is a key
        memcpy(offset, border, (n + 1) * sizeof(int64_t))
        return result
    scratch = empty(parts * widest, "int32")
    cdef vertex_t* copies = ids_of(scratch)
    for bucket in prange(buckets, nogil=True, num_threads=parts, schedule="dynamic"):
        _sort_bucket(
            spread, border[bucket], border[bucket + 1], offset + (bucket << shift),
            min(n - (bucket << shift), 1 << shift), copies + thread_number() * widest,
        )
    offset[n] = count
    return result


cdef void _count_buckets(
    const vertex_t* keys, int64_t first, int64_t last, int shift, int64_t* sizes
) noexcept nogil:
    cdef int64_t i
    for i in range(first, last):
        sizes[keys[i] >> shift] += 1


cdef int64_t _lay_out_buckets(
    int64_t* cursors, int parts, int64_t buckets, int64_t* borders
) noexcept:
    """Turn each part's count for each bucket into its place. Returns the largest bucket's size."""
    cdef int64_t bucket, part, size, end = 0, widest = 0
    for bucket in range(buckets):
        borders[bucket] = end
        for part in range(parts):
            size = cursors[part * buckets + bucket]
            cursors[part * buckets + bucket] = end
            end += size
        widest = max(widest, end - borders[bucket])
    borders[buckets] = end
    return widest


cdef void _fill_buckets(
    const vertex_t* keys, const vertex_t* values, int64_t first, int64_t last, Buckets spread,
    int64_t* cursors,
) noexcept nogil:
    cdef int64_t i, place
    cdef vertex_t key, mask = (1 << spread.shift) - 1
    for i in range(first, last):
        key = keys[i]
        place = cursors[key >> spread.shift]
        cursors[key >> spread.shift] = place + 1
        spread.rests[place] = key & mask
        spread.values[place] = values[i] if values != NULL else <vertex_t>i


cdef void _sort_bucket(
    Buckets spread, int64_t first, int64_t last, int64_t* offsets, int64_t width, vertex_t* copy
) noexcept nogil:
    cdef int64_t i, end = first
    for i in range(width):
        offsets[i] = 0
    for i in range(first, last):
        offsets[spread.rests[i]] += 1
    for i in range(width):
        end += offsets[i]
        offsets[i] = end
    memcpy(copy, spread.values + first, (last - first) * sizeof(vertex_t))
    for i in range(last - 1, first - 1, -1):
        offsets[spread.rests[i]] -= 1
        spread.values[offsets[spread.rests[i]]] = copy[i - first]


def add_up(Run run, sizes):
    """Turn 64-bit sizes into their running sums, in place: a 0 and the degrees give offsets."""
    cdef int64_t* size = offsets_of(sizes)
    cdef int64_t count = len(sizes), i, total
    cdef int parts = run.team(count // 8), part
    carried = zeros(parts + 1, "int64")
    cdef int64_t* carry = offsets_of(carried)
    for part in prange(parts if parts > 1 else 0, nogil=True, num_threads=parts):
        total = 0
        for i in range(share(count, part, parts), share(count, part + 1, parts)):
            total = total + size[i]
        carry[part + 1] = total
    for part in range(parts):
        carry[part + 1] += carry[part]
    for part in prange(parts, nogil=True, num_threads=parts):
        total = carry[part]
        for i in range(share(count, part, parts), share(count, part + 1, parts)):
            size[i] = total = total + size[i]
    return sizes


def with_degrees(Run run, degrees, heads):
    """The graph whose rows have these 32-bit lengths, and lie at the start of `heads`."""
    cdef int64_t n = len(degrees), v
    offsets = empty(n + 1, "int64")
    cdef int64_t* offset = offsets_of(offsets)
    cdef const vertex_t* size = ids_of(degrees)
    cdef int _team = run.team(n // 8)
    offset[0] = 0
    for v in prange(n, nogil=True, num_threads=_team, schedule="static"):
        offset[v + 1] = size[v]
    return Csr(add_up(run, offsets), heads[:offset[n]])


def one_each(Run run, heads):
    """The graph with one of these heads in each row."""
    cdef int64_t n = len(heads), v
    offsets = empty(n + 1, "int64")
    cdef int64_t* offset = offsets_of(offsets)
    cdef int _team = run.team(n // 8)
    for v in prange(n + 1, nogil=True, num_threads=_team, schedule="static"):
        offset[v] = v
    return Csr(offsets, heads)


def tails(Run run, Csr graph):
    """The tail of each arc."""
    result = empty(graph.m, "int32")
    cdef vertex_t* tail = ids_of(result)
    cdef const int64_t* offsets = graph.arcs.offsets
    cdef int64_t v, arc
    cdef int _team = run.team(graph.n + graph.m)
    for v in prange(graph.n, nogil=True, num_threads=_team, schedule="static"):
        for arc in range(offsets[v], offsets[v + 1]):
            tail[arc] = <vertex_t>v
    return result


def never_descends(Run run, Csr graph):
    """Whether no arc leads to a lower id. Each thread stops at the first that does."""
    cdef int64_t n = graph.n
    cdef int parts = run.team(n + graph.m), part, found = 0
    for part in prange(parts, nogil=True, num_threads=parts):
        found += _has_descent(graph.arcs, share(n, part, parts), share(n, part + 1, parts))
    return found == 0


cdef bint _has_descent(Arcs graph, int64_t first, int64_t last) noexcept nogil:
    cdef int64_t v, arc
    for v in range(first, last):
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            if graph.heads[arc] < v:
                return True
    return False


def transpose(Run run, Csr graph):
    """The graph with every arc turned round. Its rows ascend."""
    return group(run, graph.heads, tails(run, graph), graph.n)


def distinct(Run run, Csr graph, bint loops=True):
    """The graph with the first of each repeated arc, and without its loops if `loops` is off."""
    cdef int parts = run.team(graph.n + graph.m), part
    cdef int64_t n = graph.n, words = n // 64 + 1, first, last
    offsets, heads = zeros(n + 1, "int64"), empty(graph.m, "int32")
    marks = zeros(parts * words, "uint64")
    cdef int64_t* offset = offsets_of(offsets)
    cdef vertex_t* kept = ids_of(heads)
    cdef uint64_t* mark = words_of(marks)
    for part in prange(parts, nogil=True, num_threads=parts):
        _keep_distinct(
            graph.arcs, share(n, part, parts), share(n, part + 1, parts), loops,
            mark + part * words, offset + 1, kept,
        )
    add_up(run, offsets)
    if offset[n] == graph.m:
        return graph
    # Close the gaps between the parts. In place they must move in turn, which pays only for few.
    result = heads if parts <= 2 else empty(offset[n], "int32")
    cdef vertex_t* head = ids_of(result)
    for part in prange(parts, nogil=True, num_threads=1 if parts <= 2 else parts):
        first, last = offset[share(n, part, parts)], offset[share(n, part + 1, parts)]
        memmove(
            head + first, kept + graph.arcs.offsets[share(n, part, parts)],
            (last - first) * sizeof(vertex_t),
        )
    return Csr(offsets, result[:offset[n]])


cdef void _keep_distinct(
    Arcs graph, int64_t first, int64_t last, bint loops, uint64_t* marks, int64_t* degrees,
    vertex_t* kept,
) noexcept nogil:
    cdef int64_t v, arc, i, start, end = graph.offsets[first]
    cdef vertex_t head
    cdef bint repeated, short_row
    for v in range(first, last):
        start = end
        short_row = degree(graph, v) <= SHORT_ROW
        for arc in range(graph.offsets[v], graph.offsets[v + 1]):
            head = graph.heads[arc]
            repeated = head == v and not loops
            if short_row:
                for i in range(start, end):
                    repeated |= kept[i] == head
            elif not repeated:
                repeated = has_bit(marks, head)
                set_bit(marks, head)
            kept[end] = head
            end += not repeated
        if not short_row:
            for i in range(start, end):
                marks[kept[i] >> 6] = 0
        degrees[v] = end - start


def with_arcs(Run run, Csr graph, new_tails, new_heads):
    """The graph plus these arcs. Each row keeps its old arcs first."""
    all_tails = np.concatenate([tails(run, graph), new_tails])
    return group(run, all_tails, np.concatenate([graph.heads, new_heads]), graph.n)


def quotient(Run run, Csr graph, classes, int64_t count):
    """The graph on `count` classes of vertices, without loops or repeats."""
    from_class = gather(run, classes, tails(run, graph))
    to_class = gather(run, classes, graph.heads)
    return distinct(run, group(run, from_class, to_class, count), loops=False)


def induced(Run run, Csr graph, vertices):
    """The subgraph on these distinct vertices, which become 0, 1, 2, ... Rows keep their order."""
    cdef int64_t n = len(vertices), v
    names, offsets = scatter(run, no_ids(graph.n), vertices), zeros(n + 1, "int64")
    cdef const vertex_t* name = ids_of(names)
    cdef const vertex_t* vertex = ids_of(vertices)
    cdef int64_t* offset = offsets_of(offsets)
    cdef int _team = run.team(4 * n)
    for v in prange(n, nogil=True, num_threads=_team, schedule="static"):
        offset[v + 1] = _count_named(graph.arcs, vertex[v], name)
    add_up(run, offsets)
    heads = empty(offset[n], "int32")
    cdef vertex_t* head = ids_of(heads)
    for v in prange(n, nogil=True, num_threads=_team, schedule="static"):
        _copy_named(graph.arcs, vertex[v], name, head + offset[v], head + offset[v + 1])
    return Csr(offsets, heads)


cdef inline int64_t _count_named(Arcs graph, vertex_t v, const vertex_t* names) noexcept nogil:
    cdef int64_t arc, count = 0
    for arc in range(graph.offsets[v], graph.offsets[v + 1]):
        count += names[graph.heads[arc]] >= 0
    return count


cdef inline void _copy_named(
    Arcs graph, vertex_t v, const vertex_t* names, vertex_t* row, const vertex_t* end
) noexcept nogil:
    cdef const vertex_t* head = graph.heads + graph.offsets[v]
    while row < end:  # without a branch on the name, which is unpredictable
        row[0] = names[head[0]]
        row += row[0] >= 0
        head += 1


def scatter(Run run, table, places, values=None):
    """`table[places] = values` for int32 arrays and distinct places; 0, 1, 2, ... by default."""
    cdef vertex_t* result = ids_of(table)
    cdef const vertex_t* place = ids_of(places)
    cdef const vertex_t* value = NULL if values is None else ids_of(values)
    cdef int64_t i, count = len(places)
    cdef int _team = run.team(count)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        if i + FAR_AHEAD < count:
            prefetch(result + place[i + FAR_AHEAD])
        result[place[i]] = value[i] if value != NULL else <vertex_t>i
    return table


def copy(Run run, ids):
    """A copy of an int32 array. Most of its cost is in fresh pages, which threads can share."""
    result = empty(len(ids), "int32")
    cdef const vertex_t* source = ids_of(ids)
    cdef vertex_t* target = ids_of(result)
    cdef int64_t count = len(ids), first
    cdef int parts = run.team(count // 32), part
    for part in prange(parts, nogil=True, num_threads=parts):
        first = share(count, part, parts)
        memcpy(target + first, source + first, (share(count, part + 1, parts) - first) * 4)
    return result


def inverse(Run run, permutation):
    return scatter(run, empty(len(permutation), "int32"), permutation)


def gather(Run run, table, places, out=None):
    """`table[places]` for int32 arrays, in parallel. `out` may be `places` itself."""
    if out is None:
        out = empty(len(places), "int32")
    cdef const vertex_t* value = ids_of(table)
    cdef const vertex_t* place = ids_of(places)
    cdef vertex_t* result = ids_of(out)
    cdef int64_t i, count = len(places)
    cdef int _team = run.team(count)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        result[i] = value[place[i]]
    return out
