from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import ArgumentError, Graph, Stats, levels
from tests.graphs import EXTREMES, digraphs, extreme, pairs, twin

GRAPHS = digraphs(least=0, most=120) | digraphs(most=120, acyclic=True)


def by_networkx(graph, reverse):
    dag = nx.condensation(twin(graph).reverse() if reverse else twin(graph))
    level = {c: k for k, layer in enumerate(nx.topological_generations(dag)) for c in layer}
    return [level[dag.graph["mapping"][v]] for v in range(graph.n)]


@given(GRAPHS, st.booleans())
def test_levels_are_the_generations_of_the_condensation(threads, graph, reverse):
    assert levels(graph, reverse=reverse, threads=threads).tolist() == by_networkx(graph, reverse)


@given(GRAPHS, st.booleans())
def test_giving_up_on_narrow_levels_changes_nothing(scattered, graph, reverse):
    assert levels(graph, reverse=reverse).tolist() == by_networkx(graph, reverse)


@given(GRAPHS, st.booleans(), st.sampled_from(["weights", "durations", "weights durations"]))
def test_earliest_starts_are_exact_in_decimals(graph, reverse, given):
    rng = np.random.default_rng(graph.m)
    cents = {"weights": rng.integers(-30, 200, graph.m), "durations": rng.integers(0, 99, graph.n)}
    weights, durations = (cents[name] * (name in given) for name in cents)
    arcs = [arc[::-1] if reverse else arc for arc in pairs(*graph.arcs())]
    dag = nx.condensation(twin(graph).reverse() if reverse else twin(graph))
    component, start = dag.graph["mapping"], dict.fromkeys(dag, 0)
    turn = {c: k for k, c in enumerate(nx.topological_sort(dag))}
    for k in sorted(range(graph.m), key=lambda k: turn[component[arcs[k][0]]]):
        tail, head = (component[v] for v in arcs[k])
        if tail != head:
            busy = sum(durations[v] for v in dag.nodes[tail]["members"])
            start[head] = max(start[head], int(start[tail] + busy + weights[k]))
    found = levels(graph, reverse=reverse, **{name: cents[name] / 100 for name in given.split()})
    assert found.tolist() == [float(Fraction(start[component[v]], 100)) for v in range(graph.n)]


def test_numbers_without_few_decimals_add_as_floats():
    path = Graph.from_arrays([0, 1], [1, 2])
    for a, b in (1 / 3, 1 / 7), (1e300, 0.1), (1e-12, 3e-12):
        assert levels(path, weights=[a, b]).tolist() == [0, a, a + b]


@pytest.mark.parametrize("bad", [[1], [1, np.nan], [1, np.inf], ["1", "2"], [1e308, 1e308]])
def test_bad_weights_are_refused(bad):
    with pytest.raises(ArgumentError, match="weights"):
        levels(Graph.from_arrays([0, 1], [1, 2]), weights=bad)


@pytest.mark.parametrize("shape", EXTREMES)
def test_extreme_shapes_take_linear_work(all_work, shape):
    n, stats = 200_000, Stats()
    found = levels(extreme(shape, n), stats=stats)
    assert found.max() == {"path": n - 1, "star": 1}.get(shape, 0)
    assert stats.work < 6 * n
