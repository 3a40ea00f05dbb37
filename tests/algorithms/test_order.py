import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reachcli
from reachcli.algorithms.order import METHODS
from tests.graphs import EXTREMES, digraphs, extreme, split, twin

GRAPHS = digraphs(least=0, most=150) | digraphs(most=150, acyclic=True)


@pytest.mark.parametrize("method", METHODS)
@given(GRAPHS, st.booleans(), st.booleans())
def test_sort(threads, method, graph, reverse, stable):
    options = {"reverse": reverse, "stable": stable, "method": method, "threads": threads}
    vertices, offsets = reachcli.sorted_components(graph, **options)
    assert np.array_equal(vertices, reachcli.topological_sort(graph, **options))
    groups = split(vertices, offsets)
    dag = nx.condensation(twin(graph).reverse() if reverse else twin(graph))
    members = {c: sorted(dag.nodes[c]["members"]) for c in dag}
    assert sorted(groups) == sorted(members.values())
    assert all(groups.index(members[a]) < groups.index(members[b]) for a, b in dag.edges)
    if stable:
        wanted = nx.lexicographical_topological_sort(dag, lambda c: members[c][0])
        assert groups == [members[c] for c in wanted]


@pytest.mark.parametrize("shape", EXTREMES)
@pytest.mark.large
def test_a_million_vertices(shape):
    graph = extreme(shape, 1_000_000)
    order = reachcli.topological_sort(graph, stable=True)
    assert np.array_equal(np.sort(order), np.arange(graph.n))
    if shape == "path":
        tails, heads = np.argsort(order)[list(graph.arcs()),]
        assert (tails + 1 == heads).all()
    elif shape != "two-cycles":
        assert np.array_equal(order, np.arange(graph.n))
