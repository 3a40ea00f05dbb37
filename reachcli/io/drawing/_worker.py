"""The child of graphviz.py: a script that answers each request with a picture, or with a message.

It ends when its input does, and the alarm ends a long layout even if the parent is gone.
"""

import os
import pickle
import re
import signal
import sys
from contextlib import suppress
from tempfile import TemporaryFile


def _render(source: bytes, format: str, attempt: int) -> bytes | str:
    """Return the picture as bytes, or the reason for a failure as a string.

    If Graphviz finds no route for an arc, it leaves the arc out, and says so only on standard
    error. That counts as a failure too.
    """
    with TemporaryFile() as remarks:
        os.dup2(remarks.fileno(), 2)
        try:
            picture: bytes | str = _draw(source, format, attempt)
        except Exception as error:
            picture = str(error)
        remarks.seek(0)
        reported = re.search(rb"(?m)^Error: (.*)", remarks.read())
    return reported[1].decode(errors="replace") if reported else picture


def _draw(source: bytes, format: str, attempt: int) -> bytes:
    """Have Graphviz draw the source. Each attempt after the first asks less of the layout."""
    import pygraphviz

    graph = pygraphviz.AGraph().from_string(source.decode())
    try:
        if attempt >= 1:
            for edge in graph.edges():
                edge.attr["constraint"] = "true"
        if attempt >= 2:
            graph.graph_attr.update(newrank="false", splines="line")
        return bytes(graph.draw(format=format, prog="dot"))
    finally:
        graph.close()


def _serve() -> None:
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _render(b"digraph { a }", "svg", 0)  # the first drawing loads the fonts
    while True:
        source, format, attempt, seconds = pickle.load(sys.stdin.buffer)
        signal.setitimer(signal.ITIMER_REAL, seconds)
        picture = _render(source, format, attempt)
        signal.setitimer(signal.ITIMER_REAL, 0)
        pickle.dump(picture, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError):
        _serve()
