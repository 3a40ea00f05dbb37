"""Second thoughts about a table, once all of it has been read: its first rows and its labels.

Both engines call `review`. The local one holds all the labels, so it can tell more and undo more.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from ...core.labels import ranks, texts
from ...core.run import Run
from ...core.vectors import extremes, ids_where, place_of
from ...graph.labels import Labels, TextLabels
from ...support.errors import InputError, shown
from ..collect import ArcBuffer
from ..dialect import BLANKS, TAB
from .guess.headers import MOST_TITLES
from .guess.roles import is_column_name, named_pair
from .guess.wrong_format import as_counts, missing_banner
from .plan import Header, Plan, column_names
from .scan import is_measure

if TYPE_CHECKING:
    from ...graph.table import ArcTable

    pass

# The code of a note. Unless the table is held, it must then be read again without a header.
HEADER_IS_ARC = "header-is-arc"
# With no more arcs than this, a first row equals their count by chance too often.
FEW_ARCS = 9
# Labels like `2.0` that are tried against the others. One hit is enough for a note.
MOST_LOOKALIKES = 1000
# What exports put among integer labels: missing values, units and totals.
_FILLERS = b"na", b"n/a", b"#n/a", b"nan", b"null", b"none", b"\\n", b"-", b"total", b"sum"
_FEW_WORDS = 100
_TOTALS = b"total", b"totals", b"grand total", b"subtotal", b"sum"
# How databases, spreadsheets, R and pandas print a missing value.
_NULLS = b"\\N", b"NULL", b"#N/A", b"N/A", b"NA", b"<NA>", b"NaN", b"nan", b"None", b"null"


class Findings:
    """What any engine knows of a whole table."""

    def __init__(self, rows: int, recurring: list[bytes]) -> None:
        self.rows = rows
        self.recurring = recurring  # the names in a guessed header that are labels too


class HeldTable(Findings):
    """A table that is all in memory."""

    def __init__(self, arcs: ArcBuffer, plan: Plan) -> None:
        names = arcs.names
        super().__init__(arcs.count, recurring_names(plan, names.labels()) if names else [])
        self.arcs = arcs

    @cached_property
    def labels(self) -> Labels:
        """Asking numbers the vertices, so no row can be added afterwards."""
        return self.arcs.number()

    def prepend(self, rows: list[list[bytes]]) -> None:
        """Put these rows, each of which starts with a tail and a head, before all others."""
        cells = [cell for row in rows for cell in row[:2]]
        arcs, restored = self.arcs, ArcBuffer(self.arcs.run, self.arcs.file)
        top, known = TextLabels.of(cells), arcs.named().labels()
        ids = restored.named().add(top.text, top.offsets)
        restored.extend(ids[::2], ids[1::2], len(ids) + arcs.count)
        arcs.rename(restored.named().add(known.text, known.offsets))
        restored.extend(arcs.tails, arcs.heads)
        if arcs.table:
            restored.attach(_below(rows, arcs.table))
        self.arcs, self.rows = restored, restored.count


def _below(rows: list[list[bytes]], table: ArcTable) -> ArcTable:
    """The columns under these rows, of which the last had been taken for their header."""
    names, columns = column_names([], len(table.known), (0, 1)), {}
    for name, old in table.columns.items():
        place = table.known.index(name)
        top = TextLabels.of([b"".join(row[place : place + 1]) for row in rows])
        columns[names[place]] = type(old)(old.values.joined([top, old.values]))
    return table.but(columns=columns, known=names, ends=tuple(names[:2]), has_header=False)


def recurring_names(plan: Plan, labels: Labels) -> list[bytes]:
    names = plan.header.names(plan.dialect) if plan.header else []
    return [name for name in names if labels.find(name) is not None]


def review(plan: Plan, table: Findings) -> None:
    """Add notes to the plan, or raise where a guess cannot stand."""
    if plan.header:
        _review_header(plan, plan.header, table)
    cells = [cell for cell in plan.first_row if cell]
    if counts := as_counts(cells):
        _review_count_line(plan, counts, table)
    if isinstance(table, HeldTable):
        _review_lone_counts(plan, table)
        _review_first_row(table.arcs.run, table.arcs, table.labels, cells, plan)
        _review_labels(table.arcs.run, table.arcs, table.labels, plan)


def _review_header(plan: Plan, header: Header, table: Findings) -> None:
    """A guessed header whose names occur again is an arc after all, if it can be one."""
    if not table.recurring:
        plan.notes += header.notes
        return
    names, again = header.names(plan.dialect), shown(table.recurring[0])
    doubt = f"this looks like a header, but {again} is also a label further down; pass --header"
    further = [cell for cell in header.cells[2:] if cell and not is_measure(cell)]
    wide_titles = any(len(row) - row.count(b"") > 1 for row in header.titles)
    if plan.dialect.columns == (0, 1) and not further and not wide_titles:
        if header.titles and not isinstance(table, HeldTable):
            raise InputError(f"{doubt} or --no-header", plan.name, header.line)
        del plan.guesses["header"], plan.guesses["columns"]
        plan.note(
            HEADER_IS_ARC,
            f"read this line as an arc, because {again} is also a label further down; "
            "if it is a header, pass --header",
            header.line,
        )
        if isinstance(table, HeldTable):
            table.prepend([*([b"".join(row), b""] for row in header.titles), header.cells])
    elif len(header.cells) > 2 and (named_pair(header.cells) or all(map(is_column_name, names))):
        plan.notes += header.notes
    else:
        cure = "or --no-header with --columns 1,2 or --format adjacency"
        raise InputError(f"{doubt}, {cure}", plan.name, header.line)


def _review_count_line(plan: Plan, counts: list[int], table: Findings) -> None:
    """The first row was read as an arc. Does it count the rows below it instead?"""
    n, m, rows = counts[0], counts[-1], table.rows - 1
    square = len(counts) == 3 and n == counts[1]
    if m != rows and not square:
        return
    doubt = ""
    if not isinstance(table, HeldTable):  # without the labels, the number of rows must decide
        exact = m == rows and len(counts) == len(plan.first_row)
        is_size_line = exact and square
        if exact and len(counts) == 2 and m > FEW_ARCS:
            doubt = f"read `{n} {m}` as an arc; if it has the counts, pass --header"
    elif rows < 1:
        return
    elif len(counts) == 2:
        is_size_line = False
        if _counts_vertices(n, m, table):
            doubt = (
                f"read `{n} {m}` as an arc, but it matches the counts of vertices and arcs; "
                "if that is what it is, pass --header"
            )
    else:
        least, most = _bounds_below(table) or (-1, -1)
        fits = least >= 0 and most <= max(counts[:2]) and (square or rows > 2)
        is_size_line = fits and m == rows and plan.dialect.delimiter in (BLANKS, TAB)
        if fits and m >= rows and most > 1:
            doubt = (
                "read this line as an arc, but it may be the size line of a matrix; "
                "if so, pass --header"
            )
    if is_size_line and not plan.forced:
        raise missing_banner(plan, plan.first_line)
    if doubt:
        plan.note("count-line", doubt, plan.first_line)


def _review_lone_counts(plan: Plan, table: HeldTable) -> None:
    """Textbooks put the numbers of vertices and of arcs on a line each."""
    tails, heads = table.arcs.tails, table.arcs.heads
    if len(plan.first_row) != 1 or table.rows < 4 or isinstance(table.labels, TextLabels):
        return
    lone = 1 + int(heads[1] < 0)
    if heads[lone] >= 0 and table.labels[int(tails[lone - 1])] == table.rows - lone:
        plan.note(
            "count-line",
            "read this line as a vertex, but the arcs are counted here; if that is what it is, "
            f"pass --skip {plan.first_line + lone - 1}",
            plan.first_line + lone - 1,
        )


def _bounds_below(table: HeldTable) -> tuple[int, int] | None:
    """The least and the greatest label below the first row, if all are integers."""
    labels, arcs = table.labels, table.arcs
    if isinstance(labels, TextLabels):
        return None
    least, most = ranks.bounds(arcs.run, arcs.tails[1:], arcs.heads[1:])
    return int(labels[least]), int(labels[most])


def _counts_vertices(n: int, m: int, table: HeldTable) -> bool:
    """Whether the rows below the first may have `n` vertices."""
    labels, tails, heads = table.labels, table.arcs.tails, table.arcs.heads
    own = {int(tails[0]), int(heads[0])}
    alone = sum(max(place_of(tails[1:], id), place_of(heads[1:], id)) < 0 for id in own)
    if n == len(labels) - alone:
        return True
    bounds = _bounds_below(table)
    return bounds is not None and (n - bounds[1] in (0, 1) or (n > bounds[1] and m > FEW_ARCS))


def _review_first_row(
    run: Run, arcs: ArcBuffer, labels: Labels, cells: list[bytes], plan: Plan
) -> None:
    """Say so if a row of words that was read as data may be a header."""
    if not cells or arcs.count < 2:
        return
    if isinstance(labels, TextLabels) and not any(map(is_measure, cells[:2])):
        if len(cells) == 1 and not texts.all_integers(labels.text, labels.offsets[1:]):
            _review_first_arc(run, arcs, labels, plan)
        elif _stands_apart(run, arcs, 0):
            plan.note(
                "possible-header",
                f"read {' and '.join(map(shown, cells[:2]))} as data, though no other row has "
                f"{'them' if len(cells) > 1 else 'it'}; if this line is a header, pass --header",
                plan.first_line,
            )


def _stands_apart(run: Run, arcs: ArcBuffer, row: int) -> bool:
    """Whether there are rows below, and none has a label of this row or of one above it."""
    if row + 1 >= arcs.count:
        return False
    # Text labels are numbered as they appear, so these rows have the lowest ids.
    highest = max(*arcs.tails[: row + 1], *arcs.heads[: row + 1])
    return bool(ranks.bounds(run, arcs.tails[row + 1 :], arcs.heads[row + 1 :])[0] > highest)


def _review_first_arc(run: Run, arcs: ArcBuffer, labels: TextLabels, plan: Plan) -> None:
    """The first rows declare vertices, but they may be titles above a header."""
    for row in [row for row, head in enumerate(arcs.heads[: MOST_TITLES + 1]) if head >= 0][:1]:
        tail, head = labels.raw(arcs.tails[row]), labels.raw(arcs.heads[row])
        if not is_measure(tail) and not is_measure(head) and _stands_apart(run, arcs, row):
            plan.note(
                "possible-header",
                f"read {shown(tail)} and {shown(head)} as data, though no other row has them; if "
                "they are a header, remove the lines above it and pass --header",
            )


def _review_labels(run: Run, arcs: ArcBuffer, labels: Labels, plan: Plan) -> None:
    """Say so if labels differ only by accident, or if nothing was split."""
    if isinstance(labels, TextLabels):
        odd = ids_where(texts.lookalikes(run, labels.text, labels.offsets))
        spread = range(0, len(odd), len(odd) // MOST_LOOKALIKES + 1)
        spellings = [labels.raw(odd[place]) for place in spread]
        _note_lookalikes(run, labels, spellings, plan)
        if not _note_fillers(labels, plan):
            _note_nulls(spellings, plan)
            _note_total(arcs, labels, plan)
    unsplit = plan.dialect.guessed and plan.dialect.delimiter == BLANKS and plan.format == "edges"
    if unsplit and arcs.count and arcs.heads[0] < 0 and extremes(arcs.heads)[1] < 0:
        plan.note(
            "no-arcs",
            "no line has two fields, so there are no arcs; name the separator with --delimiter",
        )


def _note_lookalikes(run: Run, labels: TextLabels, spellings: list[bytes], plan: Plan) -> None:
    marked = [label for label in spellings if label.startswith(b"\xef\xbb\xbf")]
    if marked and plan.dialect.guessed:
        plan.note(
            "byte-order-mark",
            f"the label {shown(marked[0])} starts with a byte-order mark; if files were joined, "
            "remove their marks",
        )
    decimals = [label for label in spellings if _as_integer(label)]
    if not decimals:
        return
    plain = TextLabels.of([_as_integer(label) for label in decimals])
    twins = plain.find_all(run, labels)
    for twin in twins[twins >= 0][:1].tolist():
        plan.note(
            "lookalike-labels",
            f"{shown(decimals[twin])} and {shown(plain.raw(twin))} are different vertices, because "
            "labels are text; if they are one, write all ids as integers",
        )


def _as_integer(label: bytes) -> bytes:
    """
    >>> _as_integer(b"2.0"), _as_integer(b"1.5e+05"), _as_integer(b"1.5")
    (b'2', b'150000', b'')
    """
    number, _, power = label.lower().partition(b"e+")
    whole, _, fraction = number.partition(b".")
    if not (whole.removeprefix(b"-") + fraction + power).isdigit() or len(power) > 2:
        return b""
    zeros = int(power or 0) - len(fraction := fraction.rstrip(b"0"))
    return whole + fraction + b"0" * zeros if zeros >= 0 else b""


def _note_fillers(labels: TextLabels, plan: Plan) -> bool:
    """Whether there is a note on a few labels among integers."""
    words = [labels.raw(id) for id in texts.first_words(labels.text, labels.offsets, _FEW_WORDS)]
    if not 0 < len(words) < min(_FEW_WORDS, len(labels)):
        return False
    if all(word.lower() in _FILLERS for word in words):
        _note_null(words[0], "is a vertex among integers", plan)
        return True
    noted = any(note.code == "lookalike-labels" for note in plan.notes)
    if not noted and all(b"+" in word and _as_integer(word) for word in words):
        problem = f"{shown(words[0])} is text among integers, because labels are text"
        plan.note("lookalike-labels", f"{problem}; write all ids in digits")
    return False


def _note_nulls(spellings: list[bytes], plan: Plan) -> None:
    if marker := next((label for label in spellings if label in _NULLS), None):
        _note_null(marker, "is a vertex", plan)


def _note_total(arcs: ArcBuffer, labels: TextLabels, plan: Plan) -> None:
    """A spreadsheet's last row, which adds up the further columns."""
    last, bare_arcs = arcs.count - 1, len(plan.first_row) in (1, 2)
    if last > 0 and arcs.heads[last] < 0 and not bare_arcs:
        label = labels.raw(arcs.tails[last])
        if label.lower().rstrip(b":") in _TOTALS:
            cure = "if it only adds up the others, remove it"
            plan.note("filler-label", f"the last row makes {shown(label)} a vertex; {cure}")


def _note_null(label: bytes, problem: str, plan: Plan) -> None:
    cure = f"if it stands for no value, pass --null '{label.decode()}'"
    plan.note("filler-label", f"{shown(label)} {problem}; {cure}")
