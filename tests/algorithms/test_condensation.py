import networkx as nx
import pytest
from hypothesis import given

import reachcli
from reachcli.algorithms.condensation import METHODS, Condensation
from reachcli.core import csr
from reachcli.core.run import Run
from tests.graphs import digraphs, pairs, split, twin


@pytest.mark.parametrize("method", METHODS)
@given(digraphs(least=0))
def test_the_parts_are_those_of_networkx(threads, method, graph):
    parts = Condensation.of(run := Run(threads), graph, method)
    members, dag = parts.members(), parts.quotient()
    groups = split(members.heads, members.offsets)
    assert sorted(groups) == sorted(map(sorted, nx.strongly_connected_components(twin(graph))))
    assert all((parts.component[group] == c).all() for c, group in enumerate(groups))
    assert parts.sizes().tolist() == list(map(len, groups))
    assert parts.count == dag.n == len(groups)
    arcs = sorted(pairs(csr.tails(run, dag), dag.heads))
    assert arcs == sorted(nx.condensation(twin(graph), groups).edges)
    assert all(tail < head for tail, head in arcs)


@given(digraphs(least=0))
def test_the_transpose_has_the_same_parts_in_the_other_order(graph):
    forward, backward = (Condensation.of(Run(), graph, reverse=way) for way in (False, True))
    assert (forward.component + backward.component == forward.count - 1).all()
    assert (csr.tails(Run(), dag := backward.quotient()) < dag.heads).all()


def test_a_graph_is_condensed_once_and_no_caller_can_spoil_that():
    graph = reachcli.Graph.from_arrays([2, 0, 1], [0, 1, 0])
    kept = Condensation.of(Run(), graph).component
    reachcli.scc(graph)[:] = 7
    reachcli.topological_sort(graph, reverse=True)
    reachcli.topological_sort(graph, reverse=True, stable=True)
    assert Condensation.of(Run(), graph).component is kept
    assert kept.tolist() == [1, 1, 0]
