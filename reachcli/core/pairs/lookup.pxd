from libc.stdint cimport int64_t, uint32_t, uint64_t

from .dag cimport Masks

cdef enum:
    # The answer to a pair.
    NO = 0
    YES = 1
    OPEN = 2


cdef struct HubArrays:
    const Masks* masks
    const uint64_t* rows  # row 2v is the out-label of v, and row 2v + 1 its in-label
    const uint64_t* entries


cdef class HubLabels:
    cdef readonly object masks, rows, entries
    cdef HubArrays tables


cdef inline uint64_t row_of(const uint64_t* entries, int64_t start, int64_t end) noexcept nogil:
    """(signature, start) of a label. The signature has a bit for each path, modulo 32."""
    cdef uint64_t signature = 0
    cdef int64_t i
    for i in range(start, end):
        signature |= <uint64_t>1 << (entries[i] >> 32 & 31)
    return signature << 32 | start


cdef inline int64_t label_start(HubArrays tables, int64_t row) noexcept nogil:
    return <uint32_t>tables.rows[row]
