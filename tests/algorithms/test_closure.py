import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bench.families import lattice, make
from reachcli import ArgumentError, Graph, LimitError, Stats, transitive_closure
from reachcli.algorithms import closure
from reachcli.algorithms.closure import closure_blocks
from reachcli.algorithms.condensation import Condensation
from reachcli.core.run import Run
from reachcli.support import memory
from tests.graphs import (
    EXTREMES,
    every_digraph,
    extreme,
    pairs,
)
from tests.reachability import random_dag, reach_matrix, wide_graphs


def closure_by_search(graph):
    return np.nonzero(reach_matrix(graph) & ~np.eye(graph.n, dtype=bool))


@pytest.mark.large
def test_every_small_digraph():
    for graph in every_digraph(3):
        assert pairs(*transitive_closure(graph)) == pairs(*closure_by_search(graph))


@settings(max_examples=20)
@given(wide_graphs())
def test_the_closure_is_what_searches_reach(threads, graph):
    expected = closure_by_search(graph)
    assert np.array_equal(transitive_closure(graph, threads=threads), expected)
    assert transitive_closure(graph, count=True, threads=threads) == len(expected[0])


@pytest.mark.parametrize("size", [1, 63, 1000])
def test_blocks_are_bounded_and_make_the_whole(monkeypatch, size):
    graph = random_dag(600, 1, 30, back_arcs=20)
    monkeypatch.setattr(closure, "BLOCK_PAIRS", size)
    with closure_blocks(graph) as blocks:
        blocks = list(blocks)
    assert max(len(tails) for tails, _ in blocks) == size
    assert np.array_equal(np.hstack(blocks), closure_by_search(graph))


def test_many_sweeps_over_many_words(threads):
    graph = random_dag(5000, 1.6, 300, back_arcs=200)
    assert np.array_equal(transitive_closure(graph, threads=threads), closure_by_search(graph))
    side = 100
    grid = Graph.from_arrays(*lattice(side, side))
    expected = (side * (side + 1) // 2) ** 2 - side**2
    assert transitive_closure(grid, count=True, threads=threads) == expected


def test_the_limit_is_exact():
    graph = random_dag(2000, 2, 50)
    size = transitive_closure(graph, count=True)
    assert len(transitive_closure(graph, limit=size)[0]) == size
    with pytest.raises(LimitError, match=f"at least {size:,} pairs.*limit of {size - 1:,}"):
        transitive_closure(graph, limit=size - 1)
    with pytest.raises(LimitError), closure_blocks(graph, limit=0):
        pytest.fail("the limit was not checked on entry")
    with pytest.raises(ArgumentError, match="limit"):
        transitive_closure(graph, limit=-1)


def test_a_refusal_does_not_count_to_the_end(all_work):
    grid, stats = Graph.from_arrays(*lattice(300, 300)), Stats()
    transitive_closure(grid, count=True, stats=stats)
    found = closure.Closure(Condensation.of(run := Run(), grid))
    with pytest.raises(LimitError):
        found.count(10**6)
    assert run.work < 10 * grid.m < stats.work


def test_a_closure_too_big_for_memory_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 10**9)
    with pytest.raises(LimitError, match="memory"):
        transitive_closure(extreme("path", 100_000))


@pytest.mark.parametrize("shape", EXTREMES)
def test_extreme_shapes_take_linear_work(all_work, shape):
    n, stats = 100_000, Stats()
    graph = extreme(shape, n)
    size = {"path": n * (n - 1) // 2, "ring": n * (n - 1)}.get(shape, graph.m)
    assert transitive_closure(graph, count=True, stats=stats) == size
    assert stats.work < 6 * n


@settings(max_examples=20)
@given(wide_graphs(), st.sampled_from([0, 0.01, 0.9, 3]), st.booleans())
def test_the_pairs_from_some_sources(graph, share, reverse):
    sources = np.random.default_rng(graph.m).integers(graph.n, size=int(share * graph.n))
    reaches = reach_matrix(graph) & ~np.eye(graph.n, dtype=bool)
    chosen = np.isin(np.arange(graph.n), sources)[:, None]
    expected = np.nonzero((reaches.T if reverse else reaches) & chosen)
    options, size = {"sources": sources, "reverse": reverse}, len(expected[0])
    assert np.array_equal(transitive_closure(graph, **options), expected)
    assert transitive_closure(graph, count=True, limit=size, **options) == size
    if size:
        with pytest.raises(LimitError), closure_blocks(graph, limit=size - 1, **options):
            pytest.fail("the limit was not checked on entry")


def test_a_spine_spares_the_sweeps_where_paths_mix(all_work):
    graph, stats = Graph.from_arrays(*make("layers", 100_000)[1:]), Stats()
    transitive_closure(graph, count=True, stats=stats)
    assert stats.work < 15 * graph.m
