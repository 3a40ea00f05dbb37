import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reachcli
from reachcli.algorithms.cycle import METHODS
from tests.graphs import EXTREMES, digraphs, extreme, twin

GRAPHS = digraphs(least=0, most=150) | digraphs(most=150, acyclic=True)


@pytest.mark.parametrize("method", METHODS)
@given(GRAPHS, st.booleans())
def test_cycle(threads, method, graph, ignore_loops):
    oracle = twin(graph)
    if ignore_loops:
        oracle.remove_edges_from(list(nx.selfloop_edges(oracle)))
    options = {"ignore_loops": ignore_loops, "method": method, "threads": threads}
    cycle = reachcli.find_cycle(graph, **options).tolist()
    assert (cycle == []) == nx.is_directed_acyclic_graph(oracle)
    if cycle:
        assert cycle[0] == cycle[-1]
        assert len(set(cycle)) == len(cycle) - 1
        assert nx.is_path(oracle, cycle)


@pytest.mark.parametrize("shape", EXTREMES)
@pytest.mark.large
def test_a_million_vertices(shape):
    graph = extreme(shape, 1_000_000)
    assert len(reachcli.find_cycle(graph)) == {"ring": graph.n + 1, "two-cycles": 3}.get(shape, 0)
