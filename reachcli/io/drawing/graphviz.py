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
from contextlib import suppress
from typing import Self

from ...support.errors import LimitError, OutputError

_WORKER = os.path.join(os.path.dirname(__file__), "_worker.py")


class Graphviz:
    """The child starts at once, so that it loads while the caller prepares the first drawing.
    It serves one thread at a time."""

    def __init__(self) -> None:
        self._child = _start()

    def render(self, source: bytes, format: str, seconds: float, advice: str) -> bytes:
        """The picture for a text in DOT. `advice` ends the message if that takes too long."""
        child = self._child
        assert child.stdin and child.stdout
        try:
            pickle.dump((source, format, seconds), child.stdin)
            child.stdin.flush()
            picture: bytes | str = pickle.load(child.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            status = child.wait()
            self.close()
            self._child = _start()
            if status == -signal.SIGALRM:
                raise LimitError(f"the layout takes more than {seconds:g} s; {advice}") from None
            picture = f"it ended with status {status}"
        if isinstance(picture, str):
            raise OutputError(f"Graphviz cannot draw this graph ({picture}); {advice}")
        return picture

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
