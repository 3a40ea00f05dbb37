"""Seeded hashes of numbers and of byte strings, from 0 to 2^63 - 1 and the same on every machine.

Work: one serial pass.
"""

import numpy as np

from libc.stdint cimport int64_t, uint8_t, uint64_t

from ...core.base cimport bytes_of, draw, offsets_of, scramble


def of_numbers(numbers, uint64_t seed):
    hashes = np.array(numbers, np.int64)
    cdef int64_t* word = offsets_of(hashes)
    cdef int64_t i, count = len(hashes)
    with nogil:
        for i in range(count):
            word[i] = draw(seed, word[i]) >> 1
    return hashes


def of_texts(text, offsets, uint64_t seed):
    """String i is `text[offsets[i]:offsets[i + 1]]`."""
    hashes = np.empty(len(offsets) - 1, np.int64)
    cdef int64_t* result = offsets_of(hashes)
    cdef const int64_t* offset = offsets_of(offsets)
    cdef const uint8_t* byte = bytes_of(text)
    cdef int64_t i, index, count = len(hashes)
    cdef uint64_t state
    with nogil:
        for i in range(count):
            state = draw(seed, offset[i + 1] - offset[i])
            for index in range(offset[i], offset[i + 1]):
                state = scramble(state + byte[index])
            result[i] = state >> 1
    return hashes
