"""Matrix Market: a square matrix, sparse or dense, in which each entry is an arc."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import IntegerLabels, Labels, RangeLabels
from ...support.errors import InputError, shown
from ..dialect import ENTRIES, VALUES, Dialect
from ..files.target import Target
from ..notes import Note
from ..options import Options
from ..printing import printer
from ..printing.blocks import print_rows
from ..printing.columns import Column, typed_columns
from ..tables.plan import ScanPlan
from ..tables.sample import Opening, Sample
from ._matrix import (
    are_counts,
    checked,
    parse_sizes,
    read_matrix,
    scan_entries,
    size_row,
    want_values,
)

_VALUES = {"pattern": 0, "real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2}
_BANNER = {
    "object": ("matrix",),
    "layout": ("coordinate", "array"),
    "field": tuple(_VALUES),
    "symmetry": ("general", "symmetric", "skew-symmetric", "hermitian"),
}
_EXAMPLE = "%%MatrixMarket matrix coordinate pattern general"


def recognise(opening: Opening) -> bool:
    """A file that has only the name and the size line is taken too, and refused for its banner."""
    bare = opening.name.endswith(".mtx") and are_counts(opening.words, 3)
    return bare or _has_banner(opening.preamble, opening.data)


def _has_banner(preamble: bytes, data: bytes) -> bool:
    """Even a damaged one. A comment that merely mentions the format is none."""
    first = b"".join((preamble.lstrip() or data)[:256].lower().splitlines()[:1])
    words = first.lstrip(b"%# ").split()
    if first.startswith(b"%") and first.lstrip(b"%").startswith(b"matrixmarket"):
        return True
    if words[1:3] in ([b"matrix", b"coordinate"], [b"matrix", b"array"]) and len(words) == 5:
        return True
    return b"%%matrixmarket matrix" in preamble.lower()


def read(run: Run, sample: Sample, options: Options) -> Graph:
    marks = options.marks_zeros and not options.nonzeros
    graph = read_matrix(run, sample.source, plan(sample, options), marks)
    below_banner = sample.text.lstrip()[:4096].splitlines()[1:]
    if any(line.startswith(b"%") and line.strip(b"% \t") for line in below_banner):
        graph.origin.unkept.append("comments")
    return graph


def plan(sample: Sample, options: Options) -> ScanPlan:
    options.refuse("Matrix Market", "delimiter", "columns")
    sample.reach_table(options.table_comments)
    layout, field, symmetry = _banner(sample)
    dense = layout == "array"
    dialect = Dialect(
        VALUES if dense else ENTRIES,
        comments=b"%#" + (options.comments or b""),
        width=_VALUES[field] + (0 if dense else 2),
        drop_zeros=(options.nonzeros or options.marks_zeros) and field != "pattern" and not dense,
    )
    plan = ScanPlan(sample.name, "mtx", dialect)
    plan.symmetry, plan.indivisible = symmetry, "a dense matrix" if dense else ""
    plan.guesses["matrix"] = f"{layout} {field} {symmetry}"
    want_values(plan, options, 0 if dense else 2, ["value", "imaginary"][: _VALUES[field]])
    wanted = "rows columns" if dense else "rows columns entries"
    row = size_row(sample, plan, wanted)
    sizes = parse_sizes(row.cells, len(wanted.split()), plan, wanted)
    n = sizes[0]
    plan.dialect = dialect.but(n=n)
    if sizes[1] != n:
        raise InputError(
            f"the matrix is {n:,} by {sizes[1]:,}, not square; a graph needs a square one",
            plan.name,
            plan.size_line,
        )
    if not dense:
        plan.declared = sizes[2]
    elif symmetry == "general":
        plan.declared = n * n
    else:
        plan.declared = n * (n - 1 if symmetry == "skew-symmetric" else n + 1) // 2
    return checked(plan)


scan = scan_entries


def _banner(sample: Sample) -> list[str]:
    """The layout, the field and the symmetry."""
    text = sample.text.lstrip()
    line = 1 + sample.text.count(b"\n", 0, len(sample.text) - len(text))
    banner = b"".join(text[:1024].splitlines()[:1])
    words = banner.decode("latin-1").lower().lstrip("%").split()
    if not banner.startswith(b"%") or len(words) < 5 or words[0] != "matrixmarket":
        problem = f"{shown(banner)} is not a Matrix Market banner; start with one like {_EXAMPLE}"
        raise InputError(problem, sample.name, line)
    for word, (part, known) in zip(words[1:], _BANNER.items(), strict=False):
        if word not in known:
            raise InputError(
                f"the {part} in the Matrix Market banner is {word!r}; "
                f"it must be {' or '.join(known)}",
                sample.name,
                line,
            )
    if words[2:4] == ["array", "pattern"]:
        problem = "a Matrix Market array cannot be a pattern; correct the banner"
        raise InputError(problem, sample.name, line)
    return words[2:5]


def write(run: Run, graph: Graph, target: Target, extra: Mapping[str, Any]) -> list[Note]:
    numbers, arcs, styles = RangeLabels(1, graph.n), graph.forward, [printer.DOT] * 2
    field, values = "pattern", []
    if table := graph.arc_table:
        from ._values import field_of  # it needs NumPy

        field = field_of(table)
        values = list(typed_columns(table).values())
    target.write(f"%%MatrixMarket matrix coordinate {field} general\n".encode())
    notes = []
    if not _counts_from_one(graph.labels):
        problem = (
            "a matrix cannot hold the labels, so its rows are numbered "
            f"1 to {graph.n} in vertex order, and comments list the labels"
        )
        notes.append(Note("renumbered", None, problem))
        target.write(b"% The label of each row and column:\n")
        names = Column(labels=numbers), Column(labels=graph.labels)
        print_rows(run, target.write, names, styles, [b"% ", b' "', b'"\n'])
    target.write(b"%d %d %d\n" % (graph.n, graph.n, graph.m))
    entries = Column(labels=numbers, runs=arcs.offsets), Column(arcs.heads, numbers)
    joints = [b"", *[b" "] * (1 + len(values)), b"\n"]
    print_rows(run, target.write, [*entries, *values], styles + [printer.RAW] * len(values), joints)
    return notes


def _counts_from_one(labels: Labels) -> bool:
    """Whether the labels are 1..n, the only ones that a matrix can hold."""
    if isinstance(labels, RangeLabels | IntegerLabels) and len(labels):
        return bool(labels[0] == 1 and labels[len(labels) - 1] == len(labels))
    return not len(labels)
