import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.sparse.csgraph import breadth_first_order

import reachcli
from bench import families
from reachcli.core.run import Run
from reachcli.core.search.bfs import Bfs
from tests.graphs import digraphs, matrix_of, pairs, twin


def search(graph, threads, bottom_up):
    run = Run(threads)
    transpose = (lambda: graph.directed(run, True)) if bottom_up else None
    return Bfs(run, graph.forward, np.zeros(2, np.int32), True, transpose).advance()


@pytest.mark.parametrize("bottom_up", [False, True])
@given(digraphs(most=300))
def test_distances_and_parents(threads, bottom_up, graph):
    found, oracle = search(graph, threads, bottom_up), twin(graph)
    distance = nx.single_source_shortest_path_length(oracle, 0)
    assert sorted(pairs(found.order, found.distances)) == sorted(distance.items())
    assert np.flatnonzero(found.reached).tolist() == sorted(distance)
    for parent, child in pairs(found.parents, found.order)[1:]:
        assert oracle.has_edge(parent, child)
        assert distance[parent] + 1 == distance[child]
    alone = search(graph, 1, bottom_up)
    assert pairs(found.parents, found.order) == pairs(alone.parents, alone.order)


@pytest.mark.parametrize("count", [1, 2, 3, 5])
@pytest.mark.parametrize("family", ["grid", "streets", "mesh3d"])
def test_reading_ahead_keeps_the_serial_order(family, count):
    """Levels of some hundred vertices, with a few rows too long for a batch to copy."""
    n, tails, heads = families.make(family, 250_000)
    rng = np.random.default_rng(1)
    long_rows = np.repeat(rng.integers(0, len(tails), 20), 3000)
    arcs = np.sort(np.r_[tails, tails[long_rows]] * np.int64(n) + np.r_[heads, heads[long_rows]])
    graph = reachcli.Graph.from_arrays(arcs // n, arcs % n, n)
    found = search(graph, count, False)
    order, parents = breadth_first_order(matrix_of(graph), 0)
    assert np.array_equal(found.order, order)
    assert np.array_equal(found.parents[1:], parents[order[1:]])


@given(digraphs(most=300))
def test_avoided_vertices_are_never_entered(threads, graph):
    avoid = np.arange(graph.n) % 4 == 0  # the source is among them
    found = Bfs(Run(threads), graph.forward, np.zeros(1, np.int32), avoid=avoid).advance()
    allowed = twin(graph).subgraph([0, *np.flatnonzero(~avoid).tolist()])
    distance = nx.single_source_shortest_path_length(allowed, 0)
    assert sorted(pairs(found.order, found.distances)) == sorted(distance.items())
    assert np.flatnonzero(found.reached).tolist() == sorted(distance)
