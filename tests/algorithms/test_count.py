import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bench.families import lattice
from reachcli import Graph, Stats, reach_counts
from reachcli.algorithms import count
from tests.graphs import EXTREMES, every_digraph, extreme
from tests.reachability import random_dag, reach_matrix, wide_graphs


def counts_by_search(graph, reverse=False):
    return reach_matrix(graph).sum(axis=0 if reverse else 1) - 1


@pytest.mark.large
def test_every_small_digraph():
    for graph in every_digraph(3):
        assert (reach_counts(graph) == counts_by_search(graph)).all()


@settings(max_examples=25)
@given(wide_graphs(), st.booleans(), st.integers(0, 3))
def test_counts_are_those_of_searches(threads, graph, reverse, seed):
    counts = reach_counts(graph, reverse=reverse, threads=threads, seed=seed)
    assert np.array_equal(counts, counts_by_search(graph, reverse))


@pytest.mark.parametrize(("degree", "span"), [(1.6, 300), (3, 30)])
def test_many_sweeps_with_weights(threads, degree, span):
    graph = random_dag(5000, degree, span, back_arcs=200)
    assert np.array_equal(reach_counts(graph, threads=threads), counts_by_search(graph))


@settings(max_examples=15)
@given(wide_graphs(), st.booleans())
def test_estimates_are_close_at_any_thread_count(threads, monkeypatch, graph, reverse):
    monkeypatch.setattr(count, "SKETCH_WORK", -1)
    exact, stats = counts_by_search(graph, reverse), Stats()
    estimates = reach_counts(graph, reverse=reverse, approx=True, threads=threads, stats=stats)
    assert stats.method == "sketches"
    assert (abs(estimates - exact) <= np.ceil(0.1 * exact)).all() and (estimates < graph.n).all()
    assert np.array_equal(estimates, reach_counts(graph, reverse=reverse, approx=True, threads=1))


@pytest.mark.large
def test_a_wide_graph_is_estimated_in_linear_work_and_without_bias(all_work):
    side, stats = 250, Stats()
    grid = Graph.from_arrays(*lattice(side, side))
    exact = np.outer(*[np.arange(side, 0, -1)] * 2).ravel()[:-1] - 1
    errors = np.array(
        [reach_counts(grid, approx=True, seed=seed)[:-1] / exact - 1 for seed in range(8)]
    )
    assert 0 < errors.std() < 0.03 and abs(errors.mean()) < 0.015
    reach_counts(grid, approx=True, stats=stats)
    assert stats.method == "sketches" and stats.work < 50 * grid.m


@pytest.mark.parametrize("shape", EXTREMES)
def test_extreme_shapes_are_counted_exactly_in_linear_work(all_work, shape):
    n, stats = 100_000, Stats()
    graph = extreme(shape, n)
    size = {"path": n * (n - 1) // 2, "ring": n * (n - 1)}.get(shape, graph.m)
    assert reach_counts(graph, approx=True, stats=stats).sum() == size
    assert stats.work < 8 * n
