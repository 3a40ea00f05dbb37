"""Guess whether a table has a header, and which of its columns hold the arcs."""

from __future__ import annotations

from collections.abc import Sequence

from ....support.errors import InputError, shown
from ...options import Columns, has_names
from ..sample import Sample
from ..scan import Row, is_measure
from .roles import is_column_name, named_pair

MOST_TITLES = 10


def place_columns(columns: Columns, names: Sequence[bytes]) -> tuple[int, int] | None:
    """The places of the chosen columns, if each name is there. Case counts only if it must."""
    places, lower = [], [name.lower() for name in names]
    for column in columns:
        if isinstance(column, int):
            places.append(column)
        elif column.lower() in lower:
            places.append(names.index(column) if column in names else lower.index(column.lower()))
    return (places[0], places[1]) if len(set(places)) == 2 else None


def unknown_columns(
    columns: Columns, names: Sequence[bytes], file: str, line: int | None
) -> InputError:
    wanted = " and ".join(str(c + 1) if isinstance(c, int) else shown(c) for c in columns)
    there = ", ".join(shown(name, 30) for name in names[:12]) + ", ..." * (len(names) > 12)
    return InputError(
        f"there are no two columns {wanted}; choose from {there}, or give positions from 1",
        file,
        line,
    )


def cell_of(row: Row, column: int) -> bytes:
    return row.cells[column] if column < len(row.cells) else b""


def filled(row: Row) -> int:
    return len(row.cells) - row.cells.count(b"")


def used_columns(rows: list[Row]) -> tuple[int, int]:
    """The first two columns that are not empty throughout."""
    found = []
    for column in range(max((len(row.cells) for row in rows), default=0)):
        if any(cell_of(row, column) for row in rows):
            found.append(column)
        if len(found) == 2:
            return found[0], found[1]
    return 0, 1


def has_index(header: Row, below: list[Row]) -> bool:
    """Whether the first column has values but no name, as in what pandas writes."""
    cells = header.cells
    return (
        len(cells) > 2
        and not cells[0]
        and all(cells[1:3])
        and all(r.cells[:1] != [b""] for r in below)
    )


def find_header(rows: list[Row], columns: Columns | None = None) -> int | None:
    """The place of the row that looks like a header. Those before it are titles."""
    by_name = has_names(columns)
    widths: set[int] = set()  # of the rows above
    for place, row in enumerate(rows[: MOST_TITLES + 1]):
        below = rows[place + 1 :]
        if by_name:
            if columns and place_columns(columns, row.cells):
                return place
            continue
        if row.fault or filled(row) < 2:
            if row.fault or is_measure(b"".join(row.cells)):
                return None
            continue
        places = columns and place_columns(columns, ())
        stands_out = filled(row) not in widths or _are_numbers(below, 0)
        if stands_out and _names_columns(row, below, places):
            return place
        if not widths and _tops_numbers(row, below, places):
            return place
        if all(map(is_measure, row.cells[:2])):
            return None
        widths.add(filled(row))
    return None


def starts_with_header(rows: list[Row]) -> bool:
    return find_header(rows) == 0 or tops_text(rows)


def tops_text(rows: list[Row]) -> bool:
    """Whether the table has one width, text in a further column, and a first row of words that
    occur nowhere else. Without a header that text could be more heads."""
    if len(rows) < 2 or len(first := rows[0].cells) < 3 or rows[0].fault:
        return False
    below = [row.cells for row in rows[1:] if not row.fault]
    if {len(cells) for cells in below} != {len(first)}:
        return False
    if any(map(is_measure, first[:2])) or not all(first[:3]):
        return False
    further = (cell for cells in (first, *below) for cell in cells[2:])
    return any(map(is_text, further)) and not any(map(set(filter(None, first)).intersection, below))


def is_text(cell: bytes) -> bool:
    """As the scanner judges a further column."""
    is_value = is_measure(cell) or cell.lower() in (b"", b"true", b"false")
    return not is_value and cell[:1] + cell[-1:] != b"{}"


def insists(row: Row) -> bool:
    """Quotes on just the second name are how a writer says that the row is a header."""
    return row.quoted[:2] == [False, True] and (len(row.cells) == 2 or is_word(row.cells[1]))


def is_word(cell: bytes) -> bool:
    """Whether it is a name that no writer has a reason to quote."""
    return cell.translate(None, b"_.-:").isalnum() and not is_measure(cell)


def insists_alone(rows: list[Row]) -> bool:
    """Whether those quotes are enough: its words do not recur, and no other word has quotes."""
    first, below = rows[0], [row for row in rows[1:] if not row.fault]
    if not insists(first) or not is_word(first.cells[1]) or is_measure(first.cells[0]):
        return False
    names = set(first.cells[:2])
    return bool(below) and not any(
        names.intersection(row.cells[:2]) or (row.quoted[1:2] == [True] and is_word(row.cells[1]))
        for row in below
    )


def _names_columns(row: Row, below: list[Row], places: tuple[int, int] | None) -> bool:
    if named_pair(row.cells) or (has_index(row, below) and below):
        return True
    places = places or used_columns([row, *below])
    names = [cell_of(row, column) for column in places]
    if names[0] == names[1] or not all(map(is_column_name, names)):
        return False
    # task1 and task2 are no header above task3, nor alone.
    stems = {name.rstrip(b"12") for name in names if name[-1:].isdigit()}
    labels = (cell_of(other, column) for other in below for column in places)
    return not stems or (bool(below) and not stems & {x.rstrip(b"0123456789") for x in labels})


def _tops_numbers(row: Row, below: list[Row], places: tuple[int, int] | None) -> bool:
    """Text above numbers: in both columns of labels, or in a further one."""
    places = places or used_columns([row, *below])
    names = [cell_of(row, column) for column in places]
    if not all(names) or any(map(is_measure, names)):
        return False
    numeric = [_are_numbers(below, column) for column in places]
    if all(numeric) or any(n and is_column_name(x) for n, x in zip(numeric, names, strict=True)):
        return True
    return any(
        cell and column not in places and not is_measure(cell) and _are_numbers(below, column)
        for column, cell in enumerate(row.cells[:64])
        if not cell.startswith(b"{")
    )


def _are_numbers(rows: list[Row], column: int) -> bool:
    seen = False
    for row in rows:
        if cell := cell_of(row, column):
            if not is_measure(cell) and not is_rule(row):
                return False
            seen = True
    return seen


def is_rule(row: Row, expected: bool = False) -> bool:
    """The ---|--- under the header of a Markdown or SQL table."""
    line = b"".join(row.cells)
    return (b"--" in line or expected) and not line.strip(b"-+:=")


def _is_ruled(line: bytes) -> bool:
    dashes = b"--" in line or b"==" in line or (b"-" in line and line.count(b"|") > 2)
    return dashes and not line.strip(b"-+|:= \t")


def framed_header(sample: Sample) -> int | None:
    """For a table as psql, MySQL or Markdown print it: the line of its header from 0, or -1."""
    lines = sample.first_lines() if b"|" in sample.text[:8192] else []
    for place, line in enumerate(lines[: MOST_TITLES + 2]):
        if b"|" in line and not line.startswith((b"#", b"%")):
            ruled = [
                any(map(_is_ruled, lines[max(at, 0) : at + 1])) for at in (place - 1, place + 1)
            ]
            if ruled[1] and (not ruled[0] or any(b"|" in later for later in lines[place + 2 :])):
                return place
            if ruled[0] and line.lstrip().startswith(b"|"):  # a box: of no rows, or with no header
                return place if ruled[1] and any(map(_is_ruled, lines[place + 2 :])) else -1
            return None
    return None
