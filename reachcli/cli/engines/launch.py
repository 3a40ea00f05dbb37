"""`--engine spark`: refuse what Spark cannot do, and make sure that it is shut down again."""

import gc
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ...io.registry import BY_NAME
from ...spark import require_packages
from ...support.errors import ArgumentError
from ..checks import flag, given
from ..command import Request
from ..inputs import Inputs
from ..output import Output
from ..report import Report
from .base import Engine
from .unwinding import unwinding_on_signals

# Every option that Spark honours. Any other must be left as it is, so that none is ignored.
_HONOURED = {
    *("graph", "engine", "master", "pieces", "piece_size", "method", "threads", "seed"),
    *("output", "to", "stats", "quiet", "verbose"),
    *("format", "delimiter", "header", "columns", "comments", "encoding", "drop_zeros"),
    *("null", "where", "without", "undirected", "raw_cells"),
    *("source", "sources_file", "reverse", "max_hops", "hops", "exclude_sources", "count"),
    *("groups", "condense", "numbers", "min_size", "budget", "merged"),
}


@contextmanager
def launched(request: Request, inputs: Inputs, output: Output, report: Report) -> Iterator[Engine]:
    """Within the block, signals are exceptions again, so that they unwind Spark's session."""
    gc.enable()
    with unwinding_on_signals(), ExitStack() as running:
        _check(request, output)
        require_packages()
        from .spark import SparkEngine

        engine = SparkEngine(request.options, inputs, output, report, running)
        yield engine
        engine.report_rounds()
        report.enter("stopping Spark")


def _check(request: Request, output: Output) -> None:
    options, cure = request.options, "leave it out, or use the local engine"
    for name in given(options):
        if name not in _HONOURED or (request.command, name) == ("shortcut", "max_hops"):
            raise ArgumentError(f"{flag(name)} does not work on Spark; {cure}")
    method = options["method"]
    if method not in (("auto", "bfs") if "source" in options else ("auto",)):
        raise ArgumentError(f"Spark has no --method {method} for {request.command}; {cure}")
    streamed = [name for name, format in BY_NAME.items() if format.writes == "tables"]
    if not output.is_folder and output.format not in streamed:
        raise ArgumentError(
            f"{output.format} needs the whole graph in one process; "
            f"on Spark, write {', '.join(streamed)}"
        )
    if output.is_folder and output.format not in (None, "parquet"):
        raise ArgumentError(f"a folder is written as Parquet; name a file for {output.format}")
    if output.is_folder and options.get("count"):
        raise ArgumentError("--count prints one number; name a file for it, not a folder")
