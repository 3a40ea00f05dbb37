import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csgraph

import reachcli
from reachcli import Graph
from tests.graphs import digraphs, extreme, graph_of, matrix_of


def check(graph, threads=1):
    matrix = matrix_of(graph)
    matched = csgraph.maximum_bipartite_matching(matrix)
    if (matched < 0).any():
        with pytest.raises(reachcli.SingularMatrixError) as caught:
            reachcli.block_triangular_form(graph, threads=threads)
        assert caught.value.rank == (matched >= 0).sum()
        return
    rows, columns, offsets = found = reachcli.block_triangular_form(graph, threads=threads)
    assert sorted(rows) == sorted(columns) == list(range(graph.n))
    permuted = matrix[rows][:, columns].tocoo()
    block = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
    assert permuted.diagonal().all()
    assert (block[permuted.row] <= block[permuted.col]).all()
    assert len(offsets) - 1 == csgraph.connected_components(matrix[matched], connection="strong")[0]
    reachcli.verify("btf", graph, found)


@given(digraphs(most=200))
def test_mostly_singular(threads, graph):
    check(graph, threads)


@given(digraphs(most=300) | digraphs(most=300, acyclic=True), st.integers(0, 99))
def test_a_hidden_diagonal(threads, graph, seed):
    ids, (tails, heads) = np.arange(graph.n), graph.arcs()
    shuffled = np.random.default_rng(seed).permutation(graph.n)
    check(Graph.from_arrays(np.r_[tails, ids], shuffled[np.r_[heads, ids]]), threads)


@pytest.mark.parametrize("degree", [3, 4, 6])
@pytest.mark.parametrize("regular", [False, True])
def test_random_matrices_that_the_greedy_start_cannot_finish(degree, regular):
    n, rng = 5000, np.random.default_rng(degree)
    columns = [rng.permutation(n) if regular else rng.integers(n, size=n) for _ in range(degree)]
    check(Graph.from_arrays(np.tile(np.arange(n), degree), np.concatenate(columns), n))


def test_a_full_diagonal_stays():
    full = graph_of(3, [(u, v) for u in range(3) for v in (2, 0, 1)])
    rows, columns, _ = reachcli.block_triangular_form(full)
    assert rows.tolist() == columns.tolist() == [0, 1, 2]


def test_the_empty_matrix():
    found = reachcli.block_triangular_form(graph_of(0, []))
    assert [part.tolist() for part in found] == [[], [], [0]]


@pytest.mark.large
def test_a_million_rows():
    assert len(reachcli.block_triangular_form(extreme("ring", 1_000_000))[2]) == 1_000_001
    with pytest.raises(reachcli.SingularMatrixError, match="rank is 1,"):
        reachcli.block_triangular_form(extreme("star", 1_000_000))
