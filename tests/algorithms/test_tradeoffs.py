import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reachcli import ArgumentError, LimitError, Stats, distances, reachable
from reachcli.core.run import Run
from reachcli.core.search import multi_source_bfs
from reachcli.core.tradeoffs.bit_matrix import BitMatrix
from reachcli.core.tradeoffs.nearby import NearbySearch
from reachcli.support import memory
from tests.graphs import digraphs, extreme, graph_of, matrix_of, twin
from tests.reachability import random_dag

WITH_RHO = ["sample", "spencer"]


def counted(graph, method, source=0, **options):
    found = reachable(graph, source, method=method, stats=(stats := Stats()), **options)
    return found.tolist(), stats.rounds, stats.work


@pytest.mark.parametrize("method", WITH_RHO)
@settings(max_examples=25)
@given(digraphs(most=200), st.sampled_from([1, 2, 3, 8, 10**30]), st.integers(0, 99))
def test_any_rho_is_exact_and_threads_change_no_count(threads, method, graph, rho, seed):
    found = counted(graph, method, rho=rho, seed=seed, threads=threads)
    assert found[0] == sorted(nx.descendants(twin(graph), 0) | {0})
    assert found == counted(graph, method, rho=rho, seed=seed, threads=1)


@pytest.mark.parametrize("n", [1, 63, 65, 512, 1100])
def test_a_square_doubles_the_known_paths(threads, n):
    rng = np.random.default_rng(n)
    graph = graph_of(n, rng.integers(0, n, (2 * n, 2)))
    matrix = BitMatrix(Run(threads), n)
    matrix.add_arcs(graph.forward)
    known = (matrix_of(graph).toarray() > 0) | np.eye(n, dtype=bool)
    for _ in range(3):
        matrix.square()
        known = known.astype(np.float32) @ known.astype(np.float32) > 0
        assert np.array_equal([matrix.reached_from(v) for v in range(n)], known)


@settings(max_examples=10)
@given(digraphs(most=150), st.integers(0, 6))
def test_samples_arrive_within_their_hops(threads, graph, hops):
    samples = np.arange(graph.n, dtype=np.int32)[::-1].copy()
    words = multi_source_bfs.arrivals(Run(threads), graph.forward, samples, hops)
    for place, source in enumerate(samples.tolist()):
        arrived = words[place // 64] >> np.uint64(place % 64) & np.uint64(1)
        near = nx.single_source_shortest_path_length(twin(graph), source, hops)
        assert set(samples[arrived > 0].tolist()) == near.keys()


@settings(max_examples=20)
@given(digraphs(), st.integers(1, 9))
def test_a_repaired_list_is_full_or_holds_all_that_is_left(threads, graph, rho):
    search, digraph = NearbySearch(Run(threads), graph.forward, np.int32([0]), rho), twin(graph)
    for _ in range(3):
        search.repair()
        unvisited = set(np.flatnonzero(~search.reached).tolist())
        for v in unvisited | set(search.frontier.tolist()):
            left = nx.descendants(digraph.subgraph(unvisited | {v}), v)
            members = set(search.list_of(v).tolist()) & unvisited
            assert members <= nx.descendants(digraph, v)
            assert len(members) == rho or members >= left
        search.step()


def test_spencer_repairs_lists_that_visits_have_emptied():
    """Every vertex of a path leads to the same sinks first."""
    n, rho = 2000, 16
    sinks = [(v, n + k) for v in range(n) for k in range(rho)]
    graph = graph_of(n + rho, [*sinks, *((v, v + 1) for v in range(n - 1))])
    found, rounds, _ = counted(graph, "spencer", rho=rho)
    assert len(found) == graph.n and rounds < 2 * n / rho


def test_squaring_takes_lg_n_rounds():
    found, rounds, _ = counted(extreme("path", 2000), "squaring")
    assert (len(found), rounds) == (2000, 11)


@pytest.mark.parametrize("method", WITH_RHO)
def test_rho_trades_work_for_rounds(method):
    graph, rhos = extreme("path", 4000), np.array([4, 16, 64])
    _, rounds, work = zip(*(counted(graph, method, rho=rho) for rho in rhos), strict=True)
    assert (graph.n // rhos <= rounds).all() and (rounds < 3 * graph.n / rhos + 12).all()
    assert work[0] < work[1] < work[2]


@pytest.mark.parametrize("method", [*WITH_RHO, "squaring"])
def test_what_would_not_fit_is_refused(method, monkeypatch):
    graph = random_dag(50_000, 1, 10)
    monkeypatch.setattr(memory, "available", lambda: 10_000_000)
    with pytest.raises(LimitError, match=r"50,00\d.* takes \d.* is left"):
        reachable(graph, 0, method=method)


def test_options_that_do_not_fit_the_method():
    graph = extreme("path", 3)
    with pytest.raises(ArgumentError, match="choose the method sample or spencer"):
        reachable(graph, 0, method="squaring", rho=4)
    with pytest.raises(ArgumentError, match="rho is 0"):
        reachable(graph, 0, method="spencer", rho=0)
    with pytest.raises(ArgumentError, match="cannot count hops"):
        distances(graph, 0, method="sample")
