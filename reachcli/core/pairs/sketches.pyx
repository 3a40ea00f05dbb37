"""Estimate how much weight reaches each vertex of a DAG, by HyperLogLog (Flajolet et al.).

Each unit of weight draws a register and a rank, and a vertex's sketch holds the highest rank in
each register among its ancestors. So a sketch is the maximum of those of its tails, and one pass in
topological order fills 64 registers of every vertex. Only two sums per vertex outlast a pass. They
go into the estimator of Ertl (2017), which needs no switch or table for small counts.

Work O(n + m) for each of 32 passes. Parallel over passes. Workspace: that of a sweep, and 8 bytes
per vertex and thread.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from ..base cimport draw, ids_of, lowest_bit, prefetch, words_of
from ..csr cimport Arcs, Csr
from ..frontier cimport AHEAD
from ..run cimport Run
from .sweep cimport ROW_BYTES, BitRow, Sweeps, clear_row

cpdef enum:
    # The standard error is 1.04 / sqrt(registers): 2.3%. Vertices with the same ancestors err
    # alike, so a mean over a graph is not much steadier than one estimate.
    PASSES = 32

cdef enum:
    REGISTERS = PASSES * ROW_BYTES
    # Even 2^31 units leave nearly all registers below this rank.
    TOP_RANK = 31
    # A tally has the sum of 2^(TOP_RANK - rank) below this bit, and the empty registers above.
    EMPTY_SHIFT = 48


def estimate_ancestors(Run run, Sweeps sweeps, Csr dag, weights):
    """For each vertex, about the weight of the others that reach it. It is 0 if there are none."""
    tallies = np.zeros((sweeps.count, dag.n), np.uint64)
    cdef uint64_t* tally = words_of(tallies)
    cdef const int32_t* weight = ids_of(weights)
    cdef int first, part, parts
    for first in range(0, PASSES, sweeps.count):
        parts = min(sweeps.count, PASSES - first)
        for part in prange(parts, nogil=True, num_threads=parts):
            _fill(
                dag.arcs, weight, sweeps.of_thread(part).rows, run.seed, first + part,
                tally + part * dag.n,
            )
        run.poll()
    run.work += PASSES * dag.m
    return _estimates(tallies.sum(axis=0))


cdef object _estimates(tallies):
    empty = (tallies >> EMPTY_SHIFT).astype(np.intp)
    filled = (tallies & ((<uint64_t>1 << EMPTY_SHIFT) - 1)) / 2.0**TOP_RANK - empty
    shares = np.arange(REGISTERS) / <double>REGISTERS
    sigma = shares + sum([shares ** 2.0**k * 2.0**(k - 1) for k in range(1, 20)])
    return REGISTERS**2 / np.log(4) / (REGISTERS * np.append(sigma, np.inf)[empty] + filled)


cdef void _fill(
    Arcs dag, const int32_t* weights, BitRow* rows, uint64_t seed, int number, uint64_t* tallies
) noexcept nogil:
    """One pass. It leaves the rows clear."""
    cdef uint8_t[ROW_BYTES] ranks
    cdef int64_t v, arc, _, unit = 0, m = dag.offsets[dag.n]
    cdef uint64_t word
    cdef uint8_t rank
    for v in range(dag.n):
        memcpy(ranks, rows + v, ROW_BYTES)
        clear_row(rows + v)
        tallies[v] += _tally(ranks)
        for _ in range(weights[v]):
            word = draw(seed, unit)
            unit += 1
            if word // ROW_BYTES % PASSES == <uint64_t>number:
                rank = 1 + lowest_bit(word // REGISTERS | 1 << (TOP_RANK - 1))
                ranks[word % ROW_BYTES] = max(ranks[word % ROW_BYTES], rank)
        for arc in range(dag.offsets[v], dag.offsets[v + 1]):
            prefetch(rows + dag.heads[min(arc + 2 * AHEAD, m - 1)])
            _merge(<uint8_t*>(rows + dag.heads[arc]), ranks)


cdef inline void _merge(uint8_t* target, const uint8_t* ranks) noexcept nogil:
    cdef int i
    for i in range(ROW_BYTES):
        target[i] = max(target[i], ranks[i])


cdef union Power:
    uint32_t bits
    float value


cdef inline uint64_t _tally(const uint8_t* ranks) noexcept nogil:
    """Powers of two are made as floats, by their exponent, since that vectorizes everywhere."""
    cdef Power[ROW_BYTES] powers
    cdef uint8_t empty = 0
    cdef int i
    for i in range(ROW_BYTES):
        powers[i].bits = <uint32_t><uint8_t>(127 + TOP_RANK - ranks[i]) << 23
        empty += ranks[i] == 0
    cdef float[4] sums = [0, 0, 0, 0]
    cdef int j
    for i in range(ROW_BYTES // 16):
        for j in range(4):
            sums[j] += (
                (powers[16 * i + j].value + powers[16 * i + 4 + j].value)
                + (powers[16 * i + 8 + j].value + powers[16 * i + 12 + j].value)
            )
    return (<uint64_t>empty << EMPTY_SHIFT) + <int64_t>(sums[0] + sums[1] + sums[2] + sums[3])
