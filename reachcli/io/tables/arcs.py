"""Plan how to read a table with an arc in each row, and heed the tool that wrote it."""

from __future__ import annotations

from collections.abc import Sequence

from ...support.errors import InputError, shown, spelled
from ..dialect import ARCS, SEPARATORS, TAB, UNLIMITED, Dialect
from ..options import Options
from .guess.body import MOST_COLUMNS, Body, cell_of
from .guess.decision import decide
from .guess.literal import has_quoted_first_label
from .guess.roles import named_pair, unknown_columns
from .guess.score import contenders
from .plan import ScanPlan, column_names
from .sample import SAMPLE_ROWS, Sample
from .scan import Row, is_measure


def plan_arcs(
    sample: Sample, options: Options, separators: Sequence[bytes] = SEPARATORS
) -> ScanPlan:
    sample.reach_table(options.table_comments)
    if literal := has_quoted_first_label(sample, options):
        dialect = Dialect(ARCS, TAB, options.table_comments, named=UNLIMITED)
        plan = ScanPlan(sample.name, "edges", dialect.but(null=options.null or b""))
        plan.guesses = {"separator": "tab", "why": "quotes on just the first label mark an arc"}
        rows = sample.rows(dialect)
    else:
        plan, rows = decide(sample, options, separators=separators)
        literal = plan.candidates[0].literal
    whole = sample.whole and len(rows) + plan.line < SAMPLE_ROWS
    plan.options, plan.first_row = options, rows[0].cells if rows else []
    if options.columns and rows:
        widest, last = max(rows, key=lambda row: len(row.cells)), max(plan.dialect.columns)
        if len(widest.cells) <= last and (len(widest.cells) > 1 or last > 1):
            raise unknown_columns(options.columns, widest.cells, plan.name, widest.line + 1)
    if literal:
        plan.candidates = []
    else:
        if not options.columns and any(len(row.cells) != 2 for row in rows):
            from .guess.lookalikes import refuse_lookalike  # a plain edge list is like nothing else

            refuse_lookalike(rows, whole, plan)
        if not options.columns:
            _refuse_further_heads(rows, plan)
        _observe_labels(rows, plan)
        _heed_konect(sample, plan)
        _heed_gephi(rows, whole, plan)
        _heed_neo4j(plan)
    if options.wanted or plan.directions is not None:
        _want_columns(rows, options, plan)
    return plan


def _refuse_further_heads(rows: list[Row], plan: ScanPlan) -> None:
    """Under task,dep1,dep2 the first two columns hold only some of the arcs."""
    if len(plan.header) < 3 or named_pair(plan.header) or len(contenders(plan.candidates)) > 1:
        return
    body, (tail, head) = Body([row.cells for row in rows]), plan.dialect.columns
    stems = [name.lower().rstrip(b"0123456789 _") for name in plan.header]
    for column, stem in enumerate(stems[:MOST_COLUMNS]):
        is_sibling = column > head and stem and stem == stems[head] != cell_of(stems, tail)
        if is_sibling and body.labels(column) & body.ends((tail, head)):
            names = [plan.header[each] for each in (head, column)]
            raise InputError(
                f"both {shown(names[0])} and {shown(names[1])} hold vertices; pass "
                f"{spelled('format', 'adjacency')} with {spelled('header', True)} if all columns "
                f"after the first are heads, or {spelled('columns', f'{tail + 1},{head + 1}')} to "
                "use just two",
                plan.name,
                plan.candidates[0].top,
            )


def _observe_labels(rows: list[Row], plan: ScanPlan) -> None:
    """Keep what the review will need to know of the sample."""
    tails, heads = map(Body([row.cells for row in rows]).column, plan.dialect.columns)
    in_tails, in_heads = b"".join(tails), b"".join(heads)
    plan.list_marks = bytes(
        mark
        for mark in b",;|" + b" " * (b" " in in_heads)
        if mark not in in_tails or (plan.header and mark not in in_heads)
    )
    keys = [(len(tail), tail) for tail in tails[1:20]]
    plan.ascends = keys == sorted(keys)
    if any(True in row.quoted for row in rows):
        cells = (pair for row in rows for pair in zip(row.cells, row.quoted, strict=True))
        plan.quotes_text = all(quoted or not cell or is_measure(cell) for cell, quoted in cells)


def _heed_konect(sample: Sample, plan: ScanPlan) -> None:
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
        plan.symmetry, plan.guesses["undirected"] = "symmetric", "all rows, as `% sym` says"


def _heed_gephi(rows: list[Row], whole: bool, plan: ScanPlan) -> None:
    """Have the scan read Gephi's column Type, unless all rows are known to be directed."""
    lower = [name.lower() for name in plan.header]
    if b"type" in lower and (column := lower.index(b"type")) not in plan.dialect.columns:
        kinds = {cell_of(row.cells, column).lower() for row in rows} - {b""}
        known = kinds and kinds <= {b"directed", b"undirected", b"mutual"}
        plan.directions = column if known and not (whole and kinds == {b"directed"}) else None


def _heed_neo4j(plan: ScanPlan) -> None:
    """Prefix the labels if a Neo4j header gives the two ends separate sets of ids.

    An example is `:START_ID(Shop),:END_ID(Item)`, where shop 1 is not item 1.
    """
    names = [cell_of(plan.header, column) for column in plan.dialect.columns]
    if all(b":START_ID" in name or b":END_ID" in name for name in names):
        tail, head = (name.partition(b"_ID(")[2].partition(b")")[0] for name in names)
        if tail != head:
            plan.prefixes = tail and tail + b":", head and head + b":"
            plan.guesses["id_spaces"] = (tail + b"," + head).decode(errors="replace")


def _want_columns(rows: list[Row], options: Options, plan: ScanPlan) -> None:
    ends = plan.dialect.columns
    plan.names = names_of_columns(rows, plan)
    plan.wanted, plan.wants_all = options.wanted.places(plan.names, ends), options.keep.all
    if plan.dialect.framed and not any(row.cells[0] for row in rows):  # left of the border
        plan.wanted = [column for column in plan.wanted if column]
    if plan.directions is not None and plan.directions not in plan.wanted:
        plan.wanted.append(plan.directions)


def names_of_columns(rows: list[Row], plan: ScanPlan) -> list[str]:
    """Up to the last column that is filled, and without the ' that guards a formula."""
    guards = (b"'=", b"'+", b"'-", b"'@") if plan.dialect.guarded else ()
    header = [name[name.startswith(guards) :] for name in plan.header]
    table = [header, *(row.cells for row in rows)]
    width = max(
        (index + 1 for cells in table for index, cell in enumerate(cells) if cell), default=0
    )
    return column_names(header[:width], width, plan.dialect.columns)
