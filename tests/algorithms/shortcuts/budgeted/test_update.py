"""`update`, against NetworkX's paths and SciPy's distances."""

import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reachcli import ArgumentError, Graph, OverBudgetError, Stats, read, shortcuts
from reachcli.algorithms.shortcuts.budgeted import exact
from tests.algorithms.shortcuts.budgeted.deep import (
    assert_valid,
    deep_graph,
    deep_graphs,
    diameter,
    distances,
    history,
    merged,
)
from tests.graphs import pairs


def changed(graph, seed, deleted, added):
    rng = np.random.default_rng(seed)
    arcs = np.array(graph.arcs())[:, rng.permutation(graph.m)[deleted:]]
    return Graph.from_arrays(*np.hstack([arcs, rng.integers(0, graph.n, (2, added))]), graph.n)


@settings(max_examples=25)
@given(deep_graphs(most=120), st.integers(0, 99), st.integers(0, 9), st.sampled_from([None, 4, 9]))
def test_the_new_set_is_right_after_any_change(graph, seed, deleted, hops):
    old, stats = shortcuts(graph, max_hops=hops), Stats()
    graph = changed(graph, seed, deleted, seed % 3)
    new = shortcuts(graph, max_hops=hops, update=old, stats=stats)
    assert_valid(graph, new)
    assert diameter(merged(graph, new)) <= stats.details.get("max_hops", graph.n) <= (hops or 1e9)
    assert hops or len(new.tails) <= graph.n
    old, new = set(pairs(*old)), set(pairs(*new))
    counts = [stats.details[key] for key in ("kept", "added", "dropped")]
    assert counts == [len(old & new), len(new - old), len(old - new)]


@pytest.mark.parametrize("shape", ["history", "streets", "grid"])
@pytest.mark.parametrize("options", [{}, {"max_hops": 9}])
def test_no_change_changes_nothing(shape, options):
    graph = deep_graph(shape, 400)
    old = shortcuts(graph, **options)
    assert set(pairs(*shortcuts(graph, update=old, seed=1, **options))) == set(pairs(*old))


def test_a_deletion_drops_just_what_no_path_backs():
    graph = deep_graph("history", 900)
    old, graph = shortcuts(graph), changed(graph, 0, 30, 0)
    apart = distances(graph)
    backed = {arc for arc in pairs(*old) if np.isfinite(apart[arc])}
    assert len(backed) < len(old.tails)
    assert set(pairs(*shortcuts(graph, update=old))) & set(pairs(*old)) == backed


@pytest.mark.parametrize("turn", [1, -1])
@pytest.mark.parametrize("sampled", [False, True])
def test_a_growing_history_changes_little(turn, sampled, threads, monkeypatch):
    def refuse(*arguments):
        raise exact.TooMuchWorkError

    if sampled:
        monkeypatch.setattr(exact, "far_vertices", refuse)
    arcs = np.array(history(1200, np.random.default_rng(0)))
    arcs = np.hstack([arcs, [np.arange(1199), np.arange(1, 1200)]])

    def first(n):
        return Graph.from_arrays(*arcs[::turn, arcs[1] < n], n)

    old = shortcuts(first(1000))
    for n in range(1050, 1201, 50):
        new = shortcuts(first(n), update=old, threads=threads)
        assert pairs(*new) == pairs(*shortcuts(first(n), update=old, threads=1))
        assert set(pairs(*old)) <= set(pairs(*new)) and len(new.tails) <= len(old.tails) + 150
        old = new
    assert diameter(merged(first(1200), old)) <= 14


def test_a_graph_of_the_old_set_is_matched_by_label():
    graph, stats = read(io.BytesIO(b"c d\na b\nb c\n")), Stats()
    old = read(io.BytesIO(b"a d\na gone\nd a\nb c\n"))
    new = shortcuts(graph, update=old, stats=stats)
    assert [graph.labels[ends].tolist() for ends in new] == [["a"], ["d"]]
    assert stats.details["dropped"] == 3


def test_the_budget_holds_when_it_shrinks_and_is_used_when_it_grows():
    graph = deep_graph("path", 900)
    old = shortcuts(graph)
    assert len(shortcuts(graph, update=old, budget=50).tails) <= 50
    assert diameter(merged(graph, shortcuts(graph, update=old, budget="4n"))) <= 8
    with pytest.raises(OverBudgetError):
        shortcuts(graph, update=old, budget=50, max_hops=12)


@pytest.mark.parametrize(
    "options", [{"update": 3}, {"update": ([0], [1, 2])}, {"update": ([], []), "method": "jls"}]
)
def test_bad_arguments(options):
    with pytest.raises(ArgumentError, match="update"):
        shortcuts(deep_graph("path", 9), **options)
