"""One call's threads, seed and counters. Every parallel region asks `Run.team` for its size."""

import os

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint64_t
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec

from .base cimport HAS_OPENMP, draw

from ..support import cgroups
from ..support.arguments import whole_number

cdef extern from "shim.h":
    # Calling it also links this module to the OpenMP runtime, which `core` loads with settings.
    int processors "reach_processors"()

OPENMP = bool(HAS_OPENMP)

# Waking a thread costs about as much as visiting this many arcs.
GRAIN = 8192
# A request for more threads than this and than the cores is cut: each has a workspace.
MOST_THREADS = 64
CORES = None  # found once

# A team is worth waking once one in this many of its threads would have a grain of work.
cdef int SPARE_THREADS = 8
cdef double POLL_SECONDS = 0.05
cdef bint forked = False


def _note_fork():
    """libgomp's threads do not survive a fork, and a team in the child would wait forever."""
    global forked
    forked = True


os.register_at_fork(after_in_child=_note_fork)


def usable_cores():
    """The cores that this process may use."""
    global CORES
    if CORES is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else 0
        cores = max(cores, processors())  # OMP_PROC_BIND narrows this thread's own affinity
        CORES = min(cores, cgroups.quota_cores() or cores)
    return CORES


def default_threads():
    first = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    return int(first) if first.isdecimal() and int(first) else usable_cores()


def new_run(threads, seed=0):
    """The `Run` for a caller's keywords, once they are checked."""
    if threads is not None:
        threads = whole_number("threads", threads, least=1)
    return Run(threads, whole_number("seed", seed, least=None) % 2**64)


cdef class Run:
    def __init__(self, threads=None, uint64_t seed=0):
        self.threads = 1
        if HAS_OPENMP and not forked:
            self.threads = min(threads or default_threads(), max(MOST_THREADS, usable_cores()))
        self.seed = seed
        self.grain = GRAIN

    def draw(self, uint64_t place):
        """The random 64-bit number at a place."""
        return draw(self.seed, place)

    cdef int team(self, int64_t work) noexcept nogil:
        """How many threads should share about this many steps: one, or all.

        libgomp ends the threads that a smaller team leaves out, and the next large one pays for
        starting them again, which takes far longer than waking them.
        """
        return self.threads if work // self.grain >= max(2, self.threads // SPARE_THREADS) else 1

    cdef int poll(self) except -1 nogil:
        """Let Ctrl-C through. Call it outside parallel regions; it costs a look at the clock."""
        cdef timespec clock
        clock_gettime(CLOCK_MONOTONIC, &clock)
        cdef double now = clock.tv_sec + clock.tv_nsec * 1e-9
        if now >= self.next_poll:
            self.next_poll = now + POLL_SECONDS
            with gil:
                PyErr_CheckSignals()
        return 0
