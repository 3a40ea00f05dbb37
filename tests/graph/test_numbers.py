"""`to_arrow` prints ids as labels, and never a number."""

import pickle

import numpy as np
import pytest

import reachcli

GRAPH = reachcli.Graph.from_arrays(["a", "b", "c"], ["b", "c", "d"])


@pytest.mark.parametrize(
    ("numbers", "expected"),
    [
        (lambda: reachcli.distances(GRAPH, 0).hops, [0, 1, 2, 3]),
        (lambda: reachcli.levels(GRAPH), [0, 1, 2, 3]),
        (lambda: reachcli.levels(GRAPH, weights=[0.5] * 3), [0, 0.5, 1, 1.5]),
        (lambda: reachcli.reach_counts(GRAPH)[::-1] + 1, [1, 2, 3, 4]),
        (lambda: reachcli.scc(GRAPH)[[3, 2, 1, 0]], [3, 2, 1, 0]),
        (lambda: reachcli.weak_components(GRAPH), [0, 0, 0, 0]),
        (lambda: reachcli.dominators(GRAPH, 0, sizes=True).sizes > 99, [False] * 4),
    ],
)
def test_numbers_stay_numbers(numbers, expected):
    table = GRAPH.to_arrow(vertex=range(4), value=pickle.loads(pickle.dumps(numbers())))
    assert table.to_pydict() == {"vertex": list("abcd"), "value": expected}


def test_indices_of_numbers_are_ids():
    counts = reachcli.reach_counts(GRAPH)
    for ids in np.argsort(counts), (counts + 1).argpartition(range(4)), np.lexsort([counts]):
        assert GRAPH.to_arrow(vertex=ids).to_pydict() == {"vertex": list("dcba")}
    for ids in np.flatnonzero(counts == 3), counts.argmax(), np.zeros_like(counts)[:1]:
        assert GRAPH.to_arrow(vertex=ids).to_pydict() == {"vertex": ["a"]}
    assert isinstance(counts.max(), np.integer) and repr(counts).startswith("array([3, 2")
    assert pickle.loads(pickle.dumps(reachcli.scc)) is reachcli.scc
