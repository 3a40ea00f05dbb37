"""Answer pairs from the topological order, the masks of the supports and the path labels.

Pairs go through in blocks, one test at a time, and each test fetches what the next one needs. So
the cache misses of a block overlap. Most pairs are settled by one record of each vertex: its masks,
or else the signature of its label, which shows that two labels have no path in common.

Work O(1) for most pairs, and the length of two labels for the others. Parallel over blocks.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport INT32_MAX, int64_t, uint8_t, uint64_t

from ..base cimport bytes_of, ids_of, offsets_of, prefetch, vertex_t, words_of
from ..run cimport POLL_WORK, Run
from .dag cimport Masks, masks_allow, masks_prove

# A row has 32 bits for the start of its label.
MOST_ENTRIES = 2**32 - 1

cdef enum:
    # The lines that a block touches stay in the first-level cache between the tests.
    BLOCK = 256


cdef class HubLabels:
    """The masks of `support_masks` and the labels of a `Labelling`."""

    def __init__(self, masks, rows, entries):
        self.masks, self.rows, self.entries = masks, rows, entries
        self.tables = HubArrays(<const Masks*>words_of(masks), words_of(rows), words_of(entries))

    def __reduce__(self):
        return HubLabels, (self.masks, self.rows, self.entries)

    @property
    def offsets(self):
        """Where each label starts, as a .reach file has it."""
        return (self.rows & np.uint64(MOST_ENTRIES)).view(np.int64)


def signed_rows(Run run, offsets, entries):
    """The `rows` of the labels that start at these offsets."""
    cdef int64_t i, count = len(offsets) - 1
    rows = np.empty(count + 1, np.uint64)
    cdef uint64_t* row = words_of(rows)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef const uint64_t* entry = words_of(entries)
    cdef int _team = run.team(count)
    for i in prange(count, nogil=True, num_threads=_team, schedule="static"):
        row[i] = row_of(entry, offset[i], offset[i + 1])
    row[count] = offset[count]
    return rows


def look_up(Run run, HubLabels labels, component, tails, heads, bint complete):
    """A byte for each pair. What the labels do not prove is NO if they are complete, else OPEN."""
    result = np.empty(len(tails), np.uint8)
    cdef uint8_t* answers = bytes_of(result)
    cdef const vertex_t* number = ids_of(component)
    cdef const vertex_t* tail = ids_of(tails)
    cdef const vertex_t* head = ids_of(heads)
    cdef int64_t first = 0, last, i, count = len(tails)
    cdef int _team = run.team(count)
    with nogil:
        while first < count:
            last = min(first + POLL_WORK, count)
            for i in prange(first, last, BLOCK, num_threads=_team, schedule="static"):
                _answer_block(
                    labels.tables, number, tail + i, head + i, min(last - i, BLOCK), answers + i,
                    NO if complete else OPEN,
                )
            first = last
            run.poll()
    return result


cdef void _answer_block(
    HubArrays tables, const vertex_t* component, const vertex_t* tails, const vertex_t* heads,
    int size, uint8_t* answers, uint8_t unproven,
) noexcept nogil:
    cdef vertex_t[BLOCK] us, vs
    cdef int[BLOCK] left  # the pairs that are still open
    cdef int i, k, count = 0
    cdef int64_t u, v
    cdef bint proven
    for i in range(size):
        us[i], vs[i] = component[tails[i]], component[heads[i]]
    for i in range(size):
        answers[i], left[count] = us[i] == vs[i], i
        count += us[i] < vs[i]
    for k in range(count):
        prefetch(tables.masks + us[left[k]])
        prefetch(tables.masks + vs[left[k]])
    size, count = count, 0
    for k in range(size):
        i = left[count] = left[k]
        answers[i] = proven = masks_prove(tables.masks[us[i]], tables.masks[vs[i]])
        count += (not proven) & masks_allow(tables.masks[us[i]], tables.masks[vs[i]])
    for k in range(count):
        u, v = us[left[k]], vs[left[k]]
        prefetch(tables.rows + 2 * u)
        prefetch(tables.rows + 2 * v + 1)
    size, count = count, 0
    for k in range(size):
        i = left[count] = left[k]
        u, v, answers[i] = us[i], vs[i], unproven
        count += (tables.rows[2 * u] & tables.rows[2 * v + 1]) >> 32 != 0
    for k in range(count):
        _fetch_label(tables, 2 * <int64_t>us[left[k]])
        _fetch_label(tables, 2 * <int64_t>vs[left[k]] + 1)
    for k in range(count):
        i = left[k]
        answers[i] = YES if _share_a_path(tables, us[i], vs[i]) else unproven


cdef inline void _fetch_label(HubArrays tables, int64_t row) noexcept nogil:
    prefetch(tables.entries + label_start(tables, row))
    prefetch(tables.entries + label_start(tables, row + 1) - 1)


cdef inline bint _share_a_path(HubArrays tables, int64_t tail, int64_t head) noexcept nogil:
    """Merge the labels. An entry is (path, position), so a match differs by less than 2^31."""
    cdef int64_t i = label_start(tables, 2 * tail), i_end = label_start(tables, 2 * tail + 1)
    cdef int64_t j = label_start(tables, 2 * head + 1), j_end = label_start(tables, 2 * head + 2)
    cdef uint64_t enter, leave
    while i < i_end and j < j_end:
        enter, leave = tables.entries[i], tables.entries[j]
        if leave - enter <= INT32_MAX:
            return True
        i += enter < leave
        j += enter > leave
    return False
