import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import breadth_first_order

import reachcli
from bench.families import make
from reachcli.algorithms.reachable import METHODS
from tests.graphs import EXTREMES, digraphs, extreme, graph_of, matrix_of, pairs, twin


def oracle_hops(graph, sources, reverse, max_hops=None):
    oracle = twin(graph).reverse() if reverse else twin(graph)
    return nx.multi_source_dijkstra_path_length(oracle, sources, max_hops)


@pytest.mark.parametrize("method", METHODS)
@given(digraphs(most=200), st.booleans(), st.integers(1, 3))
def test_sets(threads, scattered, method, graph, reverse, count):
    sources = [k * 7 % graph.n for k in range(count)]
    found = reachcli.reachable(graph, sources, reverse=reverse, method=method, threads=threads)
    assert found.tolist() == sorted(oracle_hops(graph, sources, reverse))


@pytest.mark.parametrize("method", ["auto", "bfs"])
@given(digraphs(most=200), st.booleans(), st.booleans(), st.none() | st.integers(0, 9))
def test_hops(threads, scattered, method, graph, reverse, exclude, max_hops):
    sources = [0, graph.n // 2]
    options = {"reverse": reverse, "max_hops": max_hops, "exclude_sources": exclude}
    hops = oracle_hops(graph, sources, reverse, max_hops)
    wanted = sorted((v, d) for v, d in hops.items() if d or not exclude)
    ids, found = reachcli.distances(graph, sources, method=method, threads=threads, **options)
    assert pairs(ids, found) == wanted
    assert np.array_equal(ids, reachcli.reachable(graph, sources, method=method, **options))


@pytest.mark.parametrize("shape", EXTREMES)
@pytest.mark.large
def test_a_million_vertices(shape):
    graph = extreme(shape, 1_000_000)
    wanted = np.sort(breadth_first_order(matrix_of(graph), 0, return_predecessors=False))
    for method in "auto", "bfs":
        assert np.array_equal(reachcli.reachable(graph, 0, method=method), wanted)


def test_plain_bfs_takes_a_round_per_hop():
    stats = reachcli.Stats()
    reachcli.reachable(extreme("path", 1000), 0, method="bfs", stats=stats)
    assert (stats.method, stats.rounds) == ("bfs", 999)


def test_no_sources_reach_nothing():
    assert reachcli.reachable(graph_of(2, [(0, 1)]), []).size == 0


def test_shortcuts_cannot_count_hops():
    with pytest.raises(reachcli.ArgumentError, match="hops"):
        reachcli.reachable(graph_of(2, [(0, 1)]), 0, max_hops=1, method="shortcut")


def test_repeated_searches_of_a_shallow_graph_go_bottom_up(threads):
    graph = reachcli.Graph.from_arrays(*make("rmat", 16_000)[1:])
    tree, results, work = reachcli.spanning_tree(graph, 0), [], []
    for _ in range(3):
        results.append(reachcli.distances(graph, 0, threads=threads, stats=(s := reachcli.Stats())))
        work.append(s.work)
    assert np.array_equal(results[0], results[1]) and np.array_equal(results[0], results[2])
    assert work[0] > 3 * work[1] == 3 * work[2]
    assert np.array_equal(reachcli.spanning_tree(graph, 0), tree)
