"""The records of options that commands share. Those for reading are in io/options.py."""

from collections.abc import Sequence
from typing import Any

from ..support.errors import ArgumentError
from ..support.records import Record, flag, input_file, option, whole


class Choosing(Record):
    heading = "Choosing"

    within: str | None = option(
        "EXPR", "Keep only the vertices that this expression chooses. See `reach select`."
    )
    only: tuple[str, ...] = input_file(
        "Keep only the vertices in this file, one label per line. Repeatable.", repeats=True
    )
    without: tuple[str, ...] = option("V", "Leave out the vertex V. Repeatable.", repeats=True)
    bridge: bool = flag("Replace each path through vertices that are left out by an arc.")
    vertices: str | None = input_file(
        "Read attributes of the vertices from this table. It needs a header, and the labels "
        "in its first column."
    )
    group: str | None = option(
        "REGEX",
        "Merge the vertices whose labels give the same text for the first (...) of this "
        "regular expression.",
    )
    group_by: str | None = option(
        "COLUMN", "Merge the vertices that have the same value of this attribute."
    )
    show: str | None = option("EXPR", "Answer on the whole graph, but print only these vertices.")
    add: tuple[str, ...] = option(
        "COLUMNS|all", "Also print these attributes of each vertex.", repeats=True
    )
    unknown: str = option(
        "",
        "What to do if you name a label that the graph lacks. Default: error.",
        choices=("error", "skip"),
        default="error",
    )

    @property
    def cuts(self) -> bool:
        return bool(self.only or self.without) or self.within is not None

    @property
    def groups(self) -> bool:
        return self.group is not None or self.group_by is not None

    @property
    def added(self) -> list[str]:
        """The names that --add lists, which are none if it says "all"."""
        names = [name.strip() for given in self.add for name in given.split(",")]
        return [] if "all" in names else names


class Writing(Record):
    heading = "Output"

    output: str | None = option(
        "FILE",
        "Write to this file, which appears only once it is complete. Its suffix picks the "
        "format, and a further .gz, .zst, .bz2 or .xz compresses it.",
        file="written",
        short="-o",
    )
    to: str | None = option("FORMAT")  # the choices depend on the command
    marks: bool = flag("Give DOT the colours and sizes that pictures have.", heading="Pictures")
    cluster: str | None = option(
        "REGEX|COLUMN",
        "Draw a box around each group of vertices, with the groups chosen as by --group or "
        "--group-by.",
        heading="Pictures",
    )
    highlight: str | None = option("EXPR", "Make these vertices stand out.", heading="Pictures")
    around: str | None = option(
        "EXPR", "Draw only these vertices, their arcs and their neighbours.", heading="Pictures"
    )


class Running(Record):
    heading = "Running"

    threads: int | None = whole(
        "N", "How many threads to use. Default: all usable cores.", least=1, short="-j"
    )
    seed: int = whole("N", "The seed of all random choices. Default: 0.", least=None, default=0)
    stats: str | None = option(
        "FILE", "Write sizes, times, rounds and work as JSON.", file="written"
    )
    quiet: bool = flag("Print no notes, progress or summaries.", short="-q")
    verbose: bool = flag("Also print all guesses, sizes and times.", short="-v")


class Distributing(Record):
    heading = "Running"

    engine: str = option(
        "", "Where to run. Default: local.", choices=("local", "spark"), default="local"
    )
    master: str | None = option("URL", "The Spark cluster to run on.")
    pieces: int | None = whole("P", "Cut the graph into P pieces for Spark.", least=1)
    piece_size: int | None = whole("ARCS", "The most arcs in one piece for Spark.", least=1)


class Sources(Record):
    """The ways to name several sources, which `Inputs.sources` resolves."""

    source: tuple[str, ...] = option(
        "V", "A vertex to start from; repeatable.", repeats=True, short="-s"
    )
    sources_file: tuple[str, ...] = input_file(
        "Also start from the labels in this file, one per line.", repeats=True
    )
    match: tuple[str, ...] = option(
        "GLOB", "Also start from every label that matches this glob.", repeats=True
    )
    sources: tuple[str, ...] = option(
        "EXPR",
        "Also start from the vertices that this expression chooses. See `reach select`.",
        repeats=True,
    )

    @property
    def ways(self) -> tuple[tuple[str, ...], ...]:
        """The labels, the files, the globs and the expressions."""
        return self.source, self.sources_file, self.match, self.sources

    def require(self) -> None:
        if not self:
            raise ArgumentError(
                "--source is missing; name a vertex with -s V, or use --sources or --sources-file"
            )


class Targets(Record):
    target: tuple[str, ...] = option(
        "V", "A vertex to end at; repeatable.", repeats=True, short="-t"
    )
    targets_file: tuple[str, ...] = input_file(
        "Also end at the labels in this file, one per line.", repeats=True
    )
    match_target: tuple[str, ...] = option(
        "GLOB", "Also end at every label that matches this glob.", repeats=True
    )
    targets: tuple[str, ...] = option(
        "EXPR", "Also end at the vertices that this expression chooses.", repeats=True
    )

    @property
    def ways(self) -> tuple[tuple[str, ...], ...]:
        return self.target, self.targets_file, self.match_target, self.targets

    def require(self) -> None:
        if not self:
            raise ArgumentError(
                "--target is missing; name a vertex with -t V, or use --targets or --targets-file"
            )


class Lengths(Record):
    """The numbers that give a path its length."""

    weight: str | None = option("COLUMN", "The column that says how long each arc takes.")
    durations: str | None = option(
        "FILE|COLUMN",
        "How long each vertex takes. Name a file of `label number` rows, or an attribute. A "
        "vertex without a number takes no time.",
    )


class Summing(Record):
    sum: str | None = option("COLUMN", "Add up this attribute of the vertices that are counted.")


def methods(choices: Sequence[str], help: str) -> Any:
    return option("", help, choices=choices, default="auto")


SCC_METHODS_HELP = (
    "How to find the components. tarjan runs on one thread. pivot splits the graph by "
    "searches from random vertices. schudy does that in fewer rounds, with the shortcuts "
    "of Fineman's paper."
)
