"""Decide by search which arcs of a DAG have a detour, for 512 tails at a time.

A bit-parallel sweep marks what each tail reaches by two arcs or more, level by level. It need not
go as far as the heads: a search back from a head finds the tail's bit on a vertex that still waits,
or else there is no detour. Where reach grows exponentially, meeting in the middle takes the square
root of the work. So the sweep pauses now and then, and searches go on for as long as they promise
to finish in less work than it has done.

Work O(m) for a sweep at worst, searches included. Parallel over sweeps. Workspace: that of a sweep,
and 8 bytes per vertex and thread as far as the searches go.
"""

import numpy as np

from cython.parallel cimport prange
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from ..base cimport (
    bytes_of, has_bit, ids_of, prefetch, set_bit, thread_number, vertex_t, words_of,
)
from ..csr cimport Arcs, Csr, degree
from ..frontier cimport AHEAD
from ..run cimport Run
from .lookup cimport NO, OPEN, YES
from .sweep cimport (
    ROW_BITS, ROW_WORDS, BitRow, Sweep, Sweeps, add_source, add_words, clear_row, fetch_ahead,
    schedule, take_all, take_level, take_next,
)

cdef enum:
    # Searches may take this fraction of the work that the sweep has done. From 1 to 4 hardly
    # matters on random DAGs and citations, and 4 is best on packages.
    SWEPT_PER_SEARCHED = 4
    # Searches start with a credit of this many shares, and one may take up to a quarter of that.
    TRIAL_SHARES = 32


cdef struct Trial:
    Arcs dag
    Arcs onward  # the arcs that a detour may take after its first
    Arcs backward  # the same turned round, with ascending rows
    const vertex_t* level_ends
    uint8_t* verdicts


# One sweep and its searches.
cdef struct Block:
    Sweep sweep
    uint64_t* seen  # clear between searches
    vertex_t* found  # room for n vertices, and then for a stack of n
    const vertex_t* tails
    int64_t size
    int64_t cut  # the rows before it are complete and passed on
    int64_t horizon  # the last head of an open arc
    int64_t open_arcs, visited, swept, searched


def judge(
    Run run, Sweeps sweeps, Csr dag, Csr onward, Csr backward, level_ends, tails, verdicts, starts
):
    """Decide the open arcs of 512 of the ascending tails from each of these places in their list.

    A detour goes on along `onward`, and `backward` has those arcs turned round. Without that and
    `level_ends`, there are no searches, and the sweeps take one vertex at a time.
    Returns the number of arcs visited.
    """
    cdef Trial trial = Trial(dag.arcs, onward.arcs, onward.arcs, NULL, bytes_of(verdicts))
    if level_ends is not None:
        trial.backward, trial.level_ends = backward.arcs, ids_of(level_ends)
    cdef int64_t n = dag.n, words = n // 64 + 8, count = len(tails), jobs = len(starts)
    marks = np.zeros((sweeps.count, words), np.uint64)
    lists = np.empty((sweeps.count, 2 * n), np.int32)
    cdef uint64_t* seen = words_of(marks)
    cdef vertex_t* found = ids_of(lists)
    cdef const vertex_t* tail = ids_of(tails)
    cdef const int32_t* start = ids_of(starts)
    cdef int64_t i, first, last, work = 0, wave = sweeps.per_poll(dag.n + dag.m)
    cdef int thread
    for first in range(0, jobs, wave):
        last = min(first + wave, jobs)
        for i in prange(first, last, nogil=True, num_threads=sweeps.count, schedule="dynamic"):
            thread = thread_number()
            work += _judge_block(trial, Block(
                sweeps.of_thread(thread), seen + thread * words, found + thread * 2 * n,
                tail + start[i], min(count - start[i], ROW_BITS), 0, 0, 0, 0, 0, 0,
            ))
        run.poll()
    run.work += work
    return work


