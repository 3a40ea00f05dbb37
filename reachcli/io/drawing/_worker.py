"""The child of graphviz.py: a script that answers each request with a picture, or with a message.

It ends when its input does, and the alarm ends a long layout even if the parent is gone.
"""

import pickle
import signal
import sys
from contextlib import suppress


def _render(source: bytes, format: str) -> bytes | str:
    try:
        import pygraphviz

        graph = pygraphviz.AGraph().from_string(source.decode())
        picture: bytes = graph.draw(format=format, prog="dot")
        graph.close()
    except Exception as error:
        return str(error)
    return picture


def _serve() -> None:
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _render(b"digraph { a }", "svg")  # the first drawing loads the fonts
    while True:
        source, format, seconds = pickle.load(sys.stdin.buffer)
        signal.setitimer(signal.ITIMER_REAL, seconds)
        picture = _render(source, format)
        signal.setitimer(signal.ITIMER_REAL, 0)
        pickle.dump(picture, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError):
        _serve()
