"""The door to csrc/disk.h."""

from libc.stdint cimport int64_t


cdef extern from "disk.h" nogil:
    void reach_reserve(int descriptor, int64_t start, int64_t size)


def reserve(int descriptor, int64_t start, int64_t size):
    """Announce that these bytes of a file are about to be written."""
    with nogil:
        reach_reserve(descriptor, start, size)
