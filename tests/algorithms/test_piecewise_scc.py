import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import reachcli
from bench import families
from reachcli.algorithms import piecewise_scc
from reachcli.algorithms.piecewise_scc import by_pieces
from reachcli.core import run
from reachcli.core.run import Run
from tests.algorithms.test_scc import assert_agrees_with_scipy
from tests.graphs import EXTREMES, digraphs, extreme, twin


def in_small_pieces(monkeypatch, graph, threads, size):
    """The numbering from pieces of this many vertices and arcs, with no sample before them."""

    class Unsampled:
        def __init__(self, *given):
            self.pieces = real(*given)

        def sample(self):
            return 0

        def __getattr__(self, name):
            return getattr(self.pieces, name)

    real = piecewise_scc.Pieces
    with monkeypatch.context() as patch:
        patch.setattr(run, "GRAIN", 1)
        patch.setattr(piecewise_scc, "Pieces", Unsampled)
        patch.setattr(piecewise_scc, "_piece_size", lambda run, arcs: size)
        return by_pieces(Run(threads), graph.forward)[0]


def by_height_and_least_vertex(graph):
    dag = nx.condensation(twin(graph))
    height = {}
    for part in reversed(list(nx.topological_sort(dag))):
        height[part] = 1 + max((height[head] for head in dag[part]), default=0)
    order = sorted(dag, key=lambda part: (-height[part], min(dag.nodes[part]["members"])))
    return [order.index(dag.graph["mapping"][v]) for v in range(graph.n)]


@pytest.mark.parametrize(("threads", "size"), [(1, 2), (1, 9), (3, 5), (4, 40)])
@given(digraphs(most=150))
def test_the_numbering_depends_only_on_the_graph(monkeypatch, threads, size, graph):
    found = in_small_pieces(monkeypatch, graph, threads, size)
    assert found.tolist() == by_height_and_least_vertex(graph)


@pytest.mark.parametrize("shape", [*EXTREMES, "streets", "rings", "git"])
def test_skeletons_of_skeletons(monkeypatch, shape):
    if shape in EXTREMES:
        graph = extreme(shape, 20_000)
    else:
        graph = reachcli.Graph.from_arrays(*families.make(shape, 20_000)[1:])
    found = in_small_pieces(monkeypatch, graph, 4, 300)
    assert_agrees_with_scipy(graph, found)
    assert np.array_equal(found, by_pieces(Run(1), graph.forward, most_left=1)[0])


@pytest.mark.parametrize(("family", "is_cut_up"), [("streets", 1), ("rings", 1), ("path", 0)])
def test_only_graphs_that_shrink_are_cut_up(family, is_cut_up):
    graph = reachcli.Graph.from_arrays(*families.make(family, 100_000)[1:])
    assert (by_pieces(Run(), graph.forward) is not None) == is_cut_up
