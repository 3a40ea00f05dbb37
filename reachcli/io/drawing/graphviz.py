"""Run Graphviz in a process of its own.

A layout cannot be interrupted, can take hours on an unlucky graph, and sometimes aborts. In a
child it can be held to a time limit, and takes nothing down with it.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import time
from contextlib import suppress
from typing import Self

from ...support.errors import LimitError, OutputError

# About one random graph in a hundred defeats the first attempt. `_worker.py` says how they differ.
ATTEMPTS = 3

_WORKER = os.path.join(os.path.dirname(__file__), "_worker.py")


class Graphviz:
    """The child starts at once, so that it loads while the caller prepares the first drawing.
    It serves one thread at a time."""

    def __init__(self) -> None:
        self._child = _start()

    def render(self, source: bytes, format: str, seconds: float, advice: str) -> bytes:
        """The picture for a text in DOT. `advice` ends the message if that takes too long."""
        end = time.monotonic() + seconds
        for attempt in range(ATTEMPTS):
            picture = self._ask(source, format, attempt, max(end - time.monotonic(), 0.001))
            if picture is None:
                raise LimitError(f"the layout takes more than {seconds:g} s; {advice}")
            if isinstance(picture, bytes):
                return picture
        raise OutputError(f"Graphviz cannot draw this graph ({picture!s}); {advice}")

    def _ask(self, *request: object) -> bytes | str | None:
        """The picture, what went wrong, or None if the time ran out."""
        child = self._child
        assert child.stdin and child.stdout
        try:
            pickle.dump(request, child.stdin)
            child.stdin.flush()
            answer: bytes | str = pickle.load(child.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            status = child.wait()
            self.close()
            self._child = _start()
            return None if status == -signal.SIGALRM else f"it ended with status {status}"
        return answer

    def close(self) -> None:
        self._child.kill()
        with suppress(OSError), self._child:  # which closes the pipes and waits
            pass

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _start() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", _WORKER],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # Fontconfig's and Graphviz's remarks are none of the user's
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
