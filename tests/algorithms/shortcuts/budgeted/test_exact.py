"""The exact check and its repairs, against SciPy's distances."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reachcli import shortcuts
from reachcli.algorithms.shortcuts.budgeted import exact
from reachcli.algorithms.shortcuts.budgeted.dag import Dag, concatenated
from reachcli.core.run import Run
from tests.algorithms.shortcuts.budgeted.deep import (
    assert_valid,
    deep_graph,
    deep_graphs,
    diameter,
    distances,
    merged,
)


@settings(max_examples=12)
@given(deep_graphs(most=150), st.integers(4, 40), st.sampled_from([0, 1]))
def test_just_the_far_vertices_are_found_and_repaired(threads, graph, hops, side):
    some, dag = shortcuts(graph, budget=9), Dag(Run(threads), graph.forward, 2)
    apart = distances(merged(graph, some))
    wanted = np.flatnonzero((np.isfinite(apart) & (apart > hops)).any(axis=side))
    searches = exact.Searches(dag, some, hops, side)
    far = exact.Far(searches, searches.too_far(graph.n, 10**12))
    assert sorted(far.vertices) == wanted.tolist()
    both = concatenated([some, far.repairs(10**9, 10**12)])
    assert_valid(graph, both)
    assert diameter(merged(graph, both)) <= hops


def test_a_check_that_takes_too_long_says_so():
    graph = deep_graph("path", 2000)
    dag, found = Dag(Run(1), graph.forward, 2), shortcuts(graph, max_hops=8)
    with pytest.raises(exact.TooMuchWorkError):
        exact.far_vertices(dag, found, 8, 0, 1000)
    assert not len(exact.far_vertices(dag, found, 8, 0, 10**9).vertices)
