"""A bit set that several threads add to at once."""

from libc.stdint cimport int64_t, uint64_t

from .base cimport load64

cdef extern from * nogil:
    uint64_t fetch_or64 "__sync_fetch_and_or"(uint64_t* word, uint64_t bits)


cdef inline bint claim_bit(uint64_t* bits, int64_t index) noexcept nogil:
    """Set a bit, and return whether this call did. Looking first spares most of the writes."""
    cdef uint64_t bit = <uint64_t>1 << (index & 63)
    return not load64(bits + (index >> 6)) & bit and not fetch_or64(bits + (index >> 6), bit) & bit
