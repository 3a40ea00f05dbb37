"""`reach_sums` and `dominated_sums`."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import breadth_first_order

from reachcli import Graph, dominated_sums, dominators, reach_sums
from tests.graphs import digraphs, matrix_of, twin

KINDS = st.sampled_from(["small", "huge", "decimal", "float"])


def values_of(kind, n):
    rng = np.random.default_rng(n)
    return {
        "small": rng.integers(-1, 2, n),  # so that many sums are 0
        "huge": rng.integers(2**52, size=n),
        "decimal": rng.integers(-999, 999, n) / 100,
        "float": rng.random(n) * 10.0 ** rng.integers(-30, 30, n),
    }[kind].tolist()


def assert_totals(found, values, sets, kind):
    exact = [sum(Fraction(str(values[v])) for v in each) for each in sets]
    expected = [int(total) if kind == "huge" else float(total) for total in exact]
    assert found.tolist() == (pytest.approx(expected, 1e-14, 0) if kind == "float" else expected)


@given(digraphs(40), KINDS, st.booleans())
def test_sums_over_what_each_reaches(threads, graph, kind, reverse):
    values, other = values_of(kind, graph.n), twin(graph)
    found = reach_sums(graph, values, reverse=reverse, threads=threads)
    others = nx.ancestors if reverse else nx.descendants
    assert_totals(found, values, [others(other, v) for v in other], kind)


def test_sums_that_take_several_sweeps(threads):
    rng, n = np.random.default_rng(0), 4000
    graph = Graph.from_arrays(*np.sort(rng.integers(n, size=(2, 4 * n)), axis=0), n)
    values, matrix = np.array(values_of("small", n)), matrix_of(graph)
    expected = [values[breadth_first_order(matrix, v)[0][1:]].sum() for v in range(0, n, 10)]
    assert reach_sums(graph, values, threads=threads)[::10].tolist() == expected


@given(digraphs(25), KINDS)
def test_sums_over_what_goes_unreached(graph, kind):
    values, other, tree = values_of(kind, graph.n), twin(graph), dominators(graph, 0)
    reached = set(tree.ids.tolist())
    without = lambda v: nx.descendants(other.subgraph(reached - {v}), 0) | {0}  # noqa: E731
    lost = [reached - without(v) if v else reached for v in tree.ids.tolist()]
    assert_totals(dominated_sums(graph, tree, values), values, lost, kind)
