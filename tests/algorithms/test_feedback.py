from collections import Counter
from itertools import permutations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reachcli
from reachcli import Graph
from reachcli.algorithms import feedback
from tests.graphs import EXTREMES, digraphs, extreme, graph_of, pairs, twin

KINDS = st.sampled_from([None, "whole", "real", "spread"])


def some_weights(graph, kind):
    rng = np.random.default_rng(graph.m)
    return {
        None: None,
        "whole": rng.integers(0, 4, graph.m),
        "real": rng.random(graph.m),
        "spread": 10.0 ** rng.integers(-30, 30, graph.m),
    }[kind]


@given(digraphs(least=0, most=200), KINDS)
def test_the_cut_is_minimal_and_the_rest_acyclic(threads, graph, kind):
    weights, oracle = some_weights(graph, kind), twin(graph)
    cut = pairs(*reachcli.feedback_arcs(graph, weights=weights, threads=threads))
    rest = pairs(*reachcli.feedback_arcs(graph, weights=weights, rest=True, threads=1))
    assert sorted(cut + rest) == sorted(oracle.edges)
    oracle.remove_edges_from(cut)
    assert nx.is_directed_acyclic_graph(oracle)
    assert all(nx.has_path(oracle, head, tail) for tail, head in cut)


@given(digraphs(most=7), st.sampled_from([None, "whole", "real"]))
def test_a_small_graph_gets_the_lightest_cut(graph, kind):
    weights, arcs = some_weights(graph, kind), pairs(*graph.arcs())
    cost = Counter(set(arcs) if weights is None else ())
    for arc, weight in zip(arcs, () if weights is None else weights, strict=False):
        cost[arc] += weight
    places = np.array(list(permutations(range(graph.n))))
    least = np.min(sum((places[:, u] >= places[:, v]) * w for (u, v), w in cost.items()))
    cut = pairs(*reachcli.feedback_arcs(graph, weights=weights))
    assert sum(cost[arc] for arc in cut) == pytest.approx(least)


@pytest.mark.parametrize("seed", range(3))
def test_a_planted_order_is_matched(threads, seed):
    rng = np.random.default_rng(seed)
    tails, heads = np.sort(rng.integers(2000, size=(2, 20_000)), axis=0)
    names, planted = rng.permutation(2000), 300
    tails[:planted], heads[:planted] = heads[:planted].copy(), tails[:planted].copy()
    graph = Graph.from_arrays(names[tails], names[heads])
    cut = reachcli.feedback_arcs(graph, threads=threads, seed=seed)
    reachcli.verify("cut", graph, cut)
    assert len(cut[0]) <= planted + (tails == heads).sum()


def test_the_lightest_arc_of_a_long_ring():
    ring = extreme("ring", 5000)
    weights = 1 + np.random.default_rng(0).random(ring.m)
    cut = reachcli.feedback_arcs(ring, weights=weights)
    assert pairs(*cut) == [pairs(*ring.arcs())[weights.argmin()]]


def test_putting_back_alone_makes_any_order_minimal(monkeypatch, threads):
    """From a random order, many vertices move, and the keys between them run out."""
    rng = np.random.default_rng(0)
    monkeypatch.setattr(feedback, "sift", lambda *_: 0)
    monkeypatch.setattr(
        feedback, "greedy_order", lambda _, graph: rng.permutation(graph.forward.n).astype("int32")
    )
    for graph in extreme("ring", 5000), Graph.from_arrays(*rng.integers(3000, size=(2, 7000))):
        reachcli.verify("cut", graph, reachcli.feedback_arcs(graph, threads=threads))


def test_hubs_save_work_and_change_nothing(all_work, monkeypatch, threads):
    ends = (3000 * np.random.default_rng(0).random((2, 60_000)) ** 3).astype(int)
    graph, quick, plain = Graph.from_arrays(*ends), reachcli.Stats(), reachcli.Stats()
    cut = reachcli.feedback_arcs(graph, threads=threads, stats=quick)
    monkeypatch.setattr(feedback, "through_hubs", lambda *given: given[-1] < 0)
    assert np.array_equal(reachcli.feedback_arcs(graph, threads=1, stats=plain), cut)
    assert quick.work < plain.work


@pytest.mark.parametrize("shape", EXTREMES)
def test_large_graphs(shape):
    tails, _ = reachcli.feedback_arcs(extreme(shape, 400_000))
    assert len(tails) == {"ring": 1, "two-cycles": 200_000}.get(shape, 0)


@pytest.mark.parametrize("weights", [[1], [1, -1], [1, np.nan], [1, np.inf], ["a", "b"]])
def test_bad_weights(weights):
    with pytest.raises(reachcli.ArgumentError, match="weights"):
        reachcli.feedback_arcs(graph_of(2, [(0, 1), (1, 0)]), weights=weights)
