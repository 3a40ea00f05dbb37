"""Reading, for the formats that have labels between separators."""

from __future__ import annotations

from ...core.arrays import Ids
from ...core.run import Run
from ...graph.graph import Graph
from ...graph.labels import TextLabels
from ...support.errors import InputError
from ..collect import ArcBuffer, Scanned
from ..dialect import Amendments
from ..files.source import Source
from ..tables.batches import Batches
from ..tables.guess.decision import ambiguity
from ..tables.guess.score import contenders
from ..tables.plan import ScanPlan
from ..tables.review import findings_of, review


def read_table(run: Run, source: Source, plan: ScanPlan) -> Graph:
    try:
        arcs = _scan_rows(run, source, plan).arcs
    except InputError as error:
        close = contenders(plan.candidates)
        if error.code != "bad-row" or len(close) < 2:
            raise
        raise ambiguity(close, plan.name, plan.skipped) from None
    return graph_of(_completed(arcs, plan, review(plan, plan.findings)), plan)


def scan_arcs(run: Run, source: Source, plan: ScanPlan) -> Scanned:
    """One range of a table. The review of all ranges may call for a second scan, amended."""
    assert plan.options is not None
    scanned = _scan_rows(run, source, plan)
    amendments = plan.options.amendments or Amendments(split=plan.options.split or b"")
    scanned.arcs = _completed(scanned.arcs, plan, amendments._replace(rows=0, start=None))
    return scanned


def _scan_rows(run: Run, source: Source, plan: ScanPlan) -> Scanned:
    """Rows that each hold one arc. What there is to review about them goes to the plan."""
    arcs, batches = ArcBuffer(run, plan.name), Batches(run, source, plan)
    further = batches.further_columns()
    for batch in batches:
        count = batch.count // 2
        forecast = batches.forecast(arcs.count + count)
        if batches.as_text:
            arcs.extend_by_cells(cells_of(batches, arcs), forecast)
        else:
            batch.store_pairs(*arcs.append(count, forecast))
            arcs.headless |= batch.headless > 0
        if further:
            further.add(batches.raw(), batches.line, arcs.heads[arcs.count - count :])
    if further:
        arcs.attach(further.columns())
    plan.findings = findings_of(arcs, plan)
    plan.findings.update(batches.remarks)
    return scanned(batches, arcs)


def _completed(arcs: ArcBuffer, plan: ScanPlan, amendments: Amendments) -> ArcBuffer:
    if any(amendments) or plan.prefixes:
        from ..tables.amending import amended  # it needs NumPy

        arcs = amended(arcs, amendments, plan.prefixes)
    if plan.symmetry != "general":
        arcs.mirror()
    elif plan.directions is not None:
        assert arcs.table
        name, words = plan.names[plan.directions], ("undirected", "mutual")
        marks = TextLabels.of([case(x) for x in words for case in (str, str.title, str.upper)])
        marked = (marks.find_all(arcs.run, arcs.table.columns[name].values) >= 0)[arcs.table.rows]
        if marked.any():
            arcs.mirror(marked)
            plan.guesses["undirected"] = f"the rows whose {name} says so"
    return arcs


def cells_of(batches: Batches, arcs: ArcBuffer) -> Ids:
    """The cells of the current batch as `arcs` holds them, with -1 for an empty one."""
    if batches.as_text:
        return arcs.named().add(*batches.text(), growth=batches.forecast(1000) / 1000)
    return batches.scanner.integers()


def scanned(batches: Batches, arcs: ArcBuffer) -> Scanned:
    """Call this after the last batch."""
    return Scanned(arcs, arcs.count, batches.line - batches.plan.line)


def graph_of(arcs: ArcBuffer, plan: ScanPlan) -> Graph:
    return arcs.graph(arcs.number(), plan.origin())
