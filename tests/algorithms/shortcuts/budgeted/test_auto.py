import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import Graph, Stats, info, shortcuts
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
from tests.graphs import EXTREMES, digraphs, extreme, pairs


@given(digraphs(least=0) | deep_graphs(most=120), st.sampled_from([0, 1, 7, "0.2n", "5n", 10**30]))
def test_shortcuts_are_valid_and_within_the_budget(graph, budget):
    found = shortcuts(graph, budget=budget)
    assert_valid(graph, found)
    assert len(found[0]) <= {"0.2n": graph.n // 5, "5n": 5 * graph.n}.get(budget, budget)


@pytest.mark.parametrize("shape", ["grid", "streets", "rings"])
def test_threads_change_nothing(threads, shape):
    graph = deep_graph(shape, 2000)
    assert pairs(*shortcuts(graph, threads=threads)) == pairs(*shortcuts(graph, threads=1))


@pytest.mark.parametrize("shape", SHAPES)
def test_hops_fall_with_the_budget(shape):
    graph = deep_graph(shape, 700)
    budgets = [0, graph.n // 16, graph.n // 4, graph.n, 4 * graph.n, 100 * graph.n]
    hops = [diameter(merged(graph, shortcuts(graph, budget=budget))) for budget in budgets]
    assert hops == sorted(hops, reverse=True)
    assert hops[3] <= 16 < hops[0]
    assert hops[5] == 4


def test_a_single_shortcut_helps():
    graph = deep_graph("path", 600)
    assert diameter(merged(graph, shortcuts(graph, budget=1))) <= 410


@pytest.mark.parametrize(("shape", "most"), [("grid", 24), ("layers", 12), ("streets", 12)])
@pytest.mark.large
def test_large_graphs_end_in_a_few_dozen_hops(shape, most):
    graph = deep_graph(shape, 20_000)
    found = shortcuts(graph)
    assert len(found[0]) <= graph.n
    assert info(merged(graph, found))["depth"] <= most


def detours(n, rng):
    """A DAG with a path through all vertices, and so many other arcs that it is shallow."""
    return np.nonzero(np.triu(rng.random((n, n)) < 0.2, 1) | np.eye(n, k=1, dtype=bool))


@pytest.mark.parametrize(
    "arcs",
    [
        lattice(13),
        lattice(2, 2, 2, 2, 2, 2, 2, 2),
        np.random.default_rng(0).integers(0, 3000, (2, 30_000)),
        detours(300, np.random.default_rng(0)),
    ],
    ids=["short path", "cube", "random", "detours"],
)
def test_a_shallow_graph_gets_nothing(arcs):
    assert len(shortcuts(shuffled(*arcs))[0]) == 0


def test_a_chain_that_hides_in_a_shallow_graph_is_found():
    """A hub leads to every link of the chain, so only a search from the chain itself is deep."""
    n, chain = 20_000, np.arange(100)
    rest = np.arange(len(chain), n)
    tails = np.r_[chain[:-1], rest, np.full(n, n)]
    graph = Graph.from_arrays(tails, np.r_[chain[1:], np.full(len(rest), n), np.arange(n)])
    found = shortcuts(graph)
    assert len(found[0]) < len(chain)
    assert diameter(merged(graph, found).subgraph(chain)) <= 12


@pytest.mark.parametrize("shape", EXTREMES)
def test_work_is_linear_on_extreme_shapes(all_work, shape):
    graph, stats = extreme(shape, 300_000), Stats()
    found = shortcuts(graph, stats=stats)
    assert stats.work <= 60 * graph.n
    assert (len(found[0]) > 0) == (shape in ("path", "ring"))


def test_the_seed_chooses_the_pivots():
    graph = deep_graph("grid", 900)
    assert pairs(*shortcuts(graph, seed=1)) != pairs(*shortcuts(graph, seed=2))


def test_read_only_arrays_are_accepted():
    graph = deep_graph("streets", 300)
    expected = [pairs(*shortcuts(graph, method=method)) for method in ("auto", "sample")]
    graph.forward.offsets.flags.writeable = graph.forward.heads.flags.writeable = False
    assert [pairs(*shortcuts(graph, method=method)) for method in ("auto", "sample")] == expected


@given(deep_graphs(most=150), st.sampled_from([1, "0.05n", "1n", "3n"]))
def test_the_reported_figures_hold(graph, budget):
    stats = Stats()
    found = shortcuts(graph, budget=budget, stats=stats)
    before, after = diameter(graph), diameter(merged(graph, found))
    assert stats.details.get("hops_after", 0) <= after <= stats.details.get("max_hops", after)
    assert stats.details.get("hops_before", 0) <= before
    assert len(found[0]) or {"hops_after", "max_hops"} & set(stats.details)
