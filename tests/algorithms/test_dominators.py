import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reachcli
from tests.graphs import EXTREMES, digraphs, every_digraph, extreme, pairs, twin


def by_networkx(graph, sources, reverse=False):
    """The rows (vertex, dominator, size), with -1 as a root above the sources."""
    oracle = twin(graph).reverse() if reverse else twin(graph)
    oracle.add_node(-1)
    oracle.add_edges_from((-1, source) for source in sources)
    above = {v: d for v, d in nx.immediate_dominators(oracle, -1).items() if v != -1}
    tree = nx.DiGraph((d, v) for v, d in above.items())
    return [(v, above[v], len(nx.descendants(tree, v)) + 1) for v in sorted(above)]


def check(graph, sources, reverse=False, threads=1):
    found = reachcli.dominators(graph, sources, reverse=reverse, sizes=True, threads=threads)
    assert list(zip(*found, strict=True)) == by_networkx(graph, sources, reverse)
    reachcli.verify("dominators", graph, found, sources=sources, reverse=reverse, sizes=True)


CASES = digraphs(most=150), st.lists(st.integers(0, 999), max_size=3), st.booleans()


@given(*CASES)
def test_against_networkx(threads, graph, picks, reverse):
    check(graph, [pick % graph.n for pick in picks], reverse, threads)


@given(*CASES)
def test_on_a_packed_copy(scattered, graph, picks, reverse):
    check(graph, [pick % graph.n for pick in picks], reverse)


@pytest.mark.large
def test_every_small_graph():
    for graph in every_digraph(4):
        expected = [row[:2] for row in by_networkx(graph, [0])]
        assert pairs(*reachcli.dominators(graph, 0)) == expected


@given(digraphs(most=25))
def test_a_size_is_what_goes_unreached_without_the_vertex(graph):
    oracle = twin(graph)
    ids, _, sizes = reachcli.dominators(graph, 0, sizes=True)
    for v, size in pairs(ids[1:], sizes[1:]):
        left = nx.descendants(nx.restricted_view(oracle, [v], []), 0)
        assert size == len(ids) - 1 - len(left)


@pytest.mark.parametrize("shape", EXTREMES)
@pytest.mark.large
def test_a_million_vertices(shape):
    graph = extreme(shape, 1_000_000)
    ids, above = reachcli.dominators(graph, 0)
    tails, heads = graph.arcs()
    parent = np.full(graph.n, -1)
    parent[heads[heads != 0]] = tails[heads != 0]
    assert np.array_equal(ids, reachcli.reachable(graph, 0))
    assert np.array_equal(above, parent[ids])


def test_the_shape_on_which_climbing_the_tree_is_quadratic():
    """A long path, whose end and start both lead to many leaves."""
    n = 400_000
    path, leaves = np.arange(n), np.arange(n + 1, 2 * n)
    tails = np.r_[path, np.full(n - 1, n), np.zeros(n - 1, int)]
    graph = reachcli.Graph.from_arrays(tails, np.r_[path + 1, leaves, leaves])
    assert np.array_equal(reachcli.dominators(graph, 0)[1], np.r_[-1, path, 0 * leaves])
