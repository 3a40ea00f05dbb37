"""How many ranges a few vertices would keep, without finding those of all the others.

One sweep down the DAG gives each vertex a word, with a bit for each of 64 sources that reaches it.
The sources are some sampled vertices, each followed by its heads. Reading the words by position
then counts the runs of each sample, and of what it reaches and each head does not.

Work O(n + m) for each sweep. Threads take whole sweeps. Workspace: a word per vertex and thread.
"""

from cython.parallel cimport prange
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memset

from .. import csr
from ..buffers import array_of, empty, zeros

from ..base cimport ids_of, lowest_bit, offsets_of, thread_number, vertex_t, words_of
from ..csr cimport Arcs, Csr, degree
from ..run cimport Run

cdef enum:
    # More would only add workspace, since there are about a dozen sweeps.
    MOST_THREADS = 4


def fewest_ranges(Run run, Csr dag, positions, samples, bint inherit):
    """For each sample, the ranges that it keeps with the best of donors, or without `inherit` with
    none. It is never too many: a sample with more heads than a word has bits gets 0."""
    cdef const vertex_t* sample = ids_of(samples)
    cdef int64_t i, used = 64, first, last, sweep
    starts = []
    for i in range(len(samples)):
        if used + _width(dag.arcs, sample[i], inherit) > 64 or not starts:
            starts.append(i)
            used = 0
        used += _width(dag.arcs, sample[i], inherit)
    cdef int64_t sweeps = len(starts)
    cdef int team = min(run.team(dag.n + dag.m), MOST_THREADS)
    bounds, result = array_of([*starts, len(samples)], "int64"), zeros(len(samples), "int64")
    by_position, words = csr.inverse(run, positions), empty(team * dag.n, "uint64")
    cdef const int64_t* bound = offsets_of(bounds)
    cdef const vertex_t* vertex_at = ids_of(by_position)
    cdef int64_t* fewest = offsets_of(result)
    cdef uint64_t* word = words_of(words)
    for first in range(0, sweeps, <int64_t>team):
        last = min(first + team, sweeps)
        for sweep in prange(first, last, nogil=True, num_threads=team):
            _sweep(
                dag.arcs, vertex_at, word + thread_number() * dag.n, inherit,
                sample + bound[sweep], bound[sweep + 1] - bound[sweep], fewest + bound[sweep],
            )
        run.poll()
    return result


cdef inline int _width(Arcs arcs, vertex_t v, bint inherit) noexcept nogil:
    """The bits that a sample takes."""
    return 1 if not inherit else 1 + degree(arcs, v) if degree(arcs, v) < 64 else 0


cdef void _sweep(
    Arcs arcs, const vertex_t* vertex_at, uint64_t* word, bint inherit,
    const vertex_t* sample, int64_t count, int64_t* fewest,
) noexcept nogil:
    cdef uint64_t[64] field  # at a sample's own bit: that bit, and those of its heads
    cdef int64_t[64] runs
    cdef uint64_t own = 0, reached, kept, before = 0, bits
    cdef int64_t i, v, arc
    cdef int bit = 0, width, k
    memset(word, 0, arcs.n * sizeof(uint64_t))
    memset(runs, 0, sizeof(runs))
    for i in range(count):
        width = _width(arcs, sample[i], inherit)
        if width:
            own |= <uint64_t>1 << bit
            field[bit] = (~<uint64_t>0 >> (64 - width)) << bit
            word[sample[i]] |= <uint64_t>1 << bit
        for k in range(1, width):
            word[arcs.heads[arcs.offsets[sample[i]] + k - 1]] |= <uint64_t>1 << (bit + k)
        bit += width

    for v in range(arcs.n):
        if word[v]:
            for arc in range(arcs.offsets[v], arcs.offsets[v + 1]):
                word[arcs.heads[arc]] |= word[v]

    for i in range(arcs.n):
        reached = word[vertex_at[i]]
        kept, bits = 0, reached & own
        while bits:
            kept |= field[lowest_bit(bits)]
            bits &= bits - 1
        kept &= own | ~reached
        bits, before = kept & ~before, kept
        while bits:
            runs[lowest_bit(bits)] += 1
            bits &= bits - 1

    bit = 0
    for i in range(count):
        width = _width(arcs, sample[i], inherit)
        for k in range(width):
            fewest[i] = min(fewest[i], runs[bit + k]) if k else runs[bit]
        bit += width
