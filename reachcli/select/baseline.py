"""An earlier output of `reach check`, which holds the faults that are already known."""

import csv
import io
from collections import defaultdict
from itertools import groupby

from ..io.files.source import Readable, opened
from ..support.errors import InputError

# The header of the output as CSV, which has a row for each vertex of a path.
COLUMNS = ["rule", "path", "vertex"]

Baseline = dict[str, list[list[str]]]  # the paths of each rule, as labels


def read_baseline(source: Readable) -> Baseline:
    r"""
    >>> dict(read_baseline(io.BytesIO(b"layers\ta\tb\n")))
    {'layers': [['a', 'b']]}
    """
    with opened(source) as content:
        content.decode(None)
        text = bytes(content.whole()).decode("utf-8", "surrogateescape")
    is_csv = text.splitlines()[:1] == [",".join(COLUMNS)]
    reader = csv.reader(io.StringIO(text, newline=""), delimiter="," if is_csv else "\t")
    rows = []
    try:
        for row in filter(None, reader):
            if len(row) < 3 and not row[0].startswith("#"):
                raise csv.Error("this is no rule and path")
            rows += [row] * (len(row) >= 3)
    except csv.Error as error:
        hint = "give a file that `reach check` wrote as TSV or CSV"
        raise InputError(f"{error}; {hint}", content.name, reader.line_num) from None
    if is_csv:
        paths = groupby(rows[1:], lambda row: row[:2])
        rows = [[_unguarded(key[0]), *(_unguarded(row[2]) for row in path)] for key, path in paths]
    baseline: Baseline = defaultdict(list)
    for name, *path in rows:
        baseline[name].append(path)
    return baseline


def _unguarded(cell: str) -> str:
    """CSV has a ' before what a spreadsheet would run, such as the label @scope/name."""
    return cell[1:] if cell[:1] == "'" and cell.lstrip("'")[:1] in ("=", "+", "-", "@") else cell
