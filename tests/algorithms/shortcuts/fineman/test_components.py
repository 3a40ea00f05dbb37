import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reachcli import Stats, find_cycle
from reachcli.algorithms.shortcuts.fineman import pivot, schudy
from reachcli.algorithms.shortcuts.fineman.level import RandomChoices, RecursionLevel
from reachcli.core.run import Run
from tests.graphs import EXTREMES, digraphs, every_digraph, extreme, twin

METHODS = {
    "pivot": pivot.components,
    "schudy": lambda run, arcs: schudy.components(run, arcs, passes=1, distance=1, offset=0),
    "schudy-bare": lambda run, arcs: schudy.components(run, arcs, shortcuts=False),
}


def checked(method, run, graph):
    component, count = METHODS[method](run, graph.forward)
    groups = [np.flatnonzero(component == number).tolist() for number in range(count)]
    assert sorted(groups) == sorted(map(sorted, nx.strongly_connected_components(twin(graph))))
    tails, heads = graph.arcs()
    assert component.dtype == np.int32 and (component[tails] <= component[heads]).all()
    return component.tolist()


@pytest.mark.parametrize("method", ["pivot", "schudy"])
@pytest.mark.large
def test_every_digraph_of_up_to_four_vertices(method):
    for seed, graph in enumerate(every_digraph(4)):
        checked(method, Run(1, seed), graph)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=15)
@given(digraphs(40, least=0), st.integers(0, 99))
def test_random_graphs(method, threads, graph, seed):
    assert checked(method, Run(threads, seed), graph) == checked(method, Run(1, seed), graph)


@given(digraphs(), st.integers(0, 99))
def test_schudy_finds_the_shortest_prefix_that_reaches_half(graph, seed):
    run, digraph = Run(1, seed), twin(graph)
    level = RecursionLevel.whole(graph.forward, graph.directed(run, True))
    order = RandomChoices(run).order(level)
    [last], in_a = schudy._longest_light_prefixes(run, level, level.subproblem_of(), order, graph.n)
    a, with_x = (
        set().union(*(nx.descendants(digraph, v) | {v} for v in order[:end].tolist()))
        for end in (last, last + 1)
    )
    weights = np.diff(graph.forward.offsets) + 1
    assert set(np.flatnonzero(in_a)) == a
    assert weights[list(a)].sum() < weights.sum() / 2 <= weights[list(with_x)].sum()


def test_shortcuts_save_schudy_most_rounds():
    arcs, fast, slow = extreme("path", 50_000).forward, Run(), Run()
    assert np.array_equal(
        schudy.components(fast, arcs)[0], schudy.components(slow, arcs, shortcuts=False)[0]
    )
    assert fast.rounds < slow.rounds / 10


def test_schudy_adds_passes_until_its_searches_end():
    graph, weak, bare = extreme("path", 20_000), Run(), Run()
    component, _ = schudy.components(weak, graph.forward, passes=1, distance=1, offset=0)
    assert np.array_equal(component, schudy.components(bare, graph.forward, shortcuts=False)[0])
    assert weak.rounds < bare.rounds / 4


def test_schudy_ends_even_if_every_run_aborts():
    run = Run()
    assert schudy.components(run, extreme("ring", 5000).forward, max_work=0)[1] == 1
    assert 2 < run.aborts < 2 + np.log2(5000)


def test_schudy_finds_a_cycle_in_few_rounds():
    n, stats = 40_000, Stats()
    assert len(find_cycle(extreme("ring", n), method="schudy", stats=stats)) == n + 1
    assert stats.rounds < n / 5


@pytest.mark.parametrize("method", [pivot, schudy])
@pytest.mark.parametrize("shape", EXTREMES)
def test_work_is_near_linear(method, shape):
    n, run = 20_000, Run()
    method.components(run, extreme(shape, n).forward)
    assert run.work + run.rounds < n * np.log2(n) ** 2
