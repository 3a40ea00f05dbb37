"""Refuse what passes for a table of arcs in a sample, but is probably something else."""

from __future__ import annotations

from ....support.errors import InputError, shown, spelled
from ..faults import missing_banner
from ..plan import ScanPlan
from ..scan import Row

_ARROWS = b"->", b"-->", b"=>", b"--", b"-", b"<-", b"<--", b"<->", b">", "→".encode()
_BITS = frozenset([b"0", b"1", b"0.0", b"1.0"])


def refuse_lookalike(rows: list[Row], whole: bool, plan: ScanPlan) -> None:
    """Raise an error if the sample is probably not a table of arcs.

    `rows` are the sampled rows of data, and `whole` says that there are no more.
    """
    table = [row.cells for row in rows if not row.fault]
    if problem := table and _problem(table, whole, plan):
        raise InputError(problem, plan.name, rows[0].line + 1)


def _problem(table: list[list[bytes]], whole: bool, plan: ScanPlan) -> str | None:
    arcs = [cells for cells in table if len(cells) > 1]
    as_arcs = f"or {spelled('columns', '1,2')} if its first two columns are arcs"
    if not arcs:
        return _unknown_separator([cells[0] for cells in table]) if plan.dialect.guessed else None
    if all(len(cells) > 2 and cells[1] in _ARROWS for cells in arcs):
        columns = "3,1" if arcs[0][1] in (b"<-", b"<--") else "1,3"
        hint = f"pass {spelled('columns', columns)}"
        if any(cell in _ARROWS for cells in arcs for cell in cells[3:]):
            hint = f"break up the chains, so that each line has one arc, and then {hint}"
        elif len({len(cells) for cells in arcs}) > 1 or len({cells[1] for cells in arcs}) > 1:
            hint = f"give each line one head and the same arrow, and then {hint}"
        return f"column 2 holds the arrow {shown(arcs[0][1])}; {hint}"
    if not plan.header and len(table) > 1 and all(map(_is_dimacs_arc, table)):
        hint = f"add it, or pass {spelled('columns', '2,3')}"
        return f"these look like DIMACS arcs without a `p` line; {hint}"
    if _is_matrix(table, whole):
        return f"this looks like an adjacency matrix; pass {spelled('format', 'matrix')}, {as_arcs}"
    is_open = not plan.start and plan.options is not None and plan.options.header is None
    first, widths = table[0], {len(cells) for cells in table[1:]}
    is_square = len(first) > 1 and first[0] == first[1] and b"".join(first).isdigit()
    is_sparse = len(first) == 3 and widths in ({2}, {4})
    is_dense = len(first) == 2 and widths == {1} and len(table) > 3 and first[0] not in _BITS
    if is_square and is_open and (is_sparse or (is_dense and len(table) >= int(first[0][:2]))):
        return missing_banner()
    return None


def _unknown_separator(lines: list[bytes]) -> str | None:
    """Return the problem if single-column lines look like arcs with an odd separator, or None.

    Otherwise the file is a list of vertices, which is a graph too.
    """
    each_a_label = f"or {spelled('delimiter', 'tab')} if each line is a vertex"
    if all(b"->" in line for line in lines):
        return f"the arrows are no separator; put a blank in their place, {each_a_label}"
    for mark in b":", b">", b"=":
        if all(line.count(mark) == 1 for line in lines):
            hint = f"pass {spelled('delimiter', mark.decode())}, {each_a_label}"
            return f"no line has a usual separator; {hint}"
    return None


def _is_dimacs_arc(cells: list[bytes]) -> bool:
    return len(cells) == 4 and cells[0] == b"a" and cells[1].isdigit() and cells[2].isdigit()


def _is_matrix(table: list[list[bytes]], whole: bool) -> bool:
    """A square of zeros and ones, or a larger square with zeros on its diagonal."""
    size = len(table[0])
    is_square = len(table) == size if whole else len(table) <= size
    if size < 3 or not is_square or any(len(cells) != size for cells in table):
        return False
    diagonal = {cells[index] for index, cells in enumerate(table)}
    return all(map(_BITS.issuperset, table)) or (size > 3 and diagonal <= {b"0", b"0.0"})
