"""Standard error: one-line messages, and a line of progress that gets out of their way."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from ..support.errors import without_passwords
from . import signals

_STDERR = 2
_WIPE = "\r\033[K"
_FIRST_SECONDS, _NEXT_SECONDS = 1.0, 0.25

_lock = threading.Lock()
_shown = False


def printable(text: str) -> str:
    r"""Escape what could break the line or steer a terminal, and bytes that are not UTF-8.

    >>> print(printable("a\tb\x1b[0m caf\udce9"))
    a\tb\x1b[0m caf\xe9
    """
    return "".join(c if c.isprintable() else _escaped(c) for c in text)


def _escaped(character: str) -> str:
    if "\udc80" <= character <= "\udcff":
        return f"\\x{ord(character) & 0xFF:02x}"
    return ascii(character)[1:-1]


def say(message: str) -> None:
    _put(f"reach: {printable(without_passwords(message))}\n", progress=False)


def on_terminal() -> bool:
    return os.isatty(_STDERR)


def _put(text: str, *, progress: bool) -> None:
    global _shown
    with _lock, suppress(OSError):  # a message that cannot be shown must not fail the job
        data = (_WIPE * _shown + text).encode()
        _shown = progress
        signals.set_progress_shown(progress)
        while data:
            data = data[os.write(_STDERR, data) :]


class Progress:
    """A line of progress. After a second, it shows what `describe` returns and the time so far."""

    def __init__(self, describe: Callable[[], str]) -> None:
        self._describe, self._start = describe, time.monotonic()
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._show, daemon=True)
        with suppress(RuntimeError):  # the process may have no more threads
            self._thread.start()

    def stop(self) -> None:
        self._stopped.set()
        if self._thread.is_alive():
            self._thread.join()
        _put("", progress=False)

    def _show(self) -> None:
        pause = _FIRST_SECONDS
        while not self._stopped.wait(pause):
            pause = _NEXT_SECONDS
            with suppress(OSError):
                if os.tcgetpgrp(_STDERR) != os.getpgrp():  # a background job keeps quiet
                    continue
            with suppress(OSError):
                seconds = time.monotonic() - self._start
                line = f"reach: {seconds:.0f} s, {printable(without_passwords(self._describe()))}"
                width = os.get_terminal_size(_STDERR).columns or 80
                _put("\r" + line[: width - 1], progress=True)
