"""Read a range of bytes of a text file as blocks of arcs, so that many readers can share one file.

A row belongs to the range in which it starts. Every reader samples the start of the file for
itself. A file that cannot be entered in the middle, such as a compressed one, goes to the first
range whole, still block by block.
"""

from __future__ import annotations

import copy
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import IO

from ..core.run import Run
from ..graph.graph import Graph, Origin
from ..support import memory
from ..support.errors import InputError
from .dialect import Amendments
from .files.source import Source
from .options import Options
from .registry import Format
from .tables.faults import UNCLOSED
from .tables.plan import ScanPlan
from .tables.review import Findings, review
from .tables.sample import Sample
from .tables.scan import MAX_LABEL

_LINE_END = re.compile(rb"\r\n?|\n")
_LEAST_BLOCK = 4 * MAX_LABEL


class Tally:
    """What one range held, for the checks that need a whole file."""

    def __init__(self, plan: ScanPlan) -> None:
        self.plan = plan
        self.lines = self.rows = 0
        self.findings: Findings = Counter()

    def add(self, findings: Findings, lines_before: int = 0) -> None:
        is_first = findings["comments"] and not self.findings["comments"]
        findings["comment_line"] = findings["comment_line"] + lines_before if is_first else 0
        self.findings.update(findings)


class TextRange:
    """Reads a range of bytes from a text file, so that several tasks can share the file.

    `file` is the seekable file behind `sample`. With `split` off, the first range takes all.

    Lines in errors count as if no other range came before this one.
    """

    def __init__(
        self, file: IO[bytes], format: Format, sample: Sample, options: Options, split: bool
    ) -> None:
        self.file, self.source, self.module = file, sample.source, format.module
        self.plan = plan = self.module.plan(sample, options)
        if options.amendments and options.amendments.start:
            plan.start, plan.line = options.amendments.start
        if plan.indivisible:
            cure = "make an edge list with `reach convert`"
            raise InputError(f"{plan.indivisible} cannot be read in parts; {cure}", plan.name)
        self.split = split and not {"compression", "encoding"} & self.source.guesses.keys()
        self.vertices = plan.dialect.n  # those that a matrix declares, from 1 up
        self.tally = Tally(plan)

    def blocks(self, run: Run, start: int, stop: int, size: int, as_text: bool) -> Iterator[Graph]:
        """The rows that start from byte `start` up to `stop`, about `size` bytes at a time."""
        if self.split:
            first = self.source.offset + self.plan.start
            start, stop = (
                self._row_start(place) if place > first else first for place in (start, stop)
            )
            self.file.seek(start)
            text = self.file.read(stop - start)
            if len(text) != stop - start:
                raise EOFError
            if text:
                yield self._scan(run, text, as_text)
        elif start == 0:
            yield from self._stream(run, size, as_text)

    def _row_start(self, place: int) -> int:
        """The first place from here on that follows a line end, or the end of the file."""
        self.file.seek(place - 1)
        text = b""
        while True:
            more = self.file.read(max(len(text), 4096))
            text += more
            end = _LINE_END.search(text)
            if not more or (end and end.end() < len(text)):
                return place - 1 + (end.end() if end else len(text))

    def _stream(self, run: Run, size: int, as_text: bool) -> Iterator[Graph]:
        source = self.source
        source.fill(self.plan.start)
        del source.data[: self.plan.start]
        while end := self._whole_lines(max(size, _LEAST_BLOCK)):
            text = bytes(source.data[:end])
            try:
                block = self._scan(run, text, as_text)
            except InputError as error:
                # Leave that row to the next block, which has room for the whole of a valid one.
                lines = (error.line or 1) - self.plan.line - self.tally.lines
                if not lines or not is_open_quote(error):
                    raise
                end = next(islice(_LINE_END.finditer(text), lines - 1, None)).end()
                block = self._scan(run, text[:end], as_text)
            del source.data[:end]
            yield block

    def _whole_lines(self, size: int) -> int:
        """Read on, and return where the last line ends within about this many bytes."""
        source = self.source
        while True:
            source.fill(size + 1)
            if len(source.data) <= size:
                return len(source.data)
            # A CR at the very end may be half of a CRLF.
            end = max(source.data.rfind(b"\n", 0, size), source.data.rfind(b"\r", 0, size - 1))
            if end >= 0:
                return end + 1
            size *= 2
            memory.require(4 * size, f"a very long line of {source.name}")

    def _scan(self, run: Run, text: bytes, as_text: bool) -> Graph:
        plan, tally = copy.copy(self.plan), self.tally
        plan.start, plan.line = 0, plan.line + tally.lines
        plan.whole = False
        source = Source(plan.name, iter([text]))
        source.fill(len(text) + 1)
        scanned = self.module.scan(run, source, plan)
        arcs = scanned.arcs
        if plan.dialect.is_matrix:
            arcs.tails[:] += 1
            arcs.heads[:] += arcs.heads >= 0
        labels = arcs.number(as_text)
        tally.lines, tally.rows = tally.lines + scanned.lines, tally.rows + scanned.rows
        tally.add(plan.findings)
        return arcs.graph(labels, Origin(plan.name))


def is_open_quote(error: Exception | None) -> bool:
    """Whether the error may only mean that a range ended within a label that has a line break."""
    return isinstance(error, InputError) and error.code == UNCLOSED


def check_whole(tallies: list[Tally]) -> Amendments | None:
    """Check a file from the tallies of all its ranges, in order. Returns the amendments with which
    it must be scanned again, if any."""
    plan, rows = tallies[0].plan, sum(tally.rows for tally in tallies)
    if plan.dialect.is_matrix and rows != plan.declared:
        raise InputError(
            f"this line declares {plan.declared:,} entries, and the file has {rows:,}; "
            "get a complete copy, or correct the count",
            plan.name,
            plan.size_line,
        )
    if plan.options is None or plan.options.amendments:
        return None
    whole = Tally(plan)
    for tally in tallies:
        whole.add(tally.findings, whole.lines)
        whole.lines += tally.lines
    amendments = review(plan, whole.findings)
    return None if amendments == Amendments(split=plan.options.split or b"") else amendments
