import networkx as nx
import numpy as np
from hypothesis import given, settings

from reachcli import shortcuts
from reachcli.algorithms.shortcuts.fineman import layout
from reachcli.core.run import Run
from tests.graphs import digraphs, extreme, graph_of, pairs, twin


def test_neighbours_come_close_at_any_thread_count(threads, scattered):
    graph = extreme("path", 20_000)
    order = layout.local_order(Run(threads), graph.forward)
    assert np.array_equal(order, layout.local_order(Run(1), graph.forward))
    assert np.array_equal(np.sort(order), np.arange(graph.n))
    tails, heads = np.argsort(order)[np.array(graph.arcs())]
    assert np.mean(abs(tails - heads) <= 2 * layout.CELL) > 0.9


def test_an_expander_keeps_its_order(scattered):
    arcs = np.random.default_rng(0).integers(0, 20_000, (60_000, 2))
    assert layout.local_order(Run(), graph_of(20_000, arcs).forward) is None


@settings(max_examples=20)
@given(graph=digraphs(least=10))
def test_shortcuts_get_their_names_back(threads, scattered, monkeypatch, graph):
    monkeypatch.setattr(layout, "CELL", 3)
    monkeypatch.setattr(layout, "PROBE_HOPS", 0)
    found, digraph = pairs(*shortcuts(graph, method="parallel", threads=threads)), twin(graph)
    assert found == pairs(*shortcuts(graph, method="parallel", threads=1))
    assert len(set(found)) == len(found)
    assert set(found) <= nx.transitive_closure(digraph, reflexive=None).edges - digraph.edges
