"""Take the best reading of a table, or stop with the options for each likely one."""

from __future__ import annotations

from collections.abc import Sequence

from ....graph.labels import Labels
from ....support import errors
from ....support.errors import ArgumentError, InputError, shown, spelled
from ...dialect import ARCS, BLANKS, SEPARATORS, TAB
from ...options import Options, has_names
from ..plan import Candidate, Fact, ScanPlan
from ..sample import Sample
from ..scan import Row
from .body import cell_of, filled
from .candidates import Candidates
from .roles import unknown_columns
from .score import CLEAR, contenders, score
from .splits import MOST_TITLES, splits_of


def decide(
    sample: Sample,
    options: Options,
    layout: int = ARCS,
    separators: Sequence[bytes] = SEPARATORS,
    known: Labels | None = None,
) -> tuple[ScanPlan, list[Row]]:
    """A plan for the reading to scan with, and the sampled rows of data under it.

    The sample may leave several readings in play. Then the plan is for the one that skips least,
    since rows can still be dropped afterwards, and the review decides among its `candidates`.
    """
    if options.header is False and has_names(options.columns):
        raise ArgumentError(
            f"{spelled('columns')} has names, but there is no header; give positions from 1"
        )
    splits = splits_of(sample, options, layout, separators)
    readings: dict[object, tuple[Candidate, list[Row]]] = {}
    for split in splits:
        for each in Candidates(sample, options, split, splits, known):
            rows = [row for row in split.rows if row.start >= each.start] + split.later
            (tail, head), probed = each.dialect.columns, rows if len(splits) > 1 else rows[:20]
            ends = tuple((cell_of(row.cells, tail), cell_of(row.cells, head)) for row in probed)
            # Readings that give the same arcs are no rivals.
            if (key := (len(rows), ends)) not in readings or score(each) > score(readings[key][0]):
                readings[key] = each, rows
    if not readings:
        top = (row for split in splits for row in split.rows[:MOST_TITLES])
        widest = max(top, key=lambda row: filled(row.cells))
        raise unknown_columns(options.columns or (0, 1), widest.cells, sample.name, widest.line + 1)
    candidates = [each for each, _ in readings.values()]
    close = contenders(candidates)
    chosen = close[0] if known is not None else min(close, key=lambda c: (not c.fits, c.skipped))
    plan = ScanPlan(sample.name, "edges", chosen.dialect)
    plan.candidates = [chosen, *(c for c in candidates if c is not chosen and _may_win(c, chosen))]
    plan.start, plan.line, plan.header = chosen.start, chosen.line, list(chosen.header)
    plan.skipped = sample.source.skipped
    describe(plan, chosen)
    return plan, next(rows for each, rows in readings.values() if each is chosen)


def _may_win(rival: Candidate, chosen: Candidate) -> bool:
    """Whether the whole file could still bring it close."""
    hopeful = rival.knowing({Fact.UNIQUE: not rival.facts.get(Fact.EARLY), Fact.COUNTED: 1})
    return score(hopeful) > score(chosen.knowing({Fact.LATE: len(chosen.words)})) - CLEAR


def describe(plan: ScanPlan, winner: Candidate) -> None:
    """Put the reading and its reasons among the plan's guesses, which `reach info` shows."""
    dialect, guesses = winner.dialect, {"separator": winner.dialect.separator_name}
    if winner.titles:
        guesses["skipped"] = f"rows above line {winner.top + plan.skipped}"
    if winner.header:
        guesses["header"] = f"line {winner.top + plan.skipped}"
    if winner.header or dialect.columns != (0, 1):
        guesses["columns"] = ",".join(str(column + 1) for column in dialect.columns)
    if dialect.width > 2 and dialect.layout == ARCS:
        guesses["ignored_columns"] = str(dialect.width - 2)
    plan.guesses |= guesses | {"why": why(winner)}


def why(winner: Candidate) -> str:
    reasons = (reason.text for reason in winner.reasons if winner.weight(reason) > 0)
    return "; ".join(dict.fromkeys(filter(None, reasons))) or "nothing speaks for another reading"


def ambiguity(close: list[Candidate], file: str, skipped: int | None = None) -> InputError:
    """The error for readings of which none is the clear winner. `skipped` is the number of lines
    that an option has taken off the file, or None if it is no text."""
    close = sorted(close[:4], key=lambda each: (each.skipped, each.dialect.columns))
    ways = [_way(each, close, skipped) for each in close]
    if not all(each.fits for each in close):
        ways.append(f"{spelled('format', 'adjacency')} if all further cells are heads")
    line = None if skipped is None else min(each.top for each in close)
    problem = f"this table can be read in more than one way; pass {', or '.join(ways)}"
    return InputError(problem, file, line)


def _way(candidate: Candidate, close: list[Candidate], skipped: int | None) -> str:
    """The options that leave only this reading, and what they mean."""
    dialect, header = candidate.dialect, candidate.header
    options: dict[str, object] = {}
    meaning = []
    if len({each.dialect.delimiter for each in close}) > 1:
        mark = dialect.delimiter
        options["delimiter"] = {TAB: "tab", BLANKS: "space"}.get(mark) or mark.decode()
        meaning.append(f"the separator is {dialect.separator_name}")
    tops_differ = len({each.skipped for each in close}) > 1
    if skipped is not None and candidate.titles and (tops_differ or not header):
        options["skip"] = skipped + candidate.top - 1
    if tops_differ:
        what = "a header" if header else "the first arc" if candidate.titles else "data"
        meaning.append(f"line {candidate.top + (skipped or 0)} is {what}")
    names = [cell_of(header, column) for column in dialect.columns]
    by_name = False
    if len({each.dialect.columns for each in close}) > 1 or not candidate.fits:
        by_name = all(
            x and header.count(x) == 1 and b"," not in x and not x.isdigit() for x in names
        )
        numbers = [b"%d" % (column + 1) for column in dialect.columns]
        options["columns"] = b",".join(names if by_name else numbers).decode(
            errors="surrogateescape"
        )
        tail, head = map(shown, names) if by_name else (f"column {int(x)}" for x in numbers)
        meaning.append(f"arcs run from {tail} to {head}")
    if skipped is not None and not by_name and (tops_differ or header):
        options["header"] = bool(header)
    flags = (" " if errors.in_shell else ", ").join(spelled(*option) for option in options.items())
    return f"{flags} if {' and '.join(meaning)}"
