"""An earlier output of `reach check`, which holds the faults that are already known."""

from collections import defaultdict
from itertools import groupby

from ..io.files.source import Readable
from ..io.own_rows import read_own_rows
from ..support.errors import InputError

# The header of the output as CSV, which has a row for each vertex of a path.
COLUMNS = ["rule", "path", "vertex"]

Baseline = dict[str, list[list[str]]]  # the paths of each rule, as labels


def read_baseline(source: Readable) -> Baseline:
    r"""
    >>> import io
    >>> dict(read_baseline(io.BytesIO(b"layers\ta\tb\n")))
    {'layers': [['a', 'b']]}
    """
    rows, lines, is_csv = read_own_rows(source, ",".join(COLUMNS))
    if is_csv:
        paths = [[*path] for _, path in groupby(range(len(rows)), lambda row: rows[row][:2])]
        lines = [lines[path[0]] for path in paths]
        rows = [[rows[path[0]][0], *(rows[row][-1] for row in path)] for path in paths]
    baseline: Baseline = defaultdict(list)
    for (name, *path), line in zip(rows, lines, strict=True):
        if len(path) >= 2:
            baseline[name].append(path)
        elif not name.startswith("#"):
            problem = "this is no rule and path; give a file that `reach check` wrote as TSV or CSV"
            raise InputError(problem, source if isinstance(source, str) else None, line)
    return baseline
