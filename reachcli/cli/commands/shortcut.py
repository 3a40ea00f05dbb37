"""Add a few arcs that make every path short.

Examples:
  reach shortcut history.tsv -o extra.tsv  # at most n new arcs
  reach shortcut history.tsv --budget 0.2n --merged -o shallow.csv
  reach shortcut history.tsv --max-hops 100 -o extra.tsv  # a guarantee
  reach shortcut history.tsv --update extra.tsv -o extra.tsv  # after a change
  reach shortcut grid.mtx --method parallel --stats run.json > extra.tsv

Prints `tail head` for each new arc. The input already has a path for each of them, so no answer to
"does u reach v" changes. On a terminal, or with -v or --stats, it also reports the longest
shortest path before and after, as estimated from a sample.

docs/paper.md explains the paper's parameters and lists their defaults. The method parallel takes
all of them. sequential takes --runs and --levels, and jls takes --runs, --growth and --cutoff.
"""

from typing import Any

from ...algorithms.methods import Paper
from ...algorithms.shortcut import LEAST_BOUND, METHODS, shortcuts
from ...core.arrays import Ids
from ...core.buffers import zeros
from ...core.csr import Csr
from ...core.run import new_run
from ...graph.graph import Graph
from ...io.options import Options
from ...support.arguments import budget_count
from ...support.errors import OverBudgetError
from ...support.records import flag, input_file, option, whole
from ..answers import arc_list
from ..command import command
from ..job import Job
from ..options import methods
from ..report import Report


@command(writes="arcs", graph_with="merged", keeps=True, needs={"keep": "merged"}, spark=True)
def run(
    job: Job,
    *,
    method: str = methods(
        METHODS,
        "auto is built to leave few hops with few arcs. parallel and sequential are Fineman's "
        "algorithms, and sample is Ullman and Yannakakis's. jls is the sequential variant of "
        "Jambulapati, Liu and Sidford's algorithm, not their parallel one.",
    ),
    budget: str | None = option(
        "COUNT",
        "Add at most this many arcs. Give a number such as 1000, or a multiple of the "
        "vertices such as 0.5n. The default for auto is 1n.",
    ),
    max_hops: int | None = whole(
        "K",
        "Guarantee that no shortest path has more than K arcs. There is then no default "
        "budget. If you give a --budget that is too small, it exits with 1.",
        least=LEAST_BOUND,
    ),
    update: str | None = input_file(
        "Start from these earlier shortcuts. Those without a path are dropped, and few others "
        "are changed.",
        replaceable=True,
    ),
    merged: bool = flag("Print the input's arcs too."),
    paper: Paper,
) -> bool:
    keywords = {"method": method, "budget": budget, "max_hops": max_hops, **paper.given()}
    nothing = Graph(Csr(zeros(1, "int64"), zeros(0, "int32")))  # from_arrays would load NumPy
    shortcuts(nothing, update=nothing if update else None, **keywords)  # fail before a long read
    if update:  # The options for reading describe the graph's file, and `reach` wrote this one.
        keywords["update"] = job.inputs.read(update, Options())
    job.report.counts_aborts = True
    graph = job.inputs.graph()
    try:
        tails, heads = shortcuts(graph, **keywords, **job.common)
    except OverBudgetError as error:
        return job.no_result(str(error))
    if merged:
        from ...algorithms import derived  # these imports load NumPy, which most runs can spare

        job.output.write(derived.with_arcs(job.run, graph, tails, heads))
    else:
        job.output.write(arc_list(tails, heads, graph.labels))
    _note_limits(job.report)
    _summarize(
        job, graph, tails, heads, budget, planned=method == "auto" and not (max_hops or update)
    )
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


def _summarize(
    job: Job, graph: Graph, tails: Ids, heads: Ids, budget: str | None, planned: bool
) -> None:
    """One line for a terminal and -v, and for anyone if a plan for a budget has gained little."""
    report, count, arcs = job.report, len(tails), graph.forward
    details = report.stats.details
    if report.watched or report.wants_figures:
        from ...algorithms.hops import sampled_gain

        report.enter("sampling the hops")
        uncounted = new_run(job.run.threads, job.running.seed)
        hops = sampled_gain(uncounted, arcs, tails, heads, not report.wants_figures)
        details |= {"hops_before": hops[0], "hops_after": hops[1], "hops_sampled": True}
    parts = [f"{count:,} shortcut{'s' * (count != 1)}"]
    if count:
        parts[0] += f" ({count / arcs.n:.2f}n)"
    if "kept" in details:
        parts.append("{kept:,} kept, {added:,} added, {dropped:,} dropped".format(**details))
    if "hops_after" in details:
        parts.append(
            "hops {hops_before:,} before, {hops_after:,} after (sampled)".format(**details)
        )
    if "max_hops" in details:
        parts.append("at most {max_hops:,} hops (proven)".format(**details))
    allowed = arcs.n if budget is None else budget_count(budget, arcs.n)
    advice = _advice(count, details, arcs.n, allowed) if planned else []
    if advice or report.watched or report.verbose:
        report.note("; ".join(parts + advice))


def _advice(count: int, details: dict[str, Any], n: int, budget: int) -> list[str]:
    from ...algorithms.shortcuts.budgeted.auto import aim_for

    sampled, aim = "hops_after" in details, aim_for(n, budget)
    if count and (not sampled or details["hops_after"] <= max(aim, details["hops_before"] // 2)):
        return []
    if details["hops_after" if sampled else "max_hops"] <= LEAST_BOUND:
        return ["the graph is as shallow as shortcuts make it"]
    verdict = "over half of the hops are left" if count else "none would pay"
    return [f"{verdict}: for fewer hops, raise --budget or give --max-hops"]
