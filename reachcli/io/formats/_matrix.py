"""What the formats share that declare their size, and number their vertices from 1."""

from __future__ import annotations

from ...core.arrays import MAX_VERTICES, Offsets
from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import RangeLabels
from ...support import lazy_numpy as np
from ...support import memory
from ...support.errors import InputError, LimitError, spelled
from ..collect import ArcBuffer, Scanned
from ..dialect import VALUES
from ..files.source import Source
from ..notes import counted
from ..options import Options
from ..tables.batches import Batches
from ..tables.plan import ScanPlan
from ..tables.sample import Sample
from ..tables.scan import Row

# Vertices that no entry can mention cost memory on the word of one line. Allow 512 MiB of that.
MOST_UNMENTIONED = 1 << 26


def are_counts(cells: list[bytes], count: int) -> bool:
    return len(cells) == count and all(map(bytes.isdigit, cells))


def size_row(sample: Sample, plan: ScanPlan, wanted: str) -> Row:
    sample.reach_rows(plan.dialect)
    rows = sample.rows(plan.dialect, 1)
    if not rows or not rows[0].cells:
        problem = f"the line `{wanted}` is missing; check whether the file is truncated"
        raise InputError(problem, plan.name)
    plan.start_after(rows[0])
    plan.size_line = rows[0].line + 1
    return rows[0]


def parse_sizes(cells: list[bytes], count: int, plan: ScanPlan, wanted: str) -> list[int]:
    if not are_counts(cells, count) or max(map(len, cells)) >= 100:
        problem = f"this should be the size line; write it as `{wanted}`, in whole numbers"
        raise InputError(problem, plan.name, plan.size_line)
    return [int(cell) for cell in cells]


def checked(plan: ScanPlan) -> ScanPlan:
    n, place = plan.dialect.n, f"{plan.name}:{plan.size_line}"
    if n > MAX_VERTICES or plan.declared >= 2**62:
        raise LimitError(
            f"{place}: {n:,} vertices and {plan.declared:,} entries are declared, and the limits "
            f"are {MAX_VERTICES:,} and 2^62; correct the line, or work on a part of the graph"
        )
    if n - 2 * plan.declared > MOST_UNMENTIONED:
        more = {"columns": "2,3", "comments": "cnpdvx"} if plan.dialect.letter else {"header": True}
        hint = " ".join(spelled(*option) for option in {"format": "edges", **more}.items())
        raise LimitError(
            f"{place}: {n:,} vertices are declared for {counted(plan.declared, 'entry', 'entries')}"
            f", and would take {memory.in_units(8 * n)} of memory; correct the line, or pass "
            f"{hint} to read the entries alone, as arcs"
        )
    return plan


def want_values(plan: ScanPlan, options: Options, first: int, names: list[str]) -> None:
    """Have the scan keep an entry's numbers, which start in column `first`, under these names."""
    if options.wanted and names:
        plan.names = [""] * first + names
        plan.wanted = [first + place for place in range(len(names))]


def read_matrix(run: Run, source: Source, plan: ScanPlan, marks_zeros: bool = False) -> Graph:
    plan.size_line += source.skipped  # from here on it only stands within messages
    arcs = scan_entries(run, source, plan, marks_zeros).arcs
    return arcs.graph(RangeLabels(1, plan.dialect.n), plan.origin())


def scan_entries(run: Run, source: Source, plan: ScanPlan, marks_zeros: bool = False) -> Scanned:
    """The arcs, with vertices counted from 0. With `marks_zeros`, the stored zeros that the scanner
    drops come back as arcs, with a column that says so."""
    arcs, batches, entries = ArcBuffer(run, plan.name), Batches(run, source, plan), 0
    dense = plan.dialect.layout == VALUES
    batches.room = plan.declared * (1 if dense else 2)
    further, zeros = batches.further_columns(), []
    for batch in batches:
        if dense:
            nonzero = np.flatnonzero(values := batch.integers())
            arcs.extend(*_places(entries + nonzero, plan))
            if further:
                further.add(batches.raw(), batches.line, values, nonzero.astype(np.int32))
            entries += batch.count
            continue
        entries += batch.count // 2
        forecast = batches.forecast(entries)
        if plan.whole and plan.declared <= 2 * (forecast or 4 * entries):  # the count is believable
            forecast = plan.declared * (1 if plan.symmetry == "general" else 2)
        batch.store_pairs(*arcs.append(batch.count // 2, forecast))
        first = arcs.count - batch.count // 2
        if marks_zeros and batch.headless:
            heads = np.asarray(arcs.heads[first:])
            zeros.append(first + np.flatnonzero(heads < 0))
            np.invert(heads, out=heads, where=heads < 0)
        else:
            arcs.headless |= batch.headless > 0
        if further:
            further.add(batches.raw(), batches.line, arcs.heads[first:])
    if plan.whole and entries < plan.declared:
        raise InputError(
            f"the file ends after {entries:,} of the {plan.declared:,} entries that line "
            f"{plan.size_line} declares; get a complete copy, or correct the count",
            plan.name,
            batches.line - 1,
        )
    if further:
        arcs.attach(further.columns())
    if further or zeros:
        from ._values import settle  # it needs NumPy

        settle(arcs, plan.symmetry, zeros)
    elif plan.symmetry != "general":
        arcs.mirror()
    return Scanned(arcs, entries, batches.line - plan.line)


def _places(entries: Offsets, plan: ScanPlan) -> tuple[Offsets, Offsets]:
    """The rows and columns of an array's entries, which run down the columns of its lower part."""
    n = plan.dialect.n
    if plan.symmetry == "general":
        columns, rows = np.divmod(entries, n)
        return rows, columns
    below = int(plan.symmetry == "skew-symmetric")
    # Column c has n - c - below entries, and the first half of the columns has most of them.
    count = min(n, 2 * int(entries.max(initial=0)) // max(n - 1, 1) + 2)
    starts = np.append(0, np.cumsum(n - below - np.arange(count - 1)))
    columns = np.searchsorted(starts, entries, side="right") - 1
    return entries - starts[columns] + columns + below, columns
