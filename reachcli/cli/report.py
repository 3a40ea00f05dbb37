"""What a command tells about itself: notes, progress, and the figures for --stats and -v."""

import time
from contextlib import ExitStack
from typing import Any

from ..io.files.target import Target
from ..support.stats import Stats
from . import console
from .files import open_target
from .options import Running


class Report:
    def __init__(
        self, command: str, graph: str | None, method: str, running: Running, threads: int
    ) -> None:
        self._command, self._graph, self._method = command, graph, method
        self._running, self._threads = running, threads
        self.verbose = running.verbose
        self.watched = console.on_terminal() and not running.quiet
        self.wants_figures = bool(running.stats or self.verbose)
        self.stats = Stats()
        self.size: tuple[int, int] | None = None  # vertices and arcs
        self.counts_aborts = False  # even if there are none
        self.output: Target | None = None  # whose growth the progress shows
        self._seconds = {"read": 0.0, "compute": 0.0, "write": 0.0}
        self._phase, self._since = "start", time.perf_counter()
        self._file: Target | None = None
        self._progress: console.Progress | None = None

    def open(self, files: ExitStack) -> None:
        if self._running.stats:
            self._file = open_target(files, self._running.stats)
        if self.watched:
            self._progress = console.Progress(self._describe)
            files.callback(self.stop_progress)

    def say(self, message: str) -> None:
        """A line that even -q does not hide."""
        console.say(message)

    def note(self, message: str) -> None:
        if not self._running.quiet:
            console.say(message)

    def detail(self, message: str) -> None:
        if self.verbose:
            console.say(message)

    def enter(self, phase: str) -> str:
        """Charge the time from now on to this phase, and return the one before."""
        before, now = self._phase, time.perf_counter()
        if before in self._seconds:
            self._seconds[before] += now - self._since
        self._phase, self._since = phase, now
        return before

    def stop_progress(self) -> None:
        if self._progress:
            self._progress.stop()
            self._progress = None

    def finish(self) -> None:
        """Stop the clock, and put the file of figures in place."""
        self.enter("finishing")
        self.stop_progress()
        if self._file:
            import json

            self._file.write(json.dumps(self._figures(), indent=2).encode() + b"\n")
            self._file.commit()

    def summarize(self) -> None:
        if self.verbose:
            figures = self._figures()
            figures |= {name: f"{time:.3f} s" for name, time in figures.pop("seconds").items()}
            self.detail(", ".join(f"{k} {v}" for k, v in figures.items() if v is not None))

    def _describe(self) -> str:
        if self._phase in ("start", "read"):
            name = self._graph or "both graphs"
            return f"reading {'standard input' if name == '-' else name}"
        if self._phase not in ("compute", "write"):
            return self._phase
        if self.output and self.output.written:
            doing = "writing" if self._phase == "write" else "computing"
            return f"{doing}, {self.output.written / 1e6:,.0f} MB written"
        size = " on {:,} vertices and {:,} arcs".format(*self.size) if self.size else ""
        return f"{self._command}{size}"

    def _figures(self) -> dict[str, Any]:
        stats = self.stats
        vertices, arcs = self.size or (None, None)
        figures = {
            "method": stats.method or self._method,
            "threads": stats.threads or self._threads,
            "vertices": vertices,
            "arcs": arcs,
            "seconds": {phase: round(time, 6) for phase, time in self._seconds.items()},
            "rounds": stats.rounds,
            "work": stats.work,
        }
        if stats.aborts or self.counts_aborts or stats.method in ("shortcut", "schudy"):
            figures["aborts"] = stats.aborts
        return figures | stats.details
