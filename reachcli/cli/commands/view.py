"""Explore a graph in the browser, or ask about it over HTTP.

Examples:
  reach view deps.csv --open
  reach view history.reach --port 8123 &  # and then:
  curl 'localhost:8123/api/path?source=main&target=v1'

Prints the address of a page that only this machine can reach, and serves it until Ctrl-C. The
page searches, draws, and gives the command for what it shows. Its answers come from a JSON API
that other programs can use too. When the file changes, it is read again.
"""

import gc
import os
import threading
import webbrowser
from collections.abc import Container
from importlib.util import find_spec

import click

from ...graph.graph import Graph
from ...io.options import Options, Wanted
from ...support.errors import ArgumentError, OutputError
from ...support.records import flag, option, whole
from ...view.drawings import Reading
from ...view.watch import Watch
from ..command import command
from ..job import Job
from ..options import Choosing

LIBRARIES = "pygraphviz", "tornado"
LAST_PORT, DAY = 65535, 86400


@command(writes=None, keeps=True)
def run(
    job: Job,
    port: int = whole("N", "The port to listen on. Default: any free port.", default=0),
    open: bool = flag("Open the page in the browser."),
    timeout: float = option(
        "SECONDS",
        "The most time for one question, and for one layout. Default: 10.",
        number=float,
        default=10.0,
    ),
) -> None:
    _check(port, timeout)
    from ...view.server import Server  # it needs Tornado

    server = Server(port, timeout, _reading(job.inputs.path))
    job.inputs.reading = job.inputs.reading.but(may_map=False)

    def read() -> Graph:
        return job.inputs.fresh().graph(attributes=Wanted(all=True))

    def announce() -> None:
        os.write(1, f"{server.url}\n".encode())
        job.report.note("serving until Ctrl-C")
        if open:  # which may not return before the browser does
            threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()

    watch = Watch(read, job.inputs.paths, job.running.threads)
    job.report.finish()
    gc.freeze()
    gc.enable()  # unlike other commands, this one lives long enough to pile up garbage
    server.serve(watch, announce)


def _check(port: int, timeout: object) -> None:
    if port > LAST_PORT:
        raise ArgumentError(f"--port is {port}; give at most {LAST_PORT}")
    if not (isinstance(timeout, float) and 0.001 <= timeout <= DAY):
        raise ArgumentError(f"--timeout is {timeout!r}; give seconds, from 0.001 to {DAY}")
    if missing := [name for name in LIBRARIES if not find_spec(name)]:
        raise OutputError(
            f"reach view needs {' and '.join(missing)}; run `pip install {' '.join(missing)}`, "
            "or install reach with the extra `draw`"
        )


def _reading(path: str) -> Reading:
    """The options that say how to read the graph, as they were typed."""
    given = click.get_current_context().params

    def words(names: Container[str]) -> list[str]:
        found: list[str] = []
        for name, values in given.items():
            flag = name.replace("_", "-")
            for value in values if isinstance(values, tuple) else [values]:
                if name in names and isinstance(value, bool):
                    found.append(f"--{flag}" if value else f"--no-{flag}")
                elif name in names and value is not None:
                    found += [f"--{flag}", str(value)]
        return found

    names = {*Options.options, *Choosing.options} - {"keep", "add"}
    reshaping = words(Choosing.options.keys() - {"vertices", "unknown", "add"})
    file = f"./{path}" if path.startswith("-") and path != "-" else path
    return Reading([file, *words(names)], bool(reshaping), words(["keep"]))
