"""Number labels in the order of their first appearance, on all threads at once.

One open-addressing table holds (hash, id) words. A batch of labels takes three steps. Each label is
looked up, and an unknown one claims a slot with its place in the batch; of equal labels the lowest
place wins, by an atomic minimum. The winners then take the next ids in order, and the others copy
them. So the ids depend neither on the threads nor on the hash, whose key is random.

A lookup follows three pointers (slot, offset, text), which are prefetched in a pipeline.
Expected work O(bytes). Space: the distinct labels, and 24 to 40 bytes for each.
"""

import os

from cython.parallel cimport prange
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

from ..buffers import empty, zeros

from ..base cimport (
    bytes_of, fetch_min64, ids_of, load64, offsets_of, prefetch, share, vertex_t, words_of,
)
from ..run cimport Run


cdef extern from "label_hash.h" nogil:
    uint32_t label_hash(const uint8_t* at, int64_t length, const uint64_t* key)
    uint64_t claim_slot(uint64_t* slot, uint64_t empty, uint64_t value)

cdef enum:
    # How many labels ahead to prefetch: enough to cover a miss. A power of two.
    AHEAD = 16
    TYPICAL_LENGTH = 39  # the last byte of a SHA-1 in hex, which may lie in the next cache line
    NO_ID = -1
    UNDECIDED = -2  # and below: minus 2 minus the place of the equal label that won

# A slot is 0, or has the hash above and, below, 1 + an id or CLAIM + a place in the batch.
cdef uint32_t CLAIM = 0x80000000U


cdef struct Texts:
    uint8_t* text
    int64_t* offsets


cdef struct HashTable:
    uint64_t* slots
    uint64_t mask
    int shift  # a hash's first slot is hash >> shift, so a growing table keeps its order
    uint64_t key[4]
    Texts known


cdef struct Lookup:
    uint32_t hashed, slot
    int32_t likely_id
    uint32_t claim  # the lower half of that slot


cdef struct Batch:
    Texts labels
    vertex_t* ids
    uint32_t* claimed  # the slot of each undecided label


cdef inline int64_t _length(Texts labels, int64_t i) noexcept nogil:
    return labels.offsets[i + 1] - labels.offsets[i]


cdef inline bint _equal(Texts left, int64_t i, Texts right, int64_t j) noexcept nogil:
    return _length(left, i) == _length(right, j) and not memcmp(
        left.text + left.offsets[i], right.text + right.offsets[j], _length(left, i)
    )


cdef inline uint32_t _hash(const HashTable* table, Texts labels, int64_t i) noexcept nogil:
    return label_hash(labels.text + labels.offsets[i], _length(labels, i), table.key)


