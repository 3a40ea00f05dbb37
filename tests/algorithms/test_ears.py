from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import reachcli
from reachcli.algorithms.ears import METHODS
from tests.graphs import digraphs, every_digraph, extreme, graph_of, split, twin


def assert_ears(oracle, root, found):
    ears, old = split(*found), {root}
    assert len(ears) == oracle.number_of_edges() - len(oracle) + 1
    for first, *inner, last in ears:
        assert {first, last} <= old
        assert len(set(inner) - old) == len(inner)
        old.update(inner)
    assert sorted(arc for ear in ears for arc in pairwise(ear)) == sorted(oracle.edges)


@pytest.mark.parametrize("method", METHODS)
@given(digraphs(most=100))
def test_the_largest_component(threads, method, graph):
    members = max(nx.strongly_connected_components(twin(graph)), key=len)
    root, member = max(members), min(members)
    found = reachcli.ears(graph, root=root, component=member, method=method, threads=threads)
    assert_ears(twin(graph).subgraph(members), root, found)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.large
def test_every_small_digraph(method):
    for graph in every_digraph(4):
        oracle = twin(graph)
        if nx.is_strongly_connected(oracle):
            assert_ears(oracle, 0, reachcli.ears(graph, method=method))
        elif method == "auto":
            with pytest.raises(reachcli.NotStronglyConnectedError) as caught:
                reachcli.ears(graph)
            assert not nx.has_path(oracle, caught.value.tail, caught.value.head)


@pytest.mark.large
def test_a_ring_of_a_million_is_one_ear():
    vertices, offsets = reachcli.ears(extreme("ring", 1_000_000))
    assert offsets.tolist() == [0, 1_000_001]
    assert np.array_equal(np.sort(vertices[1:]), np.arange(1_000_000))


def test_smallest_graphs():
    assert split(*reachcli.ears(graph_of(0, []))) == []
    assert split(*reachcli.ears(graph_of(1, []))) == []
    assert split(*reachcli.ears(graph_of(1, [(0, 0), (0, 0)]))) == [[0, 0]]


def test_a_root_outside_the_component():
    with pytest.raises(reachcli.ArgumentError, match="not in the component"):
        reachcli.ears(graph_of(2, [(0, 1)]), root=0, component=1)
