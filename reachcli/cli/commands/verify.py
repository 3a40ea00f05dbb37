"""Check the result of another command.

Examples:
  reach verify scc web.mtx components.tsv
  reach tree deps.csv -s curl | reach verify tree deps.csv -s curl

KIND is shortcut, set, scc, tree, ears, sort, levels, reduce, dominators, cut, btf or ranges.
RESULT is what that command printed, and is read from standard input by default. Give the options
that chose the answer again. The help of each option starts with the kinds that it is for.

If RESULT is wrong, it names the first fault and exits with 1. Every check is exact. If a set of
shortcuts would take very long to check, it stops with an error, unless you give --exact or
--no-exact.
"""

from ...support.errors import ArgumentError, spelled
from ...support.records import Record, flag, input_file, option, whole
from ...verifiers import KINDS, WrongResultError, verify
from ...verifiers.arc_sets import left_out
from ..command import command
from ..job import Job
from ..options import Sources
from ..result_file import ResultFile

# The kinds that each option is for.
_TAKERS = {
    "source": ("set", "tree", "dominators"),
    "sources_file": ("set", "tree", "dominators"),
    "match": ("set", "tree", "dominators"),
    "sources": ("set", "tree", "dominators"),
    "reverse": ("set", "tree", "sort", "levels", "dominators", "ranges"),
    "max_hops": ("set", "shortcut"),
    "hops": ("set",),
    "exclude_sources": ("set",),
    "count": ("set", "scc", "levels"),
    "groups": ("scc", "levels"),
    "weight": ("levels",),
    "durations": ("levels",),
    "weak": ("scc",),
    "condense": ("scc",),
    "min_size": ("scc",),
    "shortest": ("tree",),
    "root": ("ears",),
    "component": ("ears",),
    "stable": ("sort",),
    "sizes": ("dominators",),
    "sum": ("dominators",),
    "slack": ("levels",),
    "rest": ("cut",),
    "keep_zeros": ("btf",),
    "positions": ("ranges",),
    "merged": ("shortcut",),
    "budget": ("shortcut",),
    "exact": ("shortcut",),
}


class Claims(Record):
    """The options that chose the answer, and what else the result is said to satisfy."""

    reverse: bool = flag("the arcs were followed backward.")
    max_hops: int | None = whole(
        "K", "the search went at most K arcs far, or no shortest path may have more than K."
    )
    hops: bool = flag("each vertex has its distance.")
    exclude_sources: bool = flag("the sources are left out.")
    count: bool = flag("the result is a count.")
    groups: bool = flag("each line holds a component or a level.")
    weight: str | None = option("COLUMN", "the column that weighs the arcs.")
    durations: str | None = option("FILE|COLUMN", "how long each vertex takes.")
    weak: bool = flag("the components are the weak ones.")
    condense: bool = flag(
        "the result is the graph of the components, each named by its first member."
    )
    min_size: int | None = whole("K", "components of fewer than K vertices are left out.")
    shortest: bool = flag("its paths must be shortest, as by --method bfs.")
    root: str | None = option("V", "the first ear goes through V.")
    component: str | None = option("V", "they cover the strong component of V.")
    stable: bool = flag("ties go by vertex order.")
    sizes: bool = flag("each vertex has its size.")
    sum: str | None = option("COLUMN", "each vertex has its total of this attribute.")
    slack: bool = flag("each vertex has its slack.")
    rest: bool = flag("the result is the graph that is left.")
    keep_zeros: bool = flag("stored zeros are entries too.")
    positions: str | None = input_file("what `reach ranges --positions` printed.")
    merged: bool = flag("the input's arcs are there too.")
    budget: str | None = option("COUNT", "there may be at most this many, such as 1000 or 0.5n.")
    exact: bool | None = option(
        None, "if the check takes long, go on to the end, or accept a sample."
    )


for _name, _option in Claims.options.items():
    _option.help = f"{', '.join(_TAKERS[_name])}: {_option.help}"


@command(
    writes=None,
    usage="KIND GRAPH [RESULT]",
    excludes=[("count", "hops", "groups", "condense", "slack"), ("keep_zeros", "drop_zeros")],
)
def run(
    job: Job,
    sources: Sources,
    claims: Claims,
    kind: str = option("KIND", choices=KINDS),
    result: str = input_file(),
) -> bool:
    _check_kind(kind, sources, claims)
    inputs, report, chosen = job.inputs, job.report, claims.given()
    if kind == "btf":
        graph, chosen["numbered"] = inputs.matrix(chosen.pop("keep_zeros", False)), True
    else:
        graph, weights = inputs.weighted(chosen.pop("weight", None))
        if weights is not None:
            chosen["weights"] = weights
    if sources:
        chosen["source" if kind == "tree" else "sources"] = inputs.sources(graph, sources)
    for name in chosen.keys() & {"root", "component"}:
        chosen[name] = inputs.vertex(graph, chosen[name])
    if claims.durations:
        chosen["durations"] = inputs.durations(graph, claims.durations)
    if claims.sum:
        chosen["values"] = inputs.chooser.numbers(graph, chosen.pop("sum"))

    file = ResultFile(result, graph)
    try:
        report.enter("read")
        if kind == "ranges":
            file = ResultFile(chosen.pop("positions"), graph)
            positions = file.positions()
            file = ResultFile(result, graph)
            arrays, isolated = (*file.ranges(), positions), None
        else:
            arrays, isolated = file.read(kind, chosen)
        report.enter("compute")
        if isolated is not None:
            chosen["isolated"] = isolated
        counts = verify(kind, graph, arrays, **chosen, **job.common)
    except WrongResultError as error:
        report.say(f"{file.position(error.row)}: {error.fault}")
        return False
    report.stats.details |= counts
    if unchecked := left_out(counts["unchecked"], counts.get("unchecked_sources", 0)):
        report.say(
            f"{file.name}: no fault found, but the paths were sampled and {unchecked} "
            "stay unchecked; --exact checks them all"
        )
    else:
        report.note(f"{file.name}: no fault")
    return True


def _check_kind(kind: str, sources: Sources, claims: Claims) -> None:
    for name in sources.given() | claims.given():
        if kind not in _TAKERS[name]:
            takers = " and ".join(_TAKERS[name])
            raise ArgumentError(f"{spelled(name)} is for {takers}, not for {kind}; leave it out")
    if kind in _TAKERS["source"] and not sources:
        raise ArgumentError("--source is missing; name a vertex with -s V")
    if kind == "ranges" and not claims.positions:
        raise ArgumentError("--positions is missing; name what `reach ranges --positions` printed")