cdef class Dictionary:
    """The ids of labels. The caller owns the known labels' arrays, and makes room in them."""

    cdef HashTable table
    cdef object slots
    cdef readonly int64_t count

    def __init__(self):
        cdef bytes key = os.urandom(sizeof(self.table.key))
        memcpy(self.table.key, <const char*>key, sizeof(self.table.key))
        self._set_slots(zeros(2, "uint64"))

    cdef _set_slots(self, slots):
        self.slots, self.table.slots, self.table.mask = slots, words_of(slots), len(slots) - 1
        self.table.shift = 33 - len(slots).bit_length()

    def growth(self, count):
        """The bytes that `reserve` would allocate."""
        if count <= len(self.slots) * 5 // 8 or len(self.slots) == 1 << 32:
            return 0
        return 8 << min(32, (count * 8 // 5).bit_length())

    def reserve(self, Run run, count):
        """Make room for this many labels in all."""
        if not self.growth(count):
            return
        old = self.slots
        self._set_slots(zeros(self.growth(count) // 8, "uint64"))
        cdef const uint64_t* slot = words_of(old)
        cdef int64_t i, size = len(old)
        cdef int _team = run.team(size)
        for i in prange(size, nogil=True, num_threads=_team, schedule="static"):
            if slot[i]:
                _place(&self.table, slot[i])

    def index(self, Run run, text, offsets):
        """Fill an empty dictionary with labels that are distinct already."""
        cdef Texts known = Texts(bytes_of(text), offsets_of(offsets))
        cdef int64_t group, count = len(offsets) - 1
        self.reserve(run, count)
        cdef int _team = run.team(count)
        for group in prange(0, count, AHEAD, nogil=True, num_threads=_team, schedule="static"):
            _index_group(&self.table, known, group, min(group + AHEAD, count))
        self.count = count

    def find(self, Run run, known_text, known_offsets, text, offsets):
        """The id of each label, or -1."""
        ids = empty(len(offsets) - 1, "int32")
        cdef Batch batch = Batch(Texts(bytes_of(text), offsets_of(offsets)), ids_of(ids), NULL)
        self._look_up(run, known_text, known_offsets, batch, len(ids))
        return ids

    def add(self, Run run, known_text, known_offsets, text, offsets):
        """The id of each label, -1 for an empty one. New ones are appended to the known ones."""
        cdef int64_t count = len(offsets) - 1
        if (
            len(known_offsets) <= self.count + count
            or len(known_text) < known_offsets[self.count] + offsets[count] - offsets[0]
            or self.count + count >= CLAIM
        ):
            raise ValueError("no room for the labels")
        self.reserve(run, self.count + count)
        ids, claimed = empty(count, "int32"), zeros(count, "uint32")
        cdef Batch batch = Batch(
            Texts(bytes_of(text), offsets_of(offsets)), ids_of(ids), <uint32_t*>ids_of(claimed)
        )
        self._look_up(run, known_text, known_offsets, batch, count)

        cdef int part, parts = run.team(count)
        totals = empty(2 * (parts + 1), "int64")  # the labels and bytes before each part
        cdef int64_t* total = offsets_of(totals)
        total[0], total[1] = self.count, known_offsets[self.count]
        for part in prange(parts, nogil=True, num_threads=parts):
            _find_winners(
                &self.table, batch, share(count, part, parts), share(count, part + 1, parts),
                total + 2 * part + 2,
            )
        for part in range(2 * parts):
            total[part + 2] += total[part]
        for part in prange(parts, nogil=True, num_threads=parts):
            _number_winners(
                &self.table, batch, share(count, part, parts), share(count, part + 1, parts),
                total[2 * part], total[2 * part + 1],
            )
        cdef int64_t i
        for i in prange(count, nogil=True, num_threads=parts, schedule="static"):
            if batch.ids[i] <= UNDECIDED:
                batch.ids[i] = batch.ids[UNDECIDED - batch.ids[i]]
        self.count = total[2 * parts]
        return ids

    cdef _look_up(self, Run run, known_text, known_offsets, Batch batch, int64_t count):
        self.table.known = Texts(bytes_of(known_text), offsets_of(known_offsets))
        cdef int part, parts = run.team(count * 4)
        for part in prange(parts, nogil=True, num_threads=parts):
            _look_up_part(
                &self.table, batch, share(count, part, parts), share(count, part + 1, parts)
            )


cdef inline void _place(HashTable* table, uint64_t word) noexcept nogil:
    cdef uint64_t slot = word >> 32 >> table.shift
    while load64(table.slots + slot) or claim_slot(table.slots + slot, 0, word):
        slot = (slot + 1) & table.mask


cdef void _index_group(HashTable* table, Texts known, int64_t first, int64_t last) noexcept nogil:
    cdef uint64_t hashes[AHEAD]
    cdef int64_t i
    for i in range(first, last):
        hashes[i - first] = _hash(table, known, i)
        prefetch(table.slots + (hashes[i - first] >> table.shift))
    for i in range(first, last):
        _place(table, hashes[i - first] << 32 | <uint64_t>(i + 1))


cdef void _look_up_part(HashTable* table, Batch batch, int64_t first, int64_t last) noexcept nogil:
    """Each label passes four stations, AHEAD labels apart. The first three only prefetch."""
    cdef Lookup ring[4 * AHEAD]
    cdef Lookup* lookup
    cdef int64_t i
    for i in range(first - 3 * AHEAD, last):
        prefetch(batch.labels.text + batch.labels.offsets[min(i + 5 * AHEAD, last)])
        if i + 3 * AHEAD < last:
            lookup = &ring[(i + 3 * AHEAD) & (4 * AHEAD - 1)]
            lookup.hashed = _hash(table, batch.labels, i + 3 * AHEAD)
            lookup.slot = lookup.hashed >> table.shift
            prefetch(table.slots + lookup.slot)
        if first <= i + 2 * AHEAD < last:
            lookup = &ring[(i + 2 * AHEAD) & (4 * AHEAD - 1)]
            _find_likely_id(table, lookup)
            prefetch(table.known.offsets + lookup.likely_id)
            prefetch(table.known.offsets + lookup.likely_id + 1)
            if <int32_t>lookup.claim < 0:
                prefetch(batch.labels.offsets + (lookup.claim - CLAIM))
        if first <= i + AHEAD < last:
            lookup = &ring[(i + AHEAD) & (4 * AHEAD - 1)]
            if <int32_t>lookup.claim < 0:
                _fetch_text(batch.labels, lookup.claim - CLAIM)
            else:
                _fetch_text(table.known, lookup.likely_id)
        if first <= i:
            lookup = &ring[i & (4 * AHEAD - 1)]
            batch.ids[i] = _look_up_label(table, batch, i, lookup.hashed, lookup.slot)


cdef inline void _fetch_text(Texts labels, int64_t i) noexcept nogil:
    prefetch(labels.text + labels.offsets[i])
    prefetch(labels.text + labels.offsets[i] + TYPICAL_LENGTH)


cdef inline void _find_likely_id(const HashTable* table, Lookup* lookup) noexcept nogil:
    """Move on to the first slot that is empty or has the same hash. Without an id, take 0."""
    cdef uint64_t word = load64(table.slots + lookup.slot)
    while (word != 0) & (word >> 32 != lookup.hashed):
        lookup.slot = (lookup.slot + 1) & table.mask
        word = load64(table.slots + lookup.slot)
    lookup.claim = <uint32_t>word
    lookup.likely_id = max(<int32_t>word, 1) - 1


cdef inline vertex_t _look_up_label(
    HashTable* table, Batch batch, int64_t place, uint64_t hashed, uint64_t slot
) noexcept nogil:
    """A claimed slot only ever passes to an equal label, so a stale word compares the same."""
    cdef uint64_t word, claim = hashed << 32 | CLAIM | <uint64_t>place
    if not _length(batch.labels, place):
        return NO_ID
    while True:
        word = load64(table.slots + slot)
        if not word:
            if batch.claimed == NULL:
                return NO_ID
            word = claim_slot(table.slots + slot, 0, claim)
            if not word:
                break
        if word >> 32 == hashed:
            if not word & CLAIM:
                if _equal(batch.labels, place, table.known, <int32_t>word - 1):
                    return <int32_t>word - 1
            elif _equal(batch.labels, place, batch.labels, <uint32_t>word - CLAIM):
                fetch_min64(table.slots + slot, claim)
                break
        slot = (slot + 1) & table.mask
    batch.claimed[place] = <uint32_t>slot
    return UNDECIDED


cdef void _find_winners(
    const HashTable* table, Batch batch, int64_t first, int64_t last, int64_t* totals
) noexcept nogil:
    cdef int64_t i, winner, labels = 0, size = 0
    for i in range(first, last):
        prefetch(table.slots + batch.claimed[min(i + 2 * AHEAD, last - 1)])
        if batch.ids[i] == UNDECIDED:
            winner = <uint32_t>table.slots[batch.claimed[i]] - CLAIM
            batch.ids[i] = <vertex_t>(UNDECIDED - winner)
            labels += winner == i
            size += (winner == i) * _length(batch.labels, i)
    totals[0], totals[1] = labels, size


cdef void _number_winners(
    HashTable* table, Batch batch, int64_t first, int64_t last, int64_t next_id, int64_t offset
) noexcept nogil:
    cdef int64_t i, length
    cdef uint64_t* slot
    for i in range(first, last):
        prefetch(table.slots + batch.claimed[min(i + 2 * AHEAD, last - 1)])
        if batch.ids[i] == UNDECIDED - i:
            length, slot = _length(batch.labels, i), table.slots + batch.claimed[i]
            memcpy(table.known.text + offset, batch.labels.text + batch.labels.offsets[i], length)
            batch.ids[i] = <vertex_t>next_id
            next_id += 1
            offset += length
            table.known.offsets[next_id] = offset
            slot[0] = slot[0] >> 32 << 32 | <uint64_t>next_id