cdef int64_t _judge_block(Trial trial, Block block) noexcept nogil:
    _review(&trial, &block)
    _take_two_steps(&trial, &block)
    if trial.level_ends == NULL:
        _advance_singly(&trial, &block)
        _review(&trial, &block)
    while block.open_arcs:
        _advance(&trial, &block, block.swept * 3 // 2 + 1)
        _review(&trial, &block)
        if block.open_arcs:
            _search_back(&trial, &block)
    _clean_up(&block)
    return block.swept + block.searched


cdef void _review(const Trial* trial, Block* block) noexcept nogil:
    """Close the arcs whose heads the sweep has passed, and find how far the others lead."""
    cdef int64_t i, arc, horizon = 0, open_arcs = 0
    cdef vertex_t head
    for i in range(block.size):
        for arc in range(trial.dag.offsets[block.tails[i]], trial.dag.offsets[block.tails[i] + 1]):
            if trial.verdicts[arc] == OPEN:
                head = trial.dag.heads[arc]
                if head < block.cut:
                    trial.verdicts[arc] = YES if has_bit(block.sweep.rows[head].words, i) else NO
                else:
                    horizon = max(horizon, head)
                    open_arcs += 1
    block.horizon, block.open_arcs = horizon, open_arcs


cdef void _take_two_steps(const Trial* trial, Block* block) noexcept nogil:
    """Mark the heads of the tails, and move those marks one arc on, the last head's first."""
    cdef Sweep sweep = block.sweep
    cdef int64_t i, arc
    for i in range(block.size):
        block.swept += degree(trial.dag, block.tails[i])
        for arc in range(trial.dag.offsets[block.tails[i]], trial.dag.offsets[block.tails[i] + 1]):
            if trial.dag.heads[arc] < block.horizon:
                add_source(sweep, trial.dag.heads[arc], i)
    cdef int64_t count = take_all(sweep, block.tails[0], sweep.visited)
    for i in range(count):
        block.found[i] = sweep.visited[count - 1 - i]
    for i in range(count):
        fetch_ahead(sweep, trial.onward, block.found, i, count)
        block.swept += _pass_on(sweep, trial.onward, block.found[i], block.horizon)
        clear_row(sweep.rows + block.found[i])
    block.cut = block.tails[0]


cdef inline int64_t _pass_on(Sweep sweep, Arcs dag, vertex_t v, int64_t horizon) noexcept nogil:
    cdef BitRow row = sweep.rows[v]  # a copy overlaps no other row, so the loop vectorizes
    cdef int64_t arc
    for arc in range(dag.offsets[v], dag.offsets[v + 1]):
        if dag.heads[arc] <= horizon:
            add_words(sweep.rows[dag.heads[arc]].words, row.words, ROW_WORDS)
            schedule(sweep, dag.heads[arc])
    return degree(dag, v) + 1


cdef void _advance_singly(const Trial* trial, Block* block) noexcept nogil:
    """Sweep to the horizon, in a DAG that is not numbered by level."""
    cdef Sweep sweep = block.sweep
    cdef int64_t count = 0, work = 0, horizon = block.horizon
    cdef vertex_t v = take_next(sweep, block.cut)
    while v >= 0:
        sweep.visited[count] = v
        count += 1
        work += _pass_on(sweep, trial.onward, v, horizon)
        v = take_next(sweep, v)
    block.visited, block.cut = count, horizon + 1
    block.swept += work


cdef void _advance(const Trial* trial, Block* block, int64_t until) noexcept nogil:
    """Sweep whole levels, until that has taken this much work in all or the horizon is passed."""
    cdef Sweep sweep = block.sweep
    cdef Arcs onward = trial.onward
    cdef int64_t i, size, work = block.swept, horizon = block.horizon
    cdef vertex_t* level
    while work < until and block.cut <= horizon:
        level = sweep.visited + block.visited
        size = take_level(sweep, trial.level_ends, block.cut, level)
        block.visited += size
        block.cut = trial.level_ends[level[0]] if size else onward.n
        if block.cut <= horizon:
            for i in range(size):
                fetch_ahead(sweep, onward, level, i, size)
                work += _pass_on(sweep, onward, level[i], horizon)
    block.swept = work


cdef void _search_back(const Trial* trial, Block* block) noexcept nogil:
    """Search for open arcs, while on average they take no more than their share of the work."""
    cdef int64_t i, arc, before, share = block.swept // (SWEPT_PER_SEARCHED * block.open_arcs)
    cdef int64_t credit = min(TRIAL_SHARES, block.open_arcs) * share
    for i in range(block.size):
        for arc in range(trial.dag.offsets[block.tails[i]], trial.dag.offsets[block.tails[i] + 1]):
            if credit <= 0:
                return
            if trial.verdicts[arc] == OPEN:
                before = block.searched
                trial.verdicts[arc] = _leads_to(
                    trial.backward, block, i, trial.dag.heads[arc],
                    before + min(credit, TRIAL_SHARES // 4 * share),
                )
                block.open_arcs -= trial.verdicts[arc] != OPEN
                credit += share - (block.searched - before)


cdef inline uint8_t _leads_to(
    Arcs backward, Block* block, int bit, vertex_t head, int64_t until
) noexcept nogil:
    """Whether a waiting vertex with this bit leads to the head. Depth-first, earliest first."""
    cdef vertex_t* stack = block.found + backward.n
    cdef int64_t arc, i, found = 0, depth = 1, work = block.searched + 1
    cdef uint8_t answer = YES if _carries(block.sweep, head, bit) else NO
    cdef vertex_t v, tail
    cdef int64_t least = max(block.cut, block.tails[bit] + 1)
    stack[0] = head
    while depth and answer == NO:
        depth -= 1
        v = stack[depth]
        work += 1
        for arc in range(backward.offsets[v + 1] - 1, backward.offsets[v] - 1, -1):
            tail = backward.heads[arc]
            if tail < least:
                break
            work += 1
            if work > until:
                answer = OPEN
                break
            if not has_bit(block.seen, tail):
                if _carries(block.sweep, tail, bit):
                    answer = YES
                    break
                set_bit(block.seen, tail)
                prefetch(backward.offsets + tail)
                block.found[found] = stack[depth] = tail
                found += 1
                depth += 1
    for i in range(found):
        block.seen[block.found[i] >> 6] = 0
    block.searched = work
    return answer


cdef inline bint _carries(Sweep sweep, vertex_t v, int bit) noexcept nogil:
    return has_bit(sweep.agenda, v) and has_bit(sweep.rows[v].words, bit)  # the first is cached


cdef void _clean_up(Block* block) noexcept nogil:
    cdef Sweep sweep = block.sweep
    cdef int64_t i, count = block.visited
    count += take_all(sweep, block.cut, sweep.visited + count)
    for i in range(count):
        if i + AHEAD < count:
            prefetch(sweep.rows + sweep.visited[i + AHEAD])
        clear_row(sweep.rows + sweep.visited[i])
