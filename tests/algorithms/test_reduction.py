from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bench.families import make
from reachcli import (
    Graph,
    Stats,
    transitive_reduction,
)
from reachcli.algorithms import reduction
from reachcli.algorithms.pairs import hubs, sweeps
from tests.graphs import (
    EXTREMES,
    digraphs,
    every_digraph,
    extreme,
    graph_of,
    pairs,
    twin,
)
from tests.reachability import random_dag, reach_matrix, wide_graphs

# The settings that force each method.
METHODS = {
    "sweeps": {"PLAIN_WORK": 1e9},
    "sweeps+search": {"PLAIN_WORK": -1, "DEEP_WORK": 1e9, "SHALLOW_WORK": 1e9},
    "sweeps+labels": {"PLAIN_WORK": -1, "DEEP_WORK": -1, "SHALLOW_WORK": -1},
}


def reduced_by(method, graph, monkeypatch, threads):
    for name, value in METHODS[method].items():
        monkeypatch.setattr(reduction, name, value)
    kept = transitive_reduction(graph, threads=threads, stats=(stats := Stats()))
    assert stats.method == method
    return sorted(pairs(*kept))


@settings(max_examples=12)
@given(wide_graphs(acyclic=True), st.sampled_from([0, 2, 64]), st.sampled_from([0, 1]))
def test_the_reduction_of_a_dag_is_that_of_networkx(threads, monkeypatch, graph, supports, entries):
    expected = sorted(nx.transitive_reduction(twin(graph)).edges)
    monkeypatch.setattr(hubs, "SUPPORTS", supports)
    monkeypatch.setattr(reduction, "MOST_ENTRIES", entries)
    for method in METHODS:
        assert reduced_by(method, graph, monkeypatch, threads) == expected


@pytest.mark.parametrize(("degree", "span"), [(5, 400), (3, 6000), (2, 20)])
def test_many_sweeps_share_a_hard_dag(threads, monkeypatch, degree, span):
    graph = random_dag(6000, degree, span)
    tails, heads = graph.arcs()
    beyond = reach_matrix(graph) & ~np.eye(graph.n, dtype=bool)
    rows = np.split(heads, graph.forward.offsets[1:-1])
    needed = ~np.concatenate([beyond[np.ix_(row, row)].any(axis=0) for row in rows])
    expected = sorted(set(pairs(tails[needed], heads[needed])))
    monkeypatch.setattr(sweeps, "SAMPLE", 2)
    for method in METHODS:
        assert reduced_by(method, graph, monkeypatch, threads) == expected


def test_meeting_in_the_middle_saves_work(all_work, monkeypatch):
    graph, work = Graph.from_arrays(*make("citation", 60_000)[1:]), []
    for plain_work in reduction.PLAIN_WORK, 1e9:
        monkeypatch.setattr(reduction, "PLAIN_WORK", plain_work)
        transitive_reduction(graph, stats=(stats := Stats()))
        work.append(stats.work)
    assert 2 * work[0] < work[1]


def check_reduction(graph, threads=None):
    kept, whole = pairs(*transitive_reduction(graph, threads=threads)), twin(graph)
    assert len(set(kept)) == len(kept)
    assert all(u != v and whole.has_edge(u, v) for u, v in kept)
    assert (reach_matrix(graph_of(graph.n, kept)) == reach_matrix(graph)).all()
    dag = nx.condensation(whole)
    part = dag.graph["mapping"]
    between = [(part[u], part[v]) for u, v in kept if part[u] != part[v]]
    assert sorted(between) == sorted(nx.transitive_reduction(dag).edges)
    for number, arcs in Counter(part[u] for u, v in kept if part[u] == part[v]).items():
        assert arcs <= 2 * (len(dag.nodes[number]["members"]) - 1)


@given(digraphs(least=0))
def test_the_reduction_with_cycles(threads, graph):
    check_reduction(graph, threads)


@pytest.mark.large
def test_every_small_digraph():
    for graph in every_digraph(3):
        check_reduction(graph)


def test_long_arcs_over_a_path_are_reduced_by_labels(all_work):
    n = 200_000
    tails, heads = np.sort(np.random.default_rng(0).integers(0, n, (2, n)), axis=0)
    graph = Graph.from_arrays(np.r_[tails, : n - 1], np.r_[heads, 1:n])
    tails, heads = transitive_reduction(graph, stats=(stats := Stats()))
    assert np.array_equal(tails, np.arange(n - 1)) and np.array_equal(heads, tails + 1)
    assert stats.method == "sweeps+labels" and stats.work < 100 * graph.m


@pytest.mark.parametrize("shape", EXTREMES)
def test_extreme_shapes_take_linear_work(all_work, shape):
    n, stats = 100_000, Stats()
    graph = extreme(shape, n)
    assert pairs(*transitive_reduction(graph, stats=stats)) == pairs(*graph.arcs())
    assert stats.work < 14 * n
