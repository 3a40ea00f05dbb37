"""Whatever a caller passes, the answer is right or a ReachError."""

import inspect
from contextlib import suppress

import numpy as np
import pytest

import reachcli
from reachcli import Graph, ReachError
from tests.api.calls import CALLS, FUNCTIONS, answer, arrays_of, call, ring_with_a_tail
from tests.graphs import graph_of

N = 40
NO_IDS = [
    -1,
    2**31 - 1,
    2**32 + 1,
    2**70,
    np.array([2**64 - 1], np.uint64),
    1.5,
    float("nan"),
    "1",
    b"1",
    [[0, 1]],
    [[0], [1, 2]],
    [0, None],
    {0: 1},
    object(),
    np.array([True, False]),
    np.array([1], "datetime64[s]"),
]
NO_COUNTS = [-1, 1.5, float("inf"), "two", [1, 2], np.array([1, 2]), object()]
BAD = {
    "sources": [*NO_IDS, N, None],
    "targets": [*NO_IDS, N, None],
    "source": [*NO_IDS, N, None],
    "target": [*NO_IDS, N, None],
    "root": [*NO_IDS, N, [], [0, 1]],
    "through": [*NO_IDS, N, [], [0, 1]],
    "component": [*NO_IDS, N, [], [0, 1]],
    "diff.sources": [-1, N, "nobody", 1.5, [[0, 1]], [0, None], object()],  # labels, not ids
    "new": [None, "deps.csv"],
    "method": ["", "fastest", None, 1, ["auto"], np.array([1, 2])],
    "threads": [0, *NO_COUNTS],
    "seed": [None, *NO_COUNTS[1:]],
    "stats": [{}, "stats.json", True],
    "growth": [-1, 0, float("nan"), "two", [1, 2]],
}


def options_of(name):
    """The parameters after the graph, but for flags, where any value is true or false."""
    parameters = list(inspect.signature(getattr(reachcli, name)).parameters.values())[1:]
    return [
        p.name for p in parameters if not isinstance(p.default, bool) and p.kind != p.VAR_KEYWORD
    ]


def label_of(name):
    return "shortcuts:parallel" if name == "shortcuts" else name


@pytest.fixture
def graph():
    return ring_with_a_tail(N)


def test_the_table_of_calls_is_complete():
    public = [getattr(reachcli, name) for name in reachcli.__all__]
    functions = {f.__name__ for f in public if inspect.isfunction(f)}
    others = {"component_members", "condensation", "read", "verify", "write"}
    others |= {"publish", "unpublish", "check", "dominated_sums", "reach_sums"}
    assert functions - others == FUNCTIONS.keys() - {"Index"}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_bad_arguments_are_refused(name, graph):
    for other in None, "deps.csv", ([0], [1]), graph.forward:
        with pytest.raises(reachcli.ArgumentError, match="graph"):
            call(name, other)
    for option in options_of(name):
        default = inspect.signature(getattr(reachcli, name)).parameters[option].default
        values = BAD.get(f"{name}.{option}") or BAD.get(option, NO_COUNTS)
        for value in (bad for bad in values if bad is not default):
            with pytest.raises(ReachError, match=option):
                call(label_of(name), graph, **{option: value})


@pytest.mark.parametrize("name", FUNCTIONS)
def test_huge_numbers_work_or_are_refused(name, graph):
    right = answer(name, graph)
    assert answer(name, graph, threads=10**30) == right
    assert answer(name, graph, seed=2**64) == right
    # More passes or runs are simply more work.
    for option in set(options_of(name)) - {"passes", "runs"}:
        for value in 2**31, 2**63, 10**30:
            with suppress(ReachError):
                call(label_of(name), graph, **{option: value})


