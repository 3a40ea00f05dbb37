"""The scanner's faults in words: what is wrong with a row, and what to do."""

from __future__ import annotations

from ...support.errors import InputError, shown, spelled
from ...support.memory import in_units
from ..dialect import ARCS, BLANKS, LINES, MAX_ROW, TAB, VALUES
from ..notes import Note, counted
from .plan import ScanPlan
from .scan import MAX_LABEL, split

ENDLESS = 0  # not the scanner's own: it only ever saw the start of the row
# The faults of csrc/scan.h.
OPEN_QUOTE, AFTER_QUOTE, NUL, LONG_LABEL, NO_TAIL, NO_HEAD, TEXT_COLUMN, WIDTH = range(3, 11)
SEPARATOR, LETTER, INDEX, VALUE, SHORT_ENTRY, NO_ROOM = range(11, 17)

# The code of the one error that may only mean that the text was cut within a label.
UNCLOSED = "unclosed-quote"

_QUOTING = 'put the whole label in quotes, and write each " inside it as ""'


def row_error(fault: int, column: int, text: bytes, plan: ScanPlan, line_number: int) -> InputError:
    """Make the error for a row that the scanner refused. `text` starts with that row."""
    line = text.replace(b"\r", b"\n").partition(b"\n")[0]
    if fault == ENDLESS and line != text and b'"' in line:
        fault = OPEN_QUOTE
    problem = _explain(fault, column, text, line, plan)
    code = UNCLOSED if fault == OPEN_QUOTE else "bad-row"
    return Note(code, line_number, problem).as_error(plan.name)


def missing_banner() -> str:
    return (
        "this looks like the size line of a Matrix Market file without its banner; restore the "
        f"banner, or pass {spelled('header', True)} to skip the line or {spelled('header', False)} "
        "to read it as an arc"
    )


def _explain(fault: int, column: int, text: bytes, line: bytes, plan: ScanPlan) -> str:
    general = {
        ENDLESS: f"the line is longer than {in_units(MAX_ROW)}, and a label may have "
        f"{in_units(MAX_LABEL)}; check the file's line ends, or pass "
        f"{spelled('format', 'pairs')} or {spelled('format', 'adjacency')}",
        OPEN_QUOTE: f"a quote in {shown(line)} is never closed; {_QUOTING}",
        AFTER_QUOTE: f"text follows the quote that closes a field of {shown(line)}; {_QUOTING}",
        NUL: "a NUL byte, so this is binary data or a damaged file; if it is text in another "
        f"encoding, pass {spelled('encoding')}",
        LONG_LABEL: f"a label in {shown(line, 20)} is longer than {in_units(MAX_LABEL)}; "
        + ("give one label a line" if plan.dialect.layout == LINES else "check the separator"),
    }
    if fault in general:
        return general[fault]
    rows = split(text, plan.dialect, True, 1)
    cells = rows[0].cells if rows else []
    cell = shown(cells[column]) if column < len(cells) else "the value"
    if plan.dialect.is_matrix:
        return _in_matrix(fault, cell, shown(line), plan)
    return _in_table(fault, column, cell, shown(line), plan)


def _in_table(fault: int, column: int, cell: str, row: str, plan: ScanPlan) -> str:
    dialect = plan.dialect
    separator = dialect.separator_name
    if dialect.needs_head:
        return f"{row} is not one pair; give two labels a line (the separator is: {separator})"
    if fault == SEPARATOR:
        name = {TAB: "tab", BLANKS: "space"}.get(dialect.delimiter) or dialect.delimiter.decode()
        return (
            f"{row} lacks the file's separator ({separator}); use one separator throughout, "
            f"or pass {spelled('delimiter', name)} if this is one label"
        )
    if fault in (NO_TAIL, NO_HEAD):
        end, index = ("tail", 0) if fault == NO_TAIL else ("head", 1)
        hint = f", or pick other columns with {spelled('columns')}" * (dialect.layout == ARCS)
        return f"{row} has no {end} in column {dialect.columns[index] + 1}; fill it in{hint}"
    if fault == TEXT_COLUMN:
        problem = f"column {column + 1} holds {cell}, which may be another head"
    else:
        problem = f"{row} has {counted(column, 'column')} where other rows have {dialect.width}"
    columns = spelled("columns", ",".join(str(column + 1) for column in dialect.columns))
    hint = f"pass {spelled('format', 'adjacency')} if all are heads, or {columns} to use just two"
    if not plan.header:
        hint += f", or {spelled('header', True)} if the first row is no arc"
    if dialect.delimiter == BLANKS and fault == TEXT_COLUMN:
        hint += " (labels with spaces need quotes or tabs)"
    return f"{problem}; {hint}"


def _in_matrix(fault: int, cell: str, row: str, plan: ScanPlan) -> str:
    dialect, hint = plan.dialect, "correct the entry"
    if fault == NO_ROOM:
        return (
            f"more entries than the {plan.declared:,} that line {plan.size_line} declares; "
            "correct the count, or check whether two files were joined"
        )
    if fault == LETTER:
        return f"{row} is no `{dialect.letter.decode()} tail head` line or comment; {hint}"
    if fault == INDEX and dialect.letter:
        return f"{row} names a vertex outside 1 to {dialect.n:,}; {hint} or the `p` line"
    if fault == INDEX:
        hint = (
            "indices start at 1, so add 1 to all" if cell == "'0'" else f"{hint} or the size line"
        )
        return f"the index {cell} is not a whole number from 1 to {dialect.n:,}; {hint}"
    if fault == VALUE:
        return f"{row} holds a value that is not a number; {hint}"
    wanted = counted(2 if dialect.letter else dialect.width, "number")
    if fault == WIDTH and dialect.layout == VALUES:
        return f"{row} has more than {wanted}; put each entry of an array on its own line"
    return f"the entry {row} should have {wanted}; {hint}, or check whether the file is truncated"
