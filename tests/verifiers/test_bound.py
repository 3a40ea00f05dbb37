"""`verify("shortcut", ..., max_hops=...)`, against SciPy's distances."""

import pytest
from hypothesis import given, settings

from reachcli import LimitError, WrongResultError, shortcuts, verify
from reachcli.verifiers import arc_sets
from tests.algorithms.shortcuts.budgeted.deep import deep_graph, deep_graphs, diameter, merged
from tests.graphs import digraphs


@settings(max_examples=40)
@given(digraphs() | deep_graphs(most=100))
def test_just_the_true_bound_and_those_above_it_pass(graph):
    found = shortcuts(graph, budget=5)
    hops = diameter(merged(graph, found))
    assert verify("shortcut", graph, found, max_hops=hops)["unchecked_sources"] == 0
    if hops:
        with pytest.raises(WrongResultError, match=f"is {hops} hops from"):
            verify("shortcut", graph, found, max_hops=hops - 1)


def test_a_long_check_is_not_passed_in_silence(monkeypatch):
    monkeypatch.setattr(arc_sets, "BOUND_WORK", 0)
    graph = deep_graph("path", 500)
    found = shortcuts(graph, max_hops=9)
    with pytest.raises(LimitError, match="sources"):
        verify("shortcut", graph, found, max_hops=9)
    assert verify("shortcut", graph, found, max_hops=9, exact=False)["unchecked_sources"] > 0
    assert verify("shortcut", graph, found, max_hops=9, exact=True)["unchecked_sources"] == 0
