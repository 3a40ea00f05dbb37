"""Keep the graph in step with its files, and never take in one that is half written."""

from __future__ import annotations

import asyncio
import fcntl
import os
import signal
import stat
from collections.abc import Callable, Iterator, Sequence

from ..graph.graph import Graph
from ..support.errors import ReachError
from .snapshot import Snapshot

# A changed file is read once it has stayed the same for this long.
SETTLE_SECONDS = 0.2
BEING_WRITTEN = "the file is being written"

State = list[tuple[str, int, int, int, int]]


class Watch:
    """Reads the graph again when its files change.

    `snapshot` is the last graph that was read whole. If the files have moved on since, `stale` says
    why they have not been read.
    """

    def __init__(self, read: Callable[[], Graph], paths: Sequence[str], threads: int | None):
        # A pipe cannot be read twice, and then no other file can bring a new graph either.
        self._paths = [] if any(map(_is_stream, paths)) else paths
        self._read, self._threads = read, threads
        self._seen = self._state()
        self.snapshot = Snapshot(read(), 1, threads)
        self.stale: str | None = None
        self._fault: str | None = None  # of the files as they were last seen
        self._reading = asyncio.Lock()
        if self._is_open_for_writing():
            self._seen = []

    async def refresh(self) -> None:
        """Afterwards the snapshot is as new as the files were before the call, or is `stale`."""
        waited = self._reading.locked()
        async with self._reading:
            if waited and self.stale == BEING_WRITTEN:
                return  # or each of a queue of requests would wait for the writer in turn
            state = self._state()
            if state != self._seen:
                await self._take_in(state)
            else:
                self.stale = self._fault

    async def _take_in(self, state: State) -> None:
        self.stale = BEING_WRITTEN
        if self._is_open_for_writing():
            return
        await asyncio.sleep(SETTLE_SECONDS)
        if self._state() != state or self._is_open_for_writing():
            return
        read = await asyncio.to_thread(self._next)
        if self._state() != state:
            return
        self._seen = state
        if isinstance(read, Snapshot):
            self.snapshot = read
        self.stale = self._fault = read if isinstance(read, str) else None

    def _next(self) -> Snapshot | str:
        try:
            return Snapshot(self._read(), self.snapshot.version + 1, self._threads)
        except ReachError as error:
            return str(error)
        except Exception as error:  # whatever a file does, the graph at hand is still served
            return f"the file cannot be read: {error!r}"

    def _state(self) -> State:
        state = []
        for path in _files(self._paths):
            try:
                facts = os.stat(path)
                state.append(
                    (path, facts.st_ino, facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns)
                )
            except OSError:
                state.append((path, 0, 0, 0, 0))
        return state

    def _is_open_for_writing(self) -> bool:
        return any(map(_has_writer, _files(self._paths)))


def _is_stream(path: str) -> bool:
    if path == "-" or path.startswith(("/dev/stdin", "/dev/fd/")):
        return True
    return os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))


def _files(paths: Sequence[str]) -> Iterator[str]:
    for path in paths:
        yield path
        for folder, _, names in sorted(os.walk(path)):
            yield from (os.path.join(folder, name) for name in sorted(names))


def _has_writer(path: str) -> bool:
    """Half of an edge list is an edge list too, and `slow-tool > FILE` may pause for long. Linux
    refuses a read lease just while a file is open for writing. Where leases are not to be had, as
    on another's file, only the wait for the file to settle remains."""
    if not hasattr(fcntl, "F_SETLEASE"):
        return False
    try:
        descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    except OSError:
        return False
    try:
        if stat.S_ISREG(os.fstat(descriptor).st_mode):
            # A writer that comes during the lease raises a signal, and SIGIO would end us.
            fcntl.fcntl(descriptor, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    finally:
        os.close(descriptor)  # which gives the lease up
    return False
