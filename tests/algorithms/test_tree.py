import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reachcli
from reachcli.algorithms import search
from reachcli.algorithms.tree import METHODS
from tests.graphs import digraphs, every_digraph, extreme, pairs, twin


def assert_tree(graph, reverse, method, threads=None):
    oracle = twin(graph).reverse() if reverse else twin(graph)
    options = {"reverse": reverse, "method": method}
    arcs = pairs(*reachcli.tree_arcs(graph, 0, threads=threads, **options))
    depth = {0: 0}
    for parent, child in arcs:
        assert oracle.has_edge(parent, child)
        assert child not in depth
        depth[child] = depth[parent] + 1
    wanted = nx.single_source_shortest_path_length(oracle, 0)
    assert depth.keys() == wanted.keys() if method == "shortcut" else depth == wanted
    parent_of = {child: parent for parent, child in arcs}
    parents = reachcli.spanning_tree(graph, 0, threads=1, **options)
    assert parents.tolist() == [parent_of.get(v, -1) for v in range(graph.n)]


@pytest.mark.parametrize("method", METHODS)
@given(digraphs(most=200), st.booleans())
def test_random_graphs(threads, scattered, method, graph, reverse):
    assert_tree(graph, reverse, method, threads)


@pytest.mark.large
def test_every_small_digraph(scattered):
    for graph in every_digraph(4):
        for method in "auto", "bfs":
            assert_tree(graph, False, method)


def test_a_deep_tree_is_the_same_after_packing(threads, monkeypatch):
    graph, copies, pack = extreme("ring", 1_000_000), [], search.packed.Packed
    monkeypatch.setattr(search.packed, "Packed", lambda *given: copies.append(1) or pack(*given))
    packed, plain = reachcli.Stats(), reachcli.Stats()
    found = reachcli.tree_arcs(graph, 0, threads=threads, stats=packed)
    assert np.array_equal(found, reachcli.tree_arcs(graph, 0, method="bfs", stats=plain))
    assert len(copies) == 1 and (packed.rounds, packed.work) == (plain.rounds, plain.work)
