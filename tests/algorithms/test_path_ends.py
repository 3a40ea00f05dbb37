"""Paths with several sources and targets, by arcs and by weight."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reachcli
from reachcli.algorithms import routes as routes_module
from reachcli.core.run import Run
from tests.graphs import digraphs, extreme, pairs, split, twin

SEEDS = st.integers(0, 2**32)


def drawn(graph, seed, pick):
    """(sources, targets, keywords, the length of a path, its twin with weights)."""
    rng = np.random.default_rng(seed)
    sources, targets = (rng.integers(graph.n, size=rng.integers(4)).tolist() for _ in "st")
    keywords = {
        "weights": rng.integers(5, size=graph.m),
        "durations": rng.integers(5, size=graph.n),
    }
    keywords = {name: value for name, value in keywords.items() if rng.random() < 0.5}
    weights = keywords.get("weights", np.full(graph.m, int(not keywords)))
    durations, other = keywords.get("durations", np.zeros(graph.n)), twin(graph)
    for (u, v), weight in zip(pairs(*graph.arcs()), weights, strict=True):
        other[u][v]["weight"] = pick(
            other[u][v].get("weight", weight + durations[v]), weight + durations[v]
        )
    length = lambda path: durations[path[0]] + nx.path_weight(other, path, "weight")  # noqa: E731
    return sources, targets, keywords, length, other


@given(digraphs(30), SEEDS)
def test_shortest_paths_agree_with_networkx(threads, graph, seed):
    sources, targets, keywords, length, other = drawn(graph, seed, min)
    best = {}
    for source in sorted(sources):
        paths = nx.single_source_dijkstra_path(other, source)
        if lengths := [length(paths[target]) for target in targets if target in paths]:
            best[source] = min(lengths)
    each = split(*reachcli.shortest_paths(graph, sources, targets, **keywords, threads=threads))
    assert [(path[0], length(path)) for path in each] == list(best.items())
    one = reachcli.shortest_path(graph, sources, targets, **keywords, threads=threads).tolist()
    assert (length(one) if one else None) == min(best.values(), default=None)
    assert all(path[0] in sources and path[-1] in targets for path in filter(None, [*each, one]))


@given(digraphs(9, acyclic=True), SEEDS, st.sampled_from([None, 0, 2]))
def test_all_paths_and_the_longest_agree_with_networkx(graph, seed, most):
    sources, targets, keywords, length, other = drawn(graph, seed, max)
    every = [
        p for s in set(sources) for t in set(targets) for p in nx.all_simple_paths(other, s, t)
    ]
    found = split(*reachcli.all_paths(graph, sources, targets, max_length=most))
    assert sorted(found) == sorted(path for path in every if most is None or len(path) <= most + 1)
    longest = reachcli.longest_path(graph, sources, targets, **keywords).tolist()
    assert (length(longest) if longest else None) == max(map(length, every), default=None)
    assert not every or longest in every


@given(digraphs(30), SEEDS)
def test_slack_is_how_much_longer_a_vertex_may_take(graph, seed):
    durations = np.random.default_rng(seed).integers(5, size=graph.n)
    dag = nx.condensation(twin(graph))
    lasts = {c: durations[list(dag.nodes[c]["members"])].sum() for c in dag}
    before, after = {}, {}
    for c in nx.topological_sort(dag):
        before[c] = max((before[p] + lasts[p] for p in dag.pred[c]), default=0)
    for c in reversed(before):
        after[c] = lasts[c] + max((after[s] for s in dag[c]), default=0)
    spare = {c: max(after.values()) - after[c] - before[c] for c in dag}
    expected = [spare[dag.graph["mapping"][v]] for v in range(graph.n)]
    assert reachcli.slack(graph, durations=durations).tolist() == expected
    assert reachcli.slack(graph).tolist() == reachcli.slack(graph, weights=[1] * graph.m).tolist()


def test_the_paths_of_each_source_come_in_batches(monkeypatch):
    monkeypatch.setattr(routes_module, "BATCH", 50)
    graph = extreme("path", 40)
    every, last = np.arange(40, dtype=np.int32), reachcli.topological_sort(graph)[-1:]
    routes = routes_module.Routes(Run(), graph, last)
    batches = [split(*batch) for batch in routes.batches(every)]
    paths = [path for batch in batches for path in batch]
    assert len(batches) > 5 and paths == split(*routes.paths(every))
    assert set(pairs(*routes.arcs(every))) == {arc for path in paths for arc in pairwise(path)}


def test_a_negative_weight_is_refused():
    with pytest.raises(reachcli.ArgumentError, match="from 0 to 1 has a negative weight"):
        reachcli.shortest_path(reachcli.Graph.from_arrays([0], [1]), 0, 1, weights=[-1])
