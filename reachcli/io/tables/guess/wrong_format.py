"""Catch what passes for a table of arcs in a sample, but is probably something else."""

from __future__ import annotations

from itertools import pairwise

from ....support.errors import InputError, shown
from ...dialect import BLANKS, TAB
from ..plan import Plan
from ..sample import Sample
from ..scan import Row, is_measure
from . import headers
from .roles import named_pair

_ARROWS = b"->", b"-->", b"=>", b"--", b"<-", b"<--", b"<->", b">", "→".encode()
# How `tree`, npm, cargo, Maven and Gradle draw a branch.
_BRANCHES = tuple(mark.encode() for mark in ("├", "└", "│", "|--", "`--", "+- ", "\\- ", "+---"))


def check_format(rows: list[Row], whole: bool, plan: Plan) -> None:
    """`rows` are the rows of data, and `whole` says that there are no more."""
    rows = [row for row in rows if not row.fault]
    if not rows:
        return
    table, line = [row.cells for row in rows], rows[0].line + 1
    arcs = [cells for cells in table if len(cells) > 1]
    if arcs and all(len(cells) > 2 and cells[1] in _ARROWS for cells in arcs):
        problem = f"column 2 holds the arrow {shown(arcs[0][1])}; pass --columns 1,3"
        raise InputError(problem, plan.name, line)
    if plan.first_row and plan.dialect.delimiter in (BLANKS, TAB) and not plan.forced:
        if _is_bare_matrix(table):
            raise missing_banner(plan, line)
        if len(table) > 1 and all(map(_is_dimacs_arc, table)):
            problem = (
                "these look like DIMACS arcs without a `p` line; add it, or pass --columns 2,3"
            )
            raise InputError(problem, plan.name, line)
    square = whole and len(table) > 2 and all(len(cells) == len(table) for cells in table)
    if square and all(cell in (b"0", b"1", b"0.0", b"1.0") for cells in table for cell in cells):
        plan.note(
            "adjacency-matrix",
            "this looks like an adjacency matrix, but only its first two columns were read, as "
            "arcs; pass --format matrix",
        )
    _note_lists(rows, plan)
    for row in rows[1 : headers.MOST_TITLES] if plan.first_row else ():
        if named_pair(row.cells, bare=True):
            problem = "this looks like a header, but was read as an arc; remove the lines above it"
            plan.note("late-header", problem, row.line + 1)


def as_counts(cells: list[bytes]) -> list[int]:
    """The numbers, if the cells may be a line of counts: `vertices arcs`, or a matrix's sizes."""
    possible = len(cells) in (2, 3) and all(cell.isdigit() and len(cell) < 19 for cell in cells)
    return [int(cell) for cell in cells] if possible else []


def missing_banner(plan: Plan, line: int) -> InputError:
    return InputError(
        "this looks like the size line of a Matrix Market file without its banner; restore the "
        "banner, or pass --header to skip the line or --no-header to read it as an arc",
        plan.name,
        line,
    )


def _is_bare_matrix(table: list[list[bytes]]) -> bool:
    """A size line above rows of another width. Where widths agree, only the counts can tell."""
    counts, first, widths = as_counts(table[0]), table[0], set(map(len, table[1:]))
    if not counts:
        return False
    if len(first) == 3:
        return first[0] == first[1] and widths in ({2}, {4})
    n = counts[0]
    enough = len(table) > max(3, min(100, n * (n - 1) // 2))
    return first[0] == first[1] and n > 1 and widths == {1} and enough


def _is_dimacs_arc(cells: list[bytes]) -> bool:
    return len(cells) == 4 and cells[0] == b"a" and cells[1].isdigit() and cells[2].isdigit()


def _note_lists(rows: list[Row], plan: Plan) -> None:
    """`1<TAB>2,3,4` has one head by the rules, which is hardly what it means."""
    tail, head = plan.dialect.columns
    if not all(headers.cell_of(row, tail).isdigit() for row in rows):
        return
    for row in rows:
        cell = headers.cell_of(row, head)
        if (
            not cell.isdigit()
            and cell.translate(None, b" ,;|[]").isdigit()
            and not row.quoted[head]
        ):
            plan.note(
                "list-in-cell",
                f"read {shown(cell)} as one label; if it lists heads, give them all the same "
                "separator and pass --format adjacency",
                row.line + 1,
            )
            return


def note_outline(sample: Sample, plan: Plan) -> None:
    lines = sample.first_lines()
    rows = [
        (number, line)
        for number, line in enumerate(lines, 1)
        if number >= plan.line and line.strip() and line.lstrip()[:1] not in plan.dialect.comments
    ]
    for (_, above), (number, line) in pairwise(rows):
        indented = line.startswith(b" ") or (line.startswith(b"\t") and b"\t" not in above)
        if (indented and not above[:1].isspace()) or line.startswith(_BRANCHES):
            aligned = len(rows) > 2 and len({len(line) for _, line in rows}) == 1
            words = line.replace(plan.dialect.delimiter, b" ").split()
            if not aligned and not all(map(is_measure, words[:2])):
                plan.note(
                    "outline",
                    "this line is indented, as in an outline, but each line was read on its own; "
                    "if the indents mean arcs, write a `tail head` line for each",
                    number,
                )
            return


def heed_konect(sample: Sample, plan: Plan) -> None:
    words = sample.text[:64].partition(b"\n")[0].split() if sample.text[:1] == b"%" else []
    if len(words) not in (2, 3) or words[0] != b"%" or b"%" not in plan.dialect.comments:
        return
    if words[1] == b"bip":
        raise InputError(
            "this KONECT graph is bipartite, so a number means one vertex on the left and another "
            'on the right; tell them apart, as `awk \'!/^%/ {print "L" $1, "R" $2}\'` does',
            plan.name,
            1,
        )
    if words[1] == b"sym":
        plan.symmetry, plan.first_row = "symmetric", []
        plan.note("undirected", "`% sym` marks undirected edges, so each gives an arc both ways", 1)
