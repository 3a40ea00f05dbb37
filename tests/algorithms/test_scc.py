import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.sparse.csgraph import connected_components

import reachcli
from bench import families
from reachcli.algorithms.scattered_scc import around_giant, by_peeling
from reachcli.algorithms.scc import METHODS
from reachcli.core.run import Run
from reachcli.core.search.packed import Packed
from reachcli.core.search.tarjan import Tarjan
from tests.graphs import EXTREMES, digraphs, every_digraph, extreme, matrix_of, pairs, split, twin


def assert_ordered_components(graph, component):
    wanted = {frozenset(members) for members in nx.strongly_connected_components(twin(graph))}
    assert set(map(frozenset, split(*reachcli.component_members(component)))) == wanted
    tails, heads = graph.arcs()
    assert (component[tails] <= component[heads]).all()


def assert_agrees_with_scipy(graph, component):
    count, wanted = connected_components(matrix_of(graph), connection="strong")
    renamed = np.full(count, -1)
    renamed[wanted] = component
    assert np.array_equal(renamed[wanted], component)
    assert np.array_equal(np.sort(renamed), np.arange(count))
    tails, heads = graph.arcs()
    assert (component[tails] <= component[heads]).all()


@pytest.mark.parametrize("method", METHODS)
@given(digraphs(least=0, most=200))
def test_random_graphs(threads, scattered, method, graph):
    component = reachcli.scc(graph, method=method, threads=threads)
    assert_ordered_components(graph, component)
    fresh = reachcli.Graph(graph.forward)  # which has kept no components
    assert np.array_equal(component, reachcli.scc(fresh, method=method, threads=1))


@given(digraphs(most=200))
def test_a_graph_in_order_needs_no_search(all_work, threads, graph):
    tails, heads = np.sort(graph.arcs(), axis=0)
    ordered, stats = reachcli.Graph.from_arrays(tails, heads, graph.n), reachcli.Stats()
    component = reachcli.scc(ordered, threads=threads, stats=stats)
    assert np.array_equal(component, reachcli.scc(ordered, method="tarjan"))
    assert stats.work == 0


@pytest.mark.large
def test_every_small_digraph(scattered):
    for graph in every_digraph(4):
        for method in "auto", "tarjan":
            assert_ordered_components(graph, reachcli.scc(graph, method=method))


@pytest.mark.parametrize("shape", EXTREMES)
@pytest.mark.large
def test_a_million_vertices(all_work, shape):
    graph = extreme(shape, 1_000_000)
    for method in "auto", "tarjan":
        stats = reachcli.Stats()
        assert_agrees_with_scipy(graph, reachcli.scc(graph, method=method, stats=stats))
        assert stats.work <= 8 * (graph.n + graph.m)


@pytest.mark.parametrize("family", families.DEEP)
def test_packing_does_not_show(threads, family):
    graph = reachcli.Graph.from_arrays(*families.make(family, 150_000)[1:])
    component = reachcli.scc(graph, threads=threads)
    assert_agrees_with_scipy(graph, component)
    assert np.array_equal(component, reachcli.scc(reachcli.Graph(graph.forward), threads=1))
    run = Run(threads)
    packed = Tarjan(run, graph.forward, Packed(run, graph.forward)).finish()[0]
    assert np.array_equal(packed, reachcli.scc(graph, method="tarjan"))


@pytest.mark.parametrize("cycles", [0, 3])
def test_peeling(threads, cycles):
    """Hubs overflow the byte that counts arcs, and a few late cycles are left over."""
    n, rng = 30_000, np.random.default_rng(cycles)
    tails, heads = np.sort(rng.integers(0, n, (2, 3 * n)), axis=0)
    early, late = rng.integers(0, n // 4, 3000), n - 1 - np.arange(cycles)
    tails = np.r_[tails, early, late, late - 5]
    heads = np.r_[heads + 1, n // 2 + early % 7 // 3, late - 5, late]
    rename = rng.permutation(n + 1)
    graph = reachcli.Graph.from_arrays(rename[tails], rename[heads], n + 1)
    component, count = by_peeling(Run(threads), graph.forward)
    assert count == graph.n - cycles
    assert_agrees_with_scipy(graph, component)
    assert np.array_equal(component, by_peeling(Run(1), graph.forward)[0])


@pytest.mark.parametrize("family", ["rings", "streets"])
def test_cyclic_graphs_are_not_peeled(family):
    graph = reachcli.Graph.from_arrays(*families.make(family, 20_000)[1:])
    assert by_peeling(Run(), graph.forward) is None


def test_giant_component(threads):
    graph = reachcli.Graph.from_arrays(*families.make("rmat", 16_000)[1:])
    assert_agrees_with_scipy(graph, around_giant(Run(threads), graph.forward)[0])


def test_a_long_way_back_is_left_to_tarjan():
    ids = np.arange(1, 5000)
    graph = reachcli.Graph.from_arrays(np.r_[0 * ids, ids], np.r_[ids, (ids + 1) % 5000])
    assert around_giant(Run(), graph.forward) is None


@given(digraphs())
def test_condensation(graph):
    component = reachcli.scc(graph)
    wanted = {(component[u], component[v]) for u, v in twin(graph).edges}
    found = pairs(*reachcli.condensation(graph, component))
    assert sorted(found) == sorted((a, b) for a, b in wanted if a != b)


def test_only_a_published_method_reports_rounds_and_work():
    graph, default, named = extreme("ring", 100), reachcli.Stats(), reachcli.Stats()
    reachcli.scc(graph, stats=default)
    reachcli.scc(graph, method="tarjan", stats=named)
    assert (default.rounds, default.work, named.rounds, named.work) == (None, None, 100, 100)
