import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import Graph, WrongResultError, component_members, levels, verify
from tests.graphs import digraphs


@given(digraphs(), st.booleans(), st.sampled_from(["", "weights", "durations"]), st.data())
def test_the_right_levels_pass_and_any_other_fails(graph, reverse, given, data):
    rng, size = np.random.default_rng(0), graph.m if given == "weights" else graph.n
    options = {"reverse": reverse} | ({given: rng.integers(-2, 30, size) / 10} if given else {})
    right = levels(graph, **options)
    values, ranks = np.unique(right, return_inverse=True)
    vertices, offsets = component_members(ranks)
    verify("levels", graph, right, **options)
    verify("levels", graph, (vertices, right[vertices]), **options)
    verify("levels", graph, (vertices, offsets), groups=True, **options)
    verify("levels", graph, len(values), count=True, **options)

    wrong, vertex = right.copy(), data.draw(st.integers(0, graph.n - 1))
    wrong[vertex] += data.draw(st.sampled_from([-1, 1])) * (1e-4 if given else 1)
    with pytest.raises(WrongResultError, match=f"row {vertex}: {vertex} has level"):
        verify("levels", graph, wrong, **options)
    with pytest.raises(WrongResultError, match="count"):
        verify("levels", graph, len(values) + 1, count=True, **options)


@pytest.mark.parametrize(
    ("result", "groups", "fault"),
    [
        (([0, 1, 3, 2], [0, 0, 2, 1]), False, "row 3: 2 has level 1, which cannot follow 2"),
        (([1, 0, 2, 3], [0, 0, 1, 2]), False, "row 1: 0 belongs before 1"),
        (([0, 1, 2], [0, 0, 1]), False, "3 is missing"),
        (([0, 0, 1, 2, 3], [0, 0, 0, 1, 2]), False, "row 1: 0 is repeated"),
        (([0, 1, 2, 3], [0, 2, 4]), True, "row 1: 3 has level 2, not 1"),
        (([0, 1, 2, 3], [0, 1, 2, 3, 4]), True, "row 1: 1 has level 0, which cannot follow 0"),
    ],
)
def test_each_kind_of_fault_is_named(result, groups, fault):
    with pytest.raises(WrongResultError, match=fault):
        verify("levels", Graph.from_arrays([0, 1, 2], [2, 2, 3]), result, groups=groups)


def test_a_small_step_counts_beside_a_large_one():
    path, weights = Graph.from_arrays([0, 1], [1, 2]), [1700000000.5, 0.1]
    verify("levels", path, 3, count=True, weights=weights)
    with pytest.raises(WrongResultError, match="count is 3"):
        verify("levels", path, 2, count=True, weights=weights)
    with pytest.raises(WrongResultError, match="2 has level"):
        verify("levels", path, [0, 1700000000.5, 1700000000.7], weights=weights)
    verify("levels", path, 3, count=True, weights=[1e12 / 3, 1 / 3])