@pytest.mark.parametrize("ids", NO_IDS, ids=lambda ids: type(ids).__name__)
def test_bad_arrays_are_refused(ids, graph):
    index = reachcli.Index(graph)
    for attempt in (
        lambda: Graph.from_arrays(ids, ids),
        lambda: Graph.from_scipy(ids),
        lambda: Graph.from_networkx(ids),
        lambda: graph.subgraph(ids),
        lambda: graph.labels[ids],
        lambda: index.reaches(ids, 0),
        lambda: index.reaches(0, ids),
        lambda: reachcli.component_members(ids),
        lambda: reachcli.condensation(graph, ids),
        lambda: reachcli.verify("sort", graph, ids),
        lambda: reachcli.verify("scc", graph, ids),
        lambda: reachcli.verify("reduce", graph, (ids, ids)),
        lambda: reachcli.verify("ears", graph, ([0, 1], ids)),
        lambda: reachcli.verify("tree", graph, ids, source=0),
        lambda: reachcli.verify("set", graph, [0], sources=ids),
        lambda: reachcli.verify(ids, graph, [0]),
    ):
        with pytest.raises(ReachError):
            attempt()


def test_arrays_of_different_lengths_are_refused(graph):
    for attempt in (
        lambda: Graph.from_arrays([0, 1], [1]),
        lambda: reachcli.Index(graph).reaches([0, 1], [0, 1, 2]),
        lambda: reachcli.condensation(graph, [0]),
        lambda: reachcli.verify("shortcut", graph, ([0, 1], [1])),
    ):
        with pytest.raises(reachcli.ArgumentError):
            attempt()


@pytest.mark.parametrize("thing", [None, 1.5, ["a b"], object()], ids=lambda x: type(x).__name__)
def test_reading_and_writing_refuse_what_is_no_file_or_option(thing, graph, tmp_path):
    file = tmp_path / "graph.tsv"
    reachcli.write(graph, file)
    attempts = [
        lambda: reachcli.read(thing),
        lambda: reachcli.write(graph, thing),
        lambda: reachcli.write(thing, file),
    ]
    if thing is not None:
        attempts.append(lambda: reachcli.write(graph, file, format=thing))
        for option in "format", "delimiter", "columns", "comments", "encoding", "threads":
            attempts.append(lambda option=option: reachcli.read(file, **{option: thing}))
    for attempt in attempts:
        with pytest.raises(ReachError):
            attempt()
    assert reachcli.read(file).m == graph.m


def unaligned(ids):
    return np.frombuffer(b"\0" + ids.astype(np.int32).tobytes(), np.int32, offset=1)


@pytest.mark.parametrize(
    "form",
    [
        lambda ids: ids.tolist(),
        lambda ids: ids.astype(np.uint8),
        lambda ids: ids.astype(np.uint64),
        lambda ids: ids.astype(">i4"),
        lambda ids: np.repeat(ids, 2)[::2],
        lambda ids: ids[::-1].copy()[::-1],
        lambda ids: np.frombuffer(ids.tobytes(), ids.dtype),
        unaligned,
    ],
    ids=["list", "uint8", "uint64", "big-endian", "strided", "backward", "read-only", "unaligned"],
)
def test_any_integer_array_will_do(form, graph):
    tails, heads = graph.arcs()
    again = Graph.from_arrays(form(tails), form(heads))
    assert answer("scc", again) == answer("scc", graph)
    assert answer("distances", graph, sources=form(heads[:3])) == answer(
        "distances", graph, sources=heads[:3]
    )
    index = reachcli.Index(graph)
    assert (index.reaches(form(heads), form(tails)) == index.reaches(heads, tails)).all()
    assert reachcli.verify("scc", graph, form(reachcli.scc(graph))) == {"unchecked": 0}


@pytest.mark.parametrize("label", CALLS)
def test_a_result_is_the_callers_own_and_nothing_is_printed(label, graph, capfd, recwarn):
    right, arcs = answer(label, graph), graph.arcs()
    for array in arrays_of(call(label, graph)):
        array[:] = 1
    assert np.array_equal(graph.arcs(), arcs)
    assert answer(label, graph) == right
    assert capfd.readouterr() == ("", "")
    assert not recwarn.list


@pytest.mark.parametrize("label", CALLS)
def test_the_empty_graph_has_an_answer_or_no_such_vertex(label):
    if FUNCTIONS[label.partition(":")[0]][0].keys() & {"source", "sources", "component"}:
        with pytest.raises(reachcli.UnknownVertexError):
            call(label, graph_of(0, []))
    elif label != "info":
        assert answer(label, graph_of(0, []))[0] == []
