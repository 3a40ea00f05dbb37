"""Quotes in the first row that say what the row is, so that nothing about it is guessed.

Between tabs, quotes on just the first label say that the row is an arc. In CSV, quotes on just the
second name say that it is a header. The writers put them in, and the reader obeys them.
"""

from __future__ import annotations

from ...graph.labels import Labels
from ..dialect import ARCS, TAB, Dialect
from ..options import Options
from .sample import Sample

# How our own CSV starts. Quotes on the second name insist that it is a header.
CSV_HEADERS = b"source,target\n", b'source,"target"\n'


def csv_header(labels: Labels) -> bytes:
    """The header line. Where its words are labels too, quotes on the second insist on a header."""
    clash = labels.find("source") is not None or labels.find("target") is not None
    return CSV_HEADERS[clash]


def quote_first_label(rows: bytes) -> bytes:
    r"""
    >>> quote_first_label(b"from\tto\n")
    b'"from"\tto\n'
    """
    label, _, rest = rows.partition(TAB)
    return b'"%s"\t%s' % (label.replace(b'"', b'""'), rest)


def has_quoted_first_label(sample: Sample, options: Options) -> bool:
    """Two columns between tabs, where quotes on the first label say that it is just a label.

    Programs that quote everything are told apart by the needless quotes on the second label.
    """
    plain = not options.header and not options.columns and options.delimiter in (None, TAB)
    if not plain or not sample.text.startswith(b'"'):
        return False
    rows = sample.rows(Dialect(ARCS, TAB))
    if not rows or (first := rows[0]).fault or len(first.cells) != 2 or not first.quoted[0]:
        return False
    for row in rows[1:]:
        if row.fault and not sample.whole:  # the sample may end inside it
            break
        if len(row.cells) != 2:
            return False
    return not first.quoted[1] or needs_quotes(first.cells[1])


def needs_quotes(label: bytes) -> bool:
    """Whether a tail would be misread without quotes, between tabs."""
    return (
        label.startswith((b'"', b"#", b"%", b"\xef\xbb\xbf"))
        or label != label.strip(b" ")
        or label != label.translate(None, b"\t\r\n\0")
    )
