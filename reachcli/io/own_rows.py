"""Read back, cell by cell, a result that `reach` wrote as TSV or CSV. Nothing is guessed."""

import csv
import io
import re
from typing import NamedTuple

from ..support.errors import InputError
from .files.source import Readable, opened


class OwnRows(NamedTuple):
    rows: list[list[str]]  # without the header and any empty lines
    lines: list[int]  # where each row ends
    is_csv: bool


def read_own_rows(source: Readable, header: str) -> OwnRows:
    r"""It is CSV if its first line starts with `header` and has no tab.

    >>> read_own_rows(io.BytesIO(b"vertex,sum\n'=a,1\n"), "vertex,")
    OwnRows(rows=[['=a', '1']], lines=[2], is_csv=True)
    """
    with opened(source) as content:
        content.decode(None)
        text = bytes(content.whole()).decode("utf-8", "surrogateescape")
    is_csv = text.startswith(header) and "\t" not in text.partition("\n")[0]
    reader = csv.reader(io.StringIO(text, newline=""), delimiter="," if is_csv else "\t")
    rows, lines = [], []
    try:
        for row in filter(None, reader):
            rows.append([*map(_unguarded, row)] if is_csv else row)
            lines.append(reader.line_num)
    except csv.Error as error:
        problem = f"{error}; give a file that `reach` wrote as TSV or CSV"
        raise InputError(problem, content.name, reader.line_num) from None
    return OwnRows(rows[is_csv:], lines[is_csv:], is_csv)


def _unguarded(cell: str) -> str:
    """CSV has a ' before what a spreadsheet would run, by the rule of csrc/formula.h."""
    return cell[1:] if re.match(r"(?s)'+(=|[-+@].*[(|!])", cell) else cell
