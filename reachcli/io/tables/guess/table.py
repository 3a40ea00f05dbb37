"""Plan how to read a table: its separator, its header, its columns and its width."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ....support.errors import ArgumentError, shown
from ...dialect import ALL_COLUMNS, ARCS, BLANKS, SEPARATORS, TAB, Dialect
from ...notes import Note, counted
from ...options import Options, has_names
from ..faults import row_error
from ..first_row_quoting import CSV_HEADERS
from ..plan import Header, Plan, column_names
from ..sample import SAMPLE_ROWS, Sample
from ..scan import Row, is_measure, split
from . import headers
from .headers import cell_of, filled
from .roles import is_column_name, named_pair, twins
from .separators import Splits, dialect_for, is_integer
from .wrong_format import check_format, heed_konect, note_outline

if TYPE_CHECKING:
    from .recurrence import Table

# Names that come in twos are tried on this much, so that labels can recur in a large graph too.
WIDE_SAMPLE = 1 << 20


def plan_arcs(
    sample: Sample, options: Options, format: str, separators: Sequence[bytes] = SEPARATORS
) -> Plan:
    """How to read a table that has an arc in each row."""
    plan = Plan(sample.name, format, Dialect(ARCS, BLANKS, options.table_comments))
    plan.forced = options.format is not None
    line = headers.framed_header(sample) if options.delimiter in (None, b"|") else None
    if line is not None:
        plan.dialect.framed, options = True, options.but(delimiter=b"|")
    rows, later = settle_separator(sample, options, plan, separators)
    whole = _are_all(rows, sample)
    if rows:
        ruled = next((place for place, row in enumerate(rows) if row.line == line), None)
        rows = _take_header(sample, rows, options, plan, ruled)
        _measure(rows + later, options, plan)
        if not options.columns:
            check_format(rows, whole, plan)
        if line is None:
            note_outline(sample, plan)
    heed_konect(sample, plan)
    _want_columns(rows + later, whole, options, plan)
    return plan


def _want_columns(rows: list[Row], whole: bool, options: Options, plan: Plan) -> None:
    """Choose the further columns to read."""
    header, ends = list(plan.header_cells), plan.dialect.columns
    plan.directions = _directions(rows, whole, plan)
    if not options.wanted and plan.directions is None:
        return
    while header and not header[-1]:
        header.pop()
    plan.names = column_names(header, max(map(_last_filled, rows), default=0), ends)
    plan.wanted, plan.wants_all = options.wanted.places(plan.names, ends), options.keep.all
    if plan.dialect.framed and not any(cell_of(row, 0) for row in rows):  # left of the border
        plan.wanted = [place for place in plan.wanted if place]
    if plan.directions is not None and plan.directions not in plan.wanted:
        plan.wanted.append(plan.directions)


def _directions(rows: list[Row], whole: bool, plan: Plan) -> int | None:
    """The place of Gephi's column Type, unless all rows are known to be directed."""
    lower = [name.lower() for name in plan.header_cells]
    if b"type" not in lower or lower.index(b"type") in plan.dialect.columns:
        return None
    place = lower.index(b"type")
    kinds = {cell_of(row, place).lower() for row in rows} - {b""}
    known = kinds and kinds <= {b"directed", b"undirected", b"mutual"}
    return place if known and not (whole and kinds == {b"directed"}) else None


def _last_filled(row: Row) -> int:
    return max((place + 1 for place, cell in enumerate(row.cells) if cell), default=0)


def settle_separator(
    sample: Sample, options: Options, plan: Plan, separators: Sequence[bytes] = SEPARATORS
) -> tuple[list[Row], list[Row]]:
    """Returns the first rows and, if all of those only declare vertices, some later ones."""
    sample.reach_table(plan.dialect.comments)
    plan.dialect.null = options.null or b""
    rows, later = _choose_separator(sample, options, plan, separators), []
    if rows and not _are_all(rows, sample) and all(len(row.cells) == 1 for row in rows):
        beyond = sample.beyond(
            rows[-1].end, [options.delimiter] if options.delimiter else SEPARATORS
        )
        later = _choose_separator(beyond, options, plan, separators)
    _skip_preamble(sample, plan)
    return rows, later


def _are_all(rows: list[Row], sample: Sample) -> bool:
    return sample.whole and len(rows) != SAMPLE_ROWS


def _choose_separator(
    sample: Sample, options: Options, plan: Plan, candidates: Sequence[bytes]
) -> list[Row]:
    """Returns the sample's rows under it."""
    dialect, first = plan.dialect, b"".join(sample.text[:8].splitlines(keepends=True)[:1])
    known, hint = options.delimiter, first.lower().rstrip(b"\r\n")
    if hint in (b"sep=,", b"sep=;", b"sep=|"):  # Excel's way to name it
        known, plan.start, plan.line = known or hint[-1:], len(first), 2
    dialect.guessed = not known
    if sample.text.startswith(CSV_HEADERS):
        known = known or b","
    if known:
        dialect.delimiter = known
        dialect.brackets = dialect_for(sample, known, b"").brackets
        rows = [row for row in sample.rows(dialect) if row.start >= plan.start]
    else:

        def titles(rows: list[Row]) -> int:
            if options.header is False or dialect.layout != ARCS:
                return 0
            place = headers.find_header(rows, options.columns)
            return int(bool(options.header) and len(rows) > 1) if place is None else place

        splits = Splits(sample, dialect.comments)
        dialect.delimiter = splits.choose(candidates, titles)
        dialect.brackets = dialect_for(sample, dialect.delimiter, b"").brackets
        rows = splits.rows.get(dialect.delimiter) or sample.rows(dialect)
        if dialect.delimiter == BLANKS and dialect.layout == ARCS:
            _note_mixture(splits.rows.get(TAB, []), plan)
    plan.guesses["separator"] = dialect.separator_name
    return rows


