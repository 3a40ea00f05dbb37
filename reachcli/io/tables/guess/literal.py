"""Quotes in the first row that say what the row is, and that all labels mean just what they say.

Between tabs, quotes on just the first label say that the row is an arc. In a header, they stand on
just the second name. The writers put them in where a table would not read back without them.
"""

from __future__ import annotations

from ...dialect import ARCS, TAB, Dialect
from ...options import Options
from ..sample import Sample
from ..scan import Row, is_measure
from .roles import names_columns

# How our own CSV starts, without and with those quotes.
CSV_HEADERS = b"source,target\n", b'source,"target"\n'


def insists(header: Row, below: list[Row]) -> bool:
    """Whether the second name has quotes without need, as no word below it has."""
    return _quotes_second(header) and not any(map(_quotes_second, below))


def _quotes_second(row: Row) -> bool:
    if row.quoted[:2] != [False, True] or is_measure(row.cells[1]):
        return False
    return row.cells[1].translate(None, b"_.-:").isalnum()


def has_quoted_first_label(sample: Sample, options: Options) -> bool:
    """Programs that quote everything are told apart by the needless quotes on the second label."""
    plain = not options.header and not options.columns and options.delimiter in (None, TAB)
    if not plain or not sample.text.startswith(b'"'):
        return False
    rows = sample.rows(Dialect(ARCS, TAB))
    if not rows or (first := rows[0]).fault or len(first.cells) < 2 or not first.quoted[0]:
        return False
    has_reason = b" " in first.cells[0] or needs_quotes(first.cells[0])
    if len(first.cells) > 2 and has_reason and names_columns(first.cells[1:3]):
        return False  # a header, whose first name has a reason for its quotes
    for row in rows[1:]:
        if row.fault and not sample.whole:  # the sample may end inside it
            break
        if len(row.cells) != len(first.cells):
            return False
    return not first.quoted[1] or needs_quotes(first.cells[1])


def needs_quotes(label: bytes) -> bool:
    """Whether a tail would be misread without quotes, between tabs."""
    return (
        label.startswith((b'"', b"#", b"%", b"\xef\xbb\xbf"))
        or label != label.strip(b" ")
        or label != label.translate(None, b"\t\r\n\0")
    )


def quoted(cell: bytes) -> bytes:
    return b'"%s"' % cell.replace(b'"', b'""')
