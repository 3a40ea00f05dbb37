import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import ArgumentError, Graph, Stats, common
from reachcli.algorithms import common as module
from tests.graphs import digraphs, extreme, twin


@pytest.mark.parametrize("most_searches", [0, 100])
@given(digraphs(most=60) | digraphs(most=60, acyclic=True), st.booleans(), st.data())
def test_what_every_source_reaches(threads, monkeypatch, most_searches, graph, reverse, data):
    monkeypatch.setattr(module, "MOST_SEARCHES", most_searches)
    sources = data.draw(st.lists(st.integers(0, graph.n - 1), min_size=1, max_size=4))
    other = twin(graph).reverse() if reverse else twin(graph)
    below = {v: nx.descendants(other, v) | {v} for v in other}
    shared = set.intersection(*(below[v] for v in sources))
    nearest = [v for v in shared if all(u in below[v] for u in shared if v in below[u])]
    options = {"reverse": reverse, "threads": threads}
    assert common(graph, sources, **options).tolist() == sorted(shared)
    assert common(graph, sources, nearest=True, **options).tolist() == sorted(nearest)


@pytest.mark.parametrize("odd", [0, 511, 512, 1299])
def test_one_source_of_many_can_rule_a_vertex_out(odd):
    sources = np.arange(1300)
    tails = np.r_[sources, np.delete(sources, odd)]
    graph = Graph.from_arrays(tails, np.r_[np.full(1300, 1300), np.full(1299, 1301)])
    assert common(graph, sources).tolist() == [1300]


def test_sources_that_reach_each_other_take_one_sweep(all_work):
    n, stats = 100_000, Stats()
    assert len(common(extreme("path", n), np.arange(n), stats=stats)) == 1
    assert stats.work < 6 * n


def test_no_sources_are_refused():
    with pytest.raises(ArgumentError, match="sources"):
        common(Graph.from_arrays([0], [1]), [])