def _skip_preamble(sample: Sample, plan: Plan) -> None:
    """Prose and column names in the comments at the top deserve no note for looking like rows."""
    if sample.text[plan.start : plan.start + 1] not in plan.dialect.comments:
        return
    for line in sample.text[plan.start :].splitlines(keepends=True)[:-1]:
        words = line[1:].replace(plan.dialect.delimiter, b" ").split()
        prose = line[1:2] == b" " or all(map(is_column_name, words[:2]))
        if line[:1] not in plan.dialect.comments or not prose:
            return
        plan.start, plan.line = plan.start + len(line), plan.line + 1


def _note_mixture(by_tabs: list[Row], plan: Plan) -> None:
    """Among rows with tabs, `new york` may be a vertex rather than an arc."""
    spaced = [row for row in by_tabs if len(row.cells) == 1 and b" " in row.cells[0]]
    spaced = [row for row in spaced if not all(map(is_measure, row.cells[0].split()[:2]))]
    if spaced and any(filled(row) > 1 for row in by_tabs):
        plan.note(
            "mixed-separators",
            "some rows have tabs and this one has spaces, so both separate labels; "
            "if labels hold spaces, pass --delimiter tab",
            spaced[0].line + 1,
        )


def _take_header(
    sample: Sample, rows: list[Row], options: Options, plan: Plan, ruled: int | None
) -> list[Row]:
    """Settle the header, which a frame may have `ruled` off, and the columns. Returns the data."""
    dialect, columns = plan.dialect, options.columns
    place = _header_place(rows, options, plan, ruled)
    if place is None:
        chosen = columns and headers.place_columns(columns, ())
        dialect.columns = chosen or headers.used_columns(rows)
        if dialect.columns != (0, 1) and not columns:
            tail, head = dialect.columns
            plan.note(
                "columns",
                f"arcs run from column {tail + 1} to {head + 1}; pick others with --columns",
            )
        if options.header is None and not dialect.named:
            plan.first_row, plan.first_line = rows[0].cells, rows[0].line + 1
        return rows

    row, below = rows[place], rows[place + 1 :]
    if row.fault:  # its names may choose the columns, so none may be lost
        raise row_error(row.fault, len(row.cells), sample.text[row.start :], plan, row.line + 1)
    plan.start_after(row)
    if below and headers.is_rule(below[0], place == ruled) and dialect.delimiter in (b"|", BLANKS):
        plan.start_after(below.pop(0))
    names = plan.header_cells = [b""] * _lacks_corner(row, below) + row.cells
    index = len(names) > 2 and not names[0] and any(cell_of(other, 0) for other in below)
    places = headers.place_columns(columns, names) if columns else named_pair(names)
    if columns and not places:
        raise headers.unknown_columns(columns, names, plan.name, row.line + 1)
    usual = (
        (1, 2)
        if index
        else headers.used_columns([row] if filled(row) > 1 and place == ruled else [row, *below])
    )
    dialect.columns = places or _twins_or(usual, sample, plan)
    dialect.named = max(column + 1 for column, name in enumerate(names) if name or not column)
    dialect.guarded = dialect.delimiter == b"," and not options.raw_cells
    if dialect.guarded:
        plan.header_cells = [
            name[name.startswith((b"'=", b"'+", b"'-", b"'@")) :] for name in names
        ]
    _report(Header(names, row.line + 1, [r.cells for r in rows[:place]]), index, options, plan)
    if has_names(columns) or options.header or index or headers.insists(row) or place == ruled:
        plan.notes += plan.header.notes if plan.header else []
        plan.header = None
    return below


def _header_place(rows: list[Row], options: Options, plan: Plan, ruled: int | None) -> int | None:
    columns, by_name = options.columns, has_names(options.columns)
    if options.header is False:
        if by_name:
            raise ArgumentError(
                "--columns has names, but there is no header; give positions from 1"
            )
        return None
    place = headers.find_header(rows, columns) if ruled is None else ruled
    if place is not None:
        return place
    if columns and by_name:
        widest = max(rows[: headers.MOST_TITLES], key=filled)
        raise headers.unknown_columns(columns, widest.cells, plan.name, widest.line + 1)
    if options.header:  # a row padded with empty cells is a title
        titles = (len(row.cells) > 1 and filled(row) == 1 for row in rows)
        return next((i for i, title in enumerate(titles) if not title), 0)
    if plan.dialect.delimiter in (b",", TAB) and headers.insists_alone(rows):
        return 0
    return None if columns else _header_above_text(rows, plan.dialect)


