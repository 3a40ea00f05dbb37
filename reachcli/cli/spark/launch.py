"""`--engine spark`: refuse what Spark cannot do, and make sure that it is shut down again."""

import gc
import inspect
from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

from ...io.registry import BY_NAME
from ...spark import require_packages
from ...support.errors import ArgumentError, spelled
from ..job import Job
from ..options import Distributing, Running
from ..output import Output
from .unwinding import unwinding_on_signals

# The shared options that Spark honours, besides the parameters of its function for the command.
# It refuses all others, so that a new option is never ignored.
_HONOURED = {
    *Running.options,
    *Distributing.options,
    *("graph_file", "output", "to", "source", "sources_file"),
    *("format", "delimiter", "header", "columns", "comments", "encoding", "drop_zeros"),
    *("null", "where", "without", "undirected", "raw_cells"),
}


def on_spark(given: Sequence[str], job: Job, **arguments: Any) -> None:
    """Takes the place of a command's `run`. `given` names the options on the command line.

    Signals are exceptions again meanwhile, so that they unwind Spark's session.
    """
    gc.enable()
    with unwinding_on_signals(), ExitStack() as stack:
        require_packages()
        from .commands import COMMANDS, Session  # it needs those packages

        run = COMMANDS[job.command]
        taken = list(inspect.signature(run).parameters)[1:]
        for name in given:
            # `sources` is both the record of all ways to name them, and the one that Spark lacks.
            if name not in _HONOURED and (name not in taken or name == "sources"):
                asked = spelled(name, arguments[name] if name == "method" else None)
                raise ArgumentError(
                    f"{asked} does not work on Spark; leave it out, or use the local engine"
                )
        _check_output(job.output, counts="count" in given)
        run(Session(job, stack), **{name: arguments[name] for name in taken})
        job.report.enter("stopping Spark")


def _check_output(output: Output, counts: bool) -> None:
    streamed = [name for name, format in BY_NAME.items() if format.writes == "tables"]
    if not output.is_folder and output.format not in streamed:
        raise ArgumentError(
            f"{output.format} needs the whole graph in one process; "
            f"on Spark, write {', '.join(streamed)}"
        )
    if output.is_folder and output.format not in (None, "parquet"):
        raise ArgumentError(f"a folder is written as Parquet; name a file for {output.format}")
    if output.is_folder and counts:
        raise ArgumentError("--count prints one number; name a file for it, not a folder")
