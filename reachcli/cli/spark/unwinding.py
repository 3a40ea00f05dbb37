"""Signals as exceptions, for work that must clean up before the process ends."""

from __future__ import annotations

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

# Long enough for the finalizer that dropped an exception to have returned.
_RETRY_SECONDS = 0.02


@contextmanager
def unwinding_on_signals() -> Iterator[None]:
    """After a signal, the block ends with its exception, whatever the code inside makes of that.

    A call to Java that is cut short breaks its connection, so the next one fails, and that failure
    replaces the exception. A finalizer, of which Py4J has one per object, just drops it.
    """
    heard: list[BaseException] = []

    def leave(number: int, _: object) -> NoReturn:
        heard.append(KeyboardInterrupt() if number == signal.SIGINT else SystemExit(128 + number))
        raise heard[0]

    def dropped(event: sys.UnraisableHookArgs) -> None:
        if event.exc_value in heard:
            signal.signal(signal.SIGALRM, leave)
            signal.setitimer(signal.ITIMER_REAL, _RETRY_SECONDS)
        elif not heard:
            sys.__unraisablehook__(event)

    sys.unraisablehook = dropped
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, leave)
    try:
        yield
    finally:
        if heard:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise heard[0]
