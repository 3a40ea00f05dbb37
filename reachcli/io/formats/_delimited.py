"""What the formats with labels between separators share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...core.arrays import Ids
from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import Labels, TextLabels, encode
from ...support.errors import InputError
from ..collect import ArcBuffer, Scanned
from ..dialect import SEPARATORS
from ..files.source import Source
from ..options import Options
from ..printing.table_writer import ARC_COLUMNS
from ..tables.batches import Batches
from ..tables.first_row_quoting import needs_quotes
from ..tables.guess.headers import is_word
from ..tables.guess.roles import is_column_name, named_pair
from ..tables.plan import Plan
from ..tables.review import HeldTable, review
from ..tables.sample import Sample

if TYPE_CHECKING:
    from ..tables.guess.readings import OtherReadings


def read_table(run: Run, sample: Sample, options: Options, plan: Plan) -> Graph:
    """The graph, and a word on any other reading that looks more like one."""
    try:
        graph = reviewed_graph(scan_arcs(run, sample.source, plan).arcs, plan)
    except InputError as error:
        if error.code != "bad-row" or options.columns:
            raise
        raise _readings(sample, options, plan).advised(error) from None
    if not options.columns and _has_other_readings(sample, plan):
        _readings(sample, options, plan).note_any(graph)
    return graph


def _readings(sample: Sample, options: Options, plan: Plan) -> OtherReadings:
    from ..tables.guess.readings import OtherReadings  # a plain edge list has none

    return OtherReadings(sample, options, plan)


def _has_other_readings(sample: Sample, plan: Plan) -> bool:
    dialect, start = plan.dialect, sample.text[plan.start : plan.start + 1024]
    marks = (mark for mark in SEPARATORS if mark != dialect.delimiter and dialect.guessed)
    return dialect.width > 2 or any(mark in start for mark in marks)


def scan_arcs(run: Run, source: Source, plan: Plan) -> Scanned:
    """Rows that each hold one arc."""
    arcs, batches = ArcBuffer(run, plan.name), Batches(run, source, plan)
    further = batches.further_columns()
    for batch in batches:
        count = batch.count // 2
        forecast = batches.forecast(arcs.count + count)
        if batches.as_text:
            arcs.extend_by_cells(cells_of(batches, arcs), forecast)
        else:
            batch.store_pairs(*arcs.append(count, forecast))
            arcs.headless |= batch.headless > 0
        if further:
            further.add(batches.raw(), batches.line, arcs.heads[arcs.count - count :])
    if further:
        arcs.attach(further.columns())
    if plan.symmetry != "general":
        arcs.mirror()
    elif plan.directions is not None:
        _mirror_marked(arcs, plan, plan.names[plan.directions])
    return scanned(batches, arcs)


def _mirror_marked(arcs: ArcBuffer, plan: Plan, column: str) -> None:
    assert arcs.table
    words = [
        case(word) for word in ("undirected", "mutual") for case in (str, str.title, str.upper)
    ]
    marked = TextLabels.of(words).find_all(arcs.run, arcs.table.columns[column].values) >= 0
    if marked.any():
        arcs.mirror(marked)
        plan.note("undirected", f"rows whose {column} is Undirected give an arc both ways")


def cells_of(batches: Batches, arcs: ArcBuffer) -> Ids:
    """The cells of the current batch as `arcs` holds them, with -1 for an empty one."""
    if batches.as_text:
        return arcs.named().add(*batches.text(), growth=batches.forecast(1000) / 1000)
    return batches.scanner.integers()


def scanned(batches: Batches, arcs: ArcBuffer) -> Scanned:
    """Call this after the last batch."""
    batches.add_notes()
    return Scanned(arcs, arcs.count, batches.line - batches.plan.line)


def reviewed_graph(arcs: ArcBuffer, plan: Plan) -> Graph:
    table = HeldTable(arcs, plan)
    review(plan, table)
    return table.arcs.graph(table.labels, plan.origin())


def named_header(names: Sequence[str], labels: Labels, separator: bytes) -> bytes:
    r"""A header with the input's own names. It insists, unless its words say what it is.

    Names for the ends that could not be told from an arc give way to source and target.

    >>> from ...graph.labels import RangeLabels
    >>> [named_header([name, "to"], RangeLabels(0, 2), b",") for name in ("from", "ant", "1")]
    [b'from,to\n', b'ant,"to"\n', b'source,target\n']
    """
    cells = [encode(name) for name in names]
    usual = cells[0] != cells[1] and all(map(is_column_name, cells[:2]))
    clash = any(labels.find(cell) is not None for cell in cells[:2])
    spaced = b" " in cells[1] and any(labels.find(cell) is not None for cell in cells)
    words = [cell.lstrip(b"'=+-@").replace(b" ", b"" if cells[2:] else b" ") for cell in cells[:2]]
    if (
        not usual
        and not named_pair(cells[:2])
        and (clash or spaced or not len(labels) or not all(map(is_word, words)))
    ):
        return named_header([*ARC_COLUMNS, *names[2:]], labels, separator)
    return header_line(names, separator, clash or not (usual or named_pair(cells[:2])))


def header_line(names: Sequence[str], separator: bytes, insist: bool = False) -> bytes:
    cells = [encode(name) for name in names]
    for place, cell in enumerate(cells):
        if needs_quotes(cell) or cell != cell.translate(None, b'",;|{') or (insist and place == 1):
            cells[place] = b'"%s"' % cell.replace(b'"', b'""')
    return separator.join(cells) + b"\n"
