"""DIMACS: a line `p KIND vertices arcs`, and then `a tail head` or `e tail head` lines."""

from __future__ import annotations

from ...core.run import Run
from ...graph.graph import Graph
from ..dialect import BLANKS, ENTRIES, Dialect
from ..options import Options
from ..tables.plan import ScanPlan
from ..tables.sample import Opening, Sample
from ..unsupported import EXPORT, unsupported
from ._matrix import (
    are_counts,
    checked,
    parse_sizes,
    read_matrix,
    scan_entries,
    size_row,
    want_values,
)

# Comments; supplies, terminals and weights of vertices; and, in the files for cliques and
# colouring, the geometry, coordinates and parameters from which the edges were made.
_NO_ARCS = b"cndvx"


def recognise(opening: Opening) -> bool:
    if not opening.data.startswith((b"c", b"p")):
        return False
    sample, dialect = opening.sample, Dialect(ENTRIES, BLANKS, b"c")
    sample.reach_rows(dialect)
    for row in sample.rows(dialect, 1):
        problem = b"".join(row.cells[1:2])
        if row.cells[:1] == [b"p"] and problem.isalpha() and are_counts(row.cells[2:], 2):
            if problem.lower() in (b"cnf", b"wcnf", b"tw", b"ds"):
                kind = f"a DIMACS file of the kind {problem.decode()}"
                raise unsupported(kind, EXPORT, sample.name)
            return True
    return False


def read(run: Run, sample: Sample, options: Options) -> Graph:
    return read_matrix(run, sample.source, plan(sample, options))


def plan(sample: Sample, options: Options) -> ScanPlan:
    options.refuse("DIMACS", "delimiter", "columns")
    dialect = Dialect(ENTRIES, comments=_NO_ARCS + (options.comments or b""))
    plan, wanted = ScanPlan(sample.name, "dimacs", dialect), "p sp vertices arcs"
    cells = size_row(sample, plan, wanted).cells
    rows = sample.rows(dialect, 2)  # before the scanner can see an unchecked size
    n, plan.declared = parse_sizes(cells[2:] if cells[0] == b"p" else [], 2, plan, wanted)
    letter = b"e" if rows[-1].cells[:1] == [b"e"] else b"a"
    dialect = dialect.but(n=n, letter=letter, width=max(2, len(rows[-1].cells) - 1))
    plan.dialect = dialect
    further = [f"value_{k}" for k in range(2, dialect.width - 1)]
    want_values(plan, options, 3, ["value", *further][: dialect.width - 2])
    if dialect.letter == b"e":
        plan.symmetry, plan.guesses["undirected"] = "symmetric", "all lines, as `e` says"
    return checked(plan)


scan = scan_entries
