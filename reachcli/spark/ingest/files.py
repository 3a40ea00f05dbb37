"""Read a file or a folder on the executors, with the reader that the local engine uses.

The driver lists the files and cuts them into ranges of bytes. Afterwards it makes the checks that
need a whole file or folder, and has the ranges read again if a guess did not hold.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...graph.graph import Graph
from ...io.choosing import chosen
from ...io.detect import detect
from ...io.dialect import Amendments
from ...io.files.lakes import partition_of
from ...io.formats.parquet import open_file
from ...io.options import Options
from ...io.ranges import TextRange, check_whole, is_open_quote
from ...support.errors import InputError
from ..runtime.rounds import Cluster, Round
from ..runtime.steps import StepContext, StepReport
from .blocks import BLOCK_ROWS, Blocks, LabelKind, kinds_of
from .conditions import Sightings, check_values
from .graph import LEAST_PIECES, PIECE_SIZE, Sizing
from .listing import File
from .parquet import ParquetRange, SharedFolder, shared_folder
from .text_folder import by_name, within_partition

# A task reads this many bytes for each arc that a piece may hold. The rows of a large graph are
# longer than this, so a task reads fewer arcs than a piece holds.
BYTES_PER_ARC = 8
# Smaller ranges are not worth a task.
LEAST_RANGE = 1 << 16


@dataclass
class Reading:
    """How to read the input, as far as that is known."""

    options: Options
    size: int  # of a range, in bytes
    keys: list[str]  # the columns that partitions give
    folder: SharedFolder | None
    whole: set[str] = field(default_factory=set)  # where a label with a line break spans ranges
    corrected: dict[str, Options] = field(default_factory=dict)  # by file
    amendments: dict[str, Amendments] = field(default_factory=dict)  # by file
    as_text: bool = False


def read_files(
    cluster: Cluster, files: list[File], options: Options, sizing: Sizing
) -> tuple[Round, list[str]]:
    """The round that holds the blocks, and the notes for the user."""
    share = sum(file.size for file in files) // (sizing.pieces or LEAST_PIECES)
    size = max(LEAST_RANGE, min(share + 1, BYTES_PER_ARC * (sizing.piece_size or PIECE_SIZE)))
    keys = list({key: None for file in files for key in partition_of(file.path)})
    reading = Reading(options, size, keys, shared_folder(files, options))
    ranges = [(file, start) for file in files for start in range(0, max(file.size, 1), size)]
    while True:
        read = cluster.first_round(_read_range, len(ranges), ranges=ranges, reading=reading)
        by_file = defaultdict(list)
        for piece, report in read.reports.items():
            by_file[ranges[piece][0].name].append(report)
        if (notes := _settled(reading, by_file)) is None:
            continue
        # Integers among text count in the order of first appearance, which only text keeps.
        if not reading.as_text and kinds_of(read) > {LabelKind.TEXT}:
            reading.as_text = True
            continue
        return read, notes + check_values(read.told("sightings").values())


def _settled(reading: Reading, by_file: dict[str, list[StepReport]]) -> list[str] | None:
    """The notes, or None after a correction to the reading."""
    quoted = {
        name
        for name, reports in by_file.items()
        if len(reports) > 1 and any(is_open_quote(report.error) for report in reports)
    }
    if quoted - reading.whole:
        reading.whole |= quoted
        return None
    notes, plans = list(reading.folder.notes if reading.folder else []), []
    before, options = (len(reading.corrected), len(reading.amendments)), reading.options
    for name, reports in by_file.items():
        _raise_first(reports)
        tallies = [report.values["tally"] for report in reports if "tally" in report.values]
        notes += reports[0].values.get("notes", [])
        if tallies and (amendments := check_whole(tallies)):
            reading.amendments[name] = amendments
        plans += [tally.plan for tally in tallies[:1]]
    if not options.columns:
        for name, ends in by_name(plans, reading.keys).items():
            if name not in reading.corrected:
                reading.corrected[name] = options.but(columns=ends)
                reading.amendments.pop(name, None)  # they were for other columns
    return notes if (len(reading.corrected), len(reading.amendments)) == before else None


def _raise_first(reports: list[StepReport]) -> None:
    """Raise the first error of one file's ranges, with its true line."""
    lines = 0
    for report in reports:
        if isinstance(report.error, InputError) and report.error.line and "tally" in report.values:
            raise InputError(report.error.problem, report.error.file, report.error.line + lines)
        if report.error is not None:
            raise report.error
        lines += report.values["tally"].lines if "tally" in report.values else 0


def _read_range(
    context: StepContext, ranges: list[tuple[File, int]], reading: Reading
) -> Iterator[None]:
    (file, start), blocks, run = ranges[context.piece], Blocks(context), context.run
    options, as_text = reading.corrected.get(file.name, reading.options), reading.as_text
    options = options.but(amendments=reading.amendments.get(file.name))
    stop = min(start + reading.size, file.size)
    context.report(sightings=(sightings := Sightings()))

    def add(graphs: Iterator[Graph], options: Options, with_arcs: bool = True) -> Iterator[None]:
        for graph in graphs:
            tails, heads = chosen(run, graph, options, sightings.look_at_arcs).arcs()
            count = len(tails) if with_arcs else 0
            blocks.add(graph.labels, tails[:count], heads[:count])
            yield

    with file.opened() as (content, source):
        format, sample = detect(source, options)
        options.check_drop_zeros(format.name)
        if format.name == "parquet" and "compression" not in source.guesses:
            with open_file(source, content) as table:
                share = start, stop, max(file.size, 1)
                groups = ParquetRange(run, file, table, share, reading.folder, options)
                context.report(notes=groups.notes)
                rows = min(BLOCK_ROWS, max(reading.size // BYTES_PER_ARC * 2, 1))
                yield from add(groups.blocks(rows, as_text), options)
            return
        if format.reads != "lines":
            raise InputError(
                "Spark reads lines of text and plain Parquet; make those with `reach convert`",
                file.name,
            )
        options, meets = within_partition(file, reading.keys, options, sightings)
        text = TextRange(content, format, sample, options, split=file.name not in reading.whole)
        context.report(tally=text.tally)
        yield from add(text.blocks(run, start, stop, reading.size, as_text), options, meets)
        first, last = (text.vertices * byte // max(file.size, 1) for byte in (start, stop))
        for vertex in range(first, last, BLOCK_ROWS):
            blocks.declare(np.arange(vertex, min(vertex + BLOCK_ROWS, last)) + 1, as_text)
            yield
