"""One run of a command: its inputs, output and report."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any, TypedDict

from ..core.run import Run
from ..io.options import Options
from ..support.errors import ArgumentError, spelled
from ..support.stats import Stats
from .files import Files
from .inputs import Inputs
from .options import Choosing, Distributing, Running, Writing
from .output import Output, Writes
from .replacing import check_paths
from .report import Report

Runner = Callable[..., bool | None]

if TYPE_CHECKING:

    class Common(TypedDict):
        """The keywords that every function of the API takes."""

        threads: int | None
        seed: int
        stats: Stats


class Job:
    """What the `run` of a command works with."""

    def __init__(
        self,
        command: str,
        files: Files,
        writes: Writes | None,
        reading: Options,
        choosing: Choosing,
        writing: Writing,
        running: Running,
        distributing: Distributing,
        *,
        keeps: bool,
        method: str,
    ) -> None:
        files.check(command)
        check_paths(files)
        self.command, self.running, self.distributing = command, running, distributing
        self.run = Run(running.threads)  # for chores, which stay out of the reported counts
        self.report = Report(command, files.graph, method, running, self.run.threads)
        self.output = Output(writes, writing, reading, files, keeps, self.run, self.report)
        reading = reading.but(skips_unknown=choosing.unknown == "skip")
        self.inputs = Inputs(files, reading, choosing, self.output, self.run, self.report)
        self.common: Common = {
            "threads": running.threads,
            "seed": running.seed,
            "stats": self.report.stats,
        }

    def execute(self, run: Runner, arguments: Mapping[str, Any]) -> bool:
        """Whether the answer is yes. A failure throws away the files that were begun."""
        on_spark = self.distributing.engine == "spark"
        if self.distributing and not on_spark:
            name = next(iter(self.distributing.given()))
            raise ArgumentError(f"{spelled(name)} is for Spark; add --engine spark")
        if not on_spark:
            self.inputs.expect(arguments.values())
        with ExitStack() as files:
            # First of all, so that a fault there shows before a long read.
            self.output.open(files, may_be_folder=on_spark)
            self.report.open(files)
            answer = run(self, **arguments)
            self.output.finish()
            self.report.finish()
            self.output.commit()  # last, when nothing else can fail
            self.report.summarize()
        return answer is not False

    def no_result(self, why: str) -> bool:
        """Answer no, and leave an existing output file as it is."""
        self.output.discard()
        self.report.say(why)
        return False
