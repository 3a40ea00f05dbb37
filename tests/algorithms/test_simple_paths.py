from itertools import permutations
from math import comb, factorial

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reachcli
from reachcli import Graph
from reachcli.algorithms import simple_paths
from tests.graphs import digraphs, every_digraph, extreme, graph_of, split, twin

LENGTHS = st.none() | st.integers(0, 9)


def closed(cycle):
    first = cycle.index(min(cycle))
    return cycle[first:] + cycle[: first + 1]


def check_cycles(graph, length=None, through=None, threads=1):
    every = nx.simple_cycles(twin(graph), length)
    expected = sorted(closed(cycle) for cycle in every if through is None or through in cycle)
    options = {"limit": 0, "max_length": length, "through": through, "threads": threads}
    assert sorted(split(*reachcli.cycles(graph, **options))) == expected
    assert reachcli.cycles(graph, count=True, **options) == len(expected)


def check_paths(graph, source, target, length=None, threads=1):
    expected = sorted(nx.all_simple_paths(twin(graph), source, target, length))
    options = {"limit": 0, "max_length": length, "threads": threads}
    assert sorted(split(*reachcli.all_paths(graph, source, target, **options))) == expected
    assert reachcli.all_paths(graph, source, target, count=True, **options) == len(expected)


@settings(max_examples=150)
@given(digraphs(least=0, most=18), LENGTHS, st.none() | st.integers(0, 99))
def test_cycles(threads, graph, length, pick):
    check_cycles(graph, length, pick % graph.n if graph.n and pick is not None else None, threads)


@settings(max_examples=150)
@given(digraphs(most=18), st.integers(0, 99), st.integers(0, 99), LENGTHS)
def test_paths(threads, graph, source, target, length):
    check_paths(graph, source % graph.n, target % graph.n, length, threads)


@given(digraphs(most=18), LENGTHS)
def test_small_batches_and_fresh_components_at_every_source(monkeypatch, graph, length):
    monkeypatch.setattr(simple_paths, "BATCH", 2)
    monkeypatch.setattr(simple_paths, "PATIENCE", 0)
    check_cycles(graph, length)


@pytest.mark.large
def test_every_small_graph():
    for graph in every_digraph(3):
        for length in None, 1, 2:
            check_cycles(graph, length)
            check_paths(graph, 0, graph.n - 1, length)


def complete(n):
    return graph_of(n, permutations(range(n), 2))


def test_the_counts_of_a_complete_graph():
    rings = sum(comb(9, k) * factorial(k - 1) for k in range(2, 10))
    assert reachcli.cycles(complete(9), limit=0, count=True) == rings
    ways = sum(factorial(7) // factorial(k) for k in range(8))
    assert reachcli.all_paths(complete(9), 0, 8, limit=0, count=True) == ways


@pytest.mark.parametrize(("limit", "whole"), [(1, False), (19, False), (20, True), (21, True)])
def test_a_limit_keeps_the_first_and_tells_if_there_are_more(limit, whole):
    every, stats = split(*reachcli.cycles(complete(4))), reachcli.Stats()
    assert split(*reachcli.cycles(complete(4), limit=limit, stats=stats)) == every[:limit]
    assert stats.details["complete"] == whole


def test_the_default_limit():
    assert reachcli.cycles(complete(7), count=True) == 2365
    assert len(reachcli.cycles(complete(30), limit=1000).offsets) == 1001
    with pytest.raises(reachcli.LimitError, match="limit=0"):
        reachcli.cycles(complete(30))
    with pytest.raises(reachcli.LimitError):
        reachcli.all_paths(complete(30), 0, 1)
    loops = reachcli.Graph.from_arrays(range(1000), range(1000))
    assert len(reachcli.cycles(loops).offsets) == 1001


@pytest.mark.parametrize("length", [None, 30])
def test_no_dead_end_is_entered(length):
    """A large clique hangs on vertex 1, and leads back only to it."""
    arcs = [(0, 1), *permutations(range(1, 40), 2), (1, 40)]
    found = reachcli.all_paths(graph_of(41, arcs), 0, 40, max_length=length)
    assert split(*found) == [[0, 1, 40]]


@pytest.mark.parametrize(("shape", "count"), [("path", 0), ("ring", 1), ("two-cycles", 200_000)])
def test_large_graphs(shape, count):
    vertices, offsets = reachcli.cycles(extreme(shape, 400_000), limit=0)
    assert len(offsets) - 1 == count
    assert len(vertices) == (count and 400_000 + count)


def test_work_stays_linear_along_a_two_way_path(all_work):
    ids, stats = np.random.default_rng(0).permutation(50_000), reachcli.Stats()
    graph = Graph.from_arrays(np.r_[ids[1:], ids[:-1]], np.r_[ids[:-1], ids[1:]])
    assert reachcli.cycles(graph, limit=0, count=True, stats=stats) == graph.n - 1
    assert stats.work < 100 * graph.m
