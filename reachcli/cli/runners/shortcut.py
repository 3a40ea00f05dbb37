"""`reach shortcut`: new arcs that make the graph shallow, and a summary of what they gain."""

from typing import Any

from ...algorithms.hops import sampled_gain
from ...algorithms.shortcut import LEAST_BOUND
from ...support.errors import OverBudgetError
from ..engines.base import Added, Engine
from ..inputs import Inputs
from ..output import Output
from ..report import Report


def run(
    engine: Engine, inputs: Inputs, output: Output, report: Report, *, merged: bool, **choices: Any
) -> bool:
    report.counts_aborts = True
    try:
        answer, added = engine.shortcuts(merged, **choices)
    except OverBudgetError as error:
        output.discard()
        report.say(str(error))
        return False
    output.write(answer)
    del answer
    _note_limits(report)
    if added:
        _summarize(report, added, planned=choices["method"] == "auto" and not choices["max_hops"])
    return True


def _note_limits(report: Report) -> None:
    stats = report.stats
    if stats.details.get("stopped_at_budget") and stats.details["shortcuts"]:
        report.note("stopped at the budget; --method auto spends a small one better")
    if stats.aborts:
        report.note(
            f"{stats.aborts:,} of the runs were aborted and added nothing; "
            "raise --max-tags, --max-work or --max-shortcuts"
        )


def _summarize(report: Report, added: Added, planned: bool) -> None:
    """One line for a terminal and -v, and for anyone if a plan for a budget has gained little."""
    details, count, arcs = report.stats.details, len(added.tails), added.graph.forward
    if report.watched or report.wants_figures:
        report.enter("sampling the hops")
        hops = sampled_gain(added.run, arcs, added.tails, added.heads, not report.wants_figures)
        details |= {"hops_before": hops[0], "hops_after": hops[1], "hops_sampled": True}
    parts = [f"{count:,} shortcut{'s' * (count != 1)}"]
    if count:
        parts[0] += f" ({count / arcs.n:.2f}n)"
    if "hops_after" in details:
        parts.append(
            "hops {hops_before:,} before, {hops_after:,} after (sampled)".format(**details)
        )
    if "max_hops" in details:
        parts.append("at most {max_hops:,} hops (proven)".format(**details))
    advice = _advice(count, details) if planned else []
    if advice or report.watched or report.verbose:
        report.note("; ".join(parts + advice))


def _advice(count: int, details: dict[str, Any]) -> list[str]:
    sampled = "hops_after" in details
    if count and (not sampled or 2 * details["hops_after"] <= details["hops_before"]):
        return []
    if details["hops_after" if sampled else "max_hops"] <= LEAST_BOUND:
        return ["the graph is as shallow as shortcuts make it"]
    verdict = "over half of the hops are left" if count else "none would pay"
    return [f"{verdict}: for fewer hops, raise --budget or give --max-hops"]
