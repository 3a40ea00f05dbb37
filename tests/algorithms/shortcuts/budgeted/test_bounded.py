"""`max_hops`, against the exact diameter."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reachcli import ArgumentError, LimitError, OverBudgetError, Stats, shortcuts
from reachcli.algorithms.shortcuts.budgeted import tuning
from reachcli.support import memory
from tests.algorithms.shortcuts.budgeted.deep import (
    SHAPES,
    assert_valid,
    deep_graph,
    deep_graphs,
    diameter,
    lattice,
    merged,
    shuffled,
)
from tests.graphs import digraphs, pairs


@settings(max_examples=40)
@given(digraphs(least=0) | deep_graphs(most=150), st.sampled_from([4, 5, 6, 16, 300, 10**30]))
def test_no_pair_is_beyond_the_bound(graph, hops):
    found = shortcuts(graph, max_hops=hops)
    assert_valid(graph, found)
    assert graph.n == 0 or diameter(merged(graph, found)) <= hops


@pytest.mark.parametrize("shape", SHAPES)
def test_the_construction_alone_keeps_the_bound(shape, monkeypatch):
    monkeypatch.setattr(tuning, "CHECK_WORK", 0)
    graph = deep_graph(shape, 500)
    for hops in (4, 7):
        assert diameter(merged(graph, shortcuts(graph, max_hops=hops))) <= hops


@pytest.mark.large
def test_an_exact_check_saves_arcs_on_a_mesh(threads, monkeypatch):
    graph = shuffled(*lattice(11, 11, 11))
    checked = shortcuts(graph, max_hops=12, threads=threads)
    assert diameter(merged(graph, checked)) <= 12
    assert pairs(*checked) == pairs(*shortcuts(graph, max_hops=12, threads=1))
    monkeypatch.setattr(tuning, "CHECK_WORK", 0)
    assert len(checked[0]) < len(shortcuts(graph, max_hops=12)[0])


@pytest.mark.parametrize("shape", SHAPES)
def test_a_bound_that_holds_costs_nothing(shape):
    graph = deep_graph(shape, 500)
    hops = diameter(graph)
    assert len(shortcuts(graph, max_hops=hops, budget=0).tails) == 0
    assert 0 < len(shortcuts(graph, max_hops=hops - 1).tails) <= 20


@pytest.mark.large
def test_a_looser_bound_takes_fewer_arcs():
    graph = deep_graph("history", 3000)
    counts = [len(shortcuts(graph, max_hops=hops)[0]) for hops in (4, 6, 16, 100, 5000)]
    assert counts == sorted(set(counts), reverse=True)
    assert counts[0] > graph.n and counts[-1] == 0


def test_a_budget_pays_or_is_refused():
    graph, stats = deep_graph("path", 1000), Stats()
    needed = len(shortcuts(graph, max_hops=6, stats=stats)[0])
    assert (stats.details["max_hops"], stats.details["shortcuts"]) == (6, needed)
    assert len(shortcuts(graph, max_hops=6, budget=needed)[0]) == needed
    with pytest.raises(OverBudgetError, match=f"{needed:,} shortcuts") as refusal:
        shortcuts(graph, max_hops=6, budget=needed - 1)
    assert pickle.loads(pickle.dumps(refusal.value)).needed == needed


def test_too_little_memory_is_refused_with_the_figures(monkeypatch):
    monkeypatch.setattr(memory, "UNCHECKED", 0)
    monkeypatch.setattr(memory, "available", lambda: 1000)
    with pytest.raises(LimitError, match=r"shortcuts that leave 4 hops: that takes [\d.]+ KiB"):
        shortcuts(deep_graph("path", 1000), max_hops=4)


@pytest.mark.parametrize("choices", [{"max_hops": 3}, {"max_hops": 9, "method": "parallel"}])
def test_what_proves_nothing_is_refused(choices):
    with pytest.raises(ArgumentError, match="max_hops"):
        shortcuts(deep_graph("path", 10), **choices)
