"""The files on a command line: checked before any is read, and written whole or not at all."""

import os
from collections.abc import Sequence
from contextlib import ExitStack

from ..io.files.target import Target
from ..support.errors import ArgumentError, InputError
from . import signals

_STANDARD_INPUT = ("-", "/dev/stdin", "/dev/fd/0")
STANDARD_OUTPUT = ("-", "/dev/stdout", "/dev/fd/1")

Named = Sequence[tuple[str, str]]  # the option or argument, and the path that it gives


class Files:
    """The files that a command line reads and writes.

    `replaceable` names the options and arguments whose file the output may take the place of.
    """

    def __init__(
        self, graph: str | None, read: Named, written: Named, replaceable: Sequence[str]
    ) -> None:
        self.graph, self.read, self.written, self.replaceable = graph, read, written, replaceable

    def check(self, command: str) -> None:
        if self.graph == "-" and os.isatty(0):
            raise ArgumentError(
                f"no graph to read; name a file or pipe one in, and see `reach {command} --help`"
            )
        piped = [name for name, path in self.read if path in _STANDARD_INPUT]
        if len(piped) > 1:
            piped.sort(key=lambda name: name.startswith("-"))
            raise ArgumentError(
                f"{piped[0]} and {piped[1]} would both read standard input; name a file for one"
            )
        for name, path in *self.read, *self.written:
            if not path:
                raise ArgumentError(f"{name} got an empty name; name a file")
        for name, path in self.read:
            # The reader says what is wrong with a graph, whose name may be a URL or a pattern.
            if name != "GRAPH" and path != "-" and not os.path.exists(path):
                raise InputError(f"no such file for {name}; check the name", path)
        self._check_stats()

    def _check_stats(self) -> None:
        """The report must not replace another file that the command makes."""
        stats = dict(self.written).get("--stats", "-")
        if stats in STANDARD_OUTPUT or (os.path.exists(stats) and not os.path.isfile(stats)):
            return
        for name, path in self.written:
            if name != "--stats" and same_file(path, stats):
                raise ArgumentError(f"--stats and {name} both name {stats}; choose another file")


def same_file(first: str | None, second: str | None) -> bool:
    """Whether two names lead to one file, which need not exist yet."""
    return bool(first and second and os.path.realpath(first) == os.path.realpath(second))


def open_target(files: ExitStack, name: str, compression: str | None = None) -> Target:
    """A file that neither a failure nor a signal leaves half written."""
    target = files.enter_context(Target(name, compression))
    if target.temporary:
        signals.remove_on_signal(os.fsencode(target.temporary))
    return target.open()