def _header_above_text(rows: list[Row], dialect: Dialect) -> int | None:
    """Rows above it are titles if they have gaps, and none of their words recurs."""
    top = rows[: headers.MOST_TITLES + 1]
    place = next((i for i, row in enumerate(top) if len(row.cells) > 2 and all(row.cells[:3])), 0)
    if not headers.tops_text(rows[place:]):
        return None
    below = [row.cells for row in rows[place + 1 :]]
    titles = {cell for row in rows[:place] for cell in row.cells if cell}
    has_arc = any(cell_of(row, 0) and cell_of(row, 1) for row in rows[:place])
    if has_arc or any(map(titles.intersection, below)):
        return None
    if dialect.delimiter == BLANKS and _may_list_heads(below):
        return None
    if dialect.delimiter == TAB and rows[0].quoted[:2] == [True, False]:
        dialect.named = ALL_COLUMNS  # quotes on just the first label say that it is an arc
        return None
    return place


def _on_trial(rows: list[list[bytes]]) -> Table:
    from .recurrence import Table  # a plain edge list has nothing to try

    return Table(rows)


def _may_list_heads(rows: list[list[bytes]]) -> bool:
    """Between blanks, nothing speaks for a table unless heads recur, or further values do."""
    further = [cell for cells in rows for cell in cells[2:]]
    return _on_trial(rows).fails((0, 1)) and len(set(further)) == len(further)


def _lacks_corner(header: Row, below: list[Row]) -> bool:
    """R leaves out the cell above its row names, which are the numbers that the rows once had."""
    if {len(row.cells) for row in below} != {len(header.cells) + 1}:
        return False
    first = [row.cells[0] for row in below]
    if not all(map(bytes.isdigit, first)) or len(set(first)) < len(first):
        return False
    counts = first == [b"%d" % (i + 1) for i in range(len(below))]
    if all(header.quoted):
        return counts or all(row.quoted[0] for row in below)
    return counts and all(headers.is_text(row.cells[1]) for row in below)


def _twins_or(usual: tuple[int, int], sample: Sample, plan: Plan) -> tuple[int, int]:
    if all(set(pair) == set(usual) for pair in twins(plan.header_cells)):
        return usual
    text, whole = sample.source.head(WIDE_SAMPLE)
    table = _on_trial(
        [row.cells for row in split(text[plan.start :], plan.dialect, whole, len(text))]
    )
    return (table.fails(usual) and table.best(twins(plan.header_cells))) or usual


def _report(header: Header, index: bool, options: Options, plan: Plan) -> None:
    """Keep the guesses with the header, until the labels have confirmed it."""
    tail, head = (
        shown(header.cells[column], 30) if column < len(header.cells) else f"column {column + 1}"
        for column in plan.dialect.columns
    )
    plan.header = header
    plan.guesses["header"] = f"line {header.line}"
    plan.guesses["columns"] = ",".join(str(column + 1) for column in plan.dialect.columns)

    def note(code: str, text: str) -> None:
        header.notes.append(Note(code, header.line, text))

    if header.titles:
        note("titles", f"skipped {counted(len(header.titles), 'title row')} above the header")
    if options.header is None and not has_names(options.columns):
        note(
            "header",
            f"took this line for a header, with arcs from {tail} to {head}; "
            "override with --no-header or --columns",
        )
    elif not options.columns and plan.dialect.columns != (0, 1):
        note("columns", f"by the header, arcs run from {tail} to {head}; override with --columns")
    if index and not options.columns:
        note("index", "took the first column, which has no name in the header, for an index")


def _measure(rows: list[Row], options: Options, plan: Plan) -> None:
    """How wide the arc rows are. The scanner holds the whole file to that."""
    dialect = plan.dialect
    arcs = [row for row in rows if all(cell_of(row, column) for column in dialect.columns)]
    last = max(dialect.columns)
    if options.columns:
        dialect.named = ALL_COLUMNS
        widest = max(rows, key=lambda row: len(row.cells), default=None)
        if widest and len(widest.cells) <= last and (len(widest.cells) > 1 or last > 1):
            raise headers.unknown_columns(options.columns, widest.cells, plan.name, widest.line + 1)
    widths = [_width(row.cells, last) for row in arcs]
    # Rows of integers that trail off into empty cells may be an adjacency list, so those must not.
    dialect.padded = not all(is_integer(cell) for row in arcs for cell in row.cells if cell)
    if not widths:
        dialect.width = last + 1
    elif dialect.padded and all(len(row.cells) >= max(widths) for row in arcs):
        dialect.width = max(widths)
    else:
        dialect.width = widths[0]
    if dialect.width > 2:
        plan.guesses["ignored_columns"] = str(dialect.width - 2)


def _width(cells: list[bytes], last_label: int) -> int:
    width = len(cells)
    while width > last_label + 1 and cells[width - 1][:1] + cells[width - 1][-1:] in (b"", b"{}"):
        width -= 1
    return width
