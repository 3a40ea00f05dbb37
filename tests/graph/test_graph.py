import networkx as nx
import numpy as np
import pytest
from scipy.sparse import bsr_array, coo_array, coo_matrix, csr_array, dia_array

from reachcli import ArgumentError, Graph, reachable
from tests.graphs import pairs


def labelled_arcs(graph):
    tails, heads = graph.arcs()
    return sorted(pairs(graph.labels[tails], graph.labels[heads]))


def test_later_writes_to_the_arrays_do_not_reach_the_graph():
    tails, heads = np.array([[0, 1], [1, 2]], np.int32)
    graph = Graph.from_arrays(tails, heads)
    heads[:] = graph.arcs()[1][:] = 99
    assert labelled_arcs(graph) == [(0, 1), (1, 2)]


def test_stored_zeros_are_arcs_unless_dropped():
    matrix = coo_array(([0.0, 2.0], ([0, 2], [1, 0])), shape=(4, 4)).tocsr()
    assert labelled_arcs(Graph.from_scipy(matrix)) == [(0, 1), (2, 0)]
    assert labelled_arcs(Graph.from_scipy(matrix, drop_zeros=True)) == [(2, 0)]
    assert Graph.from_scipy(matrix).n == 4


@pytest.mark.parametrize("kind", [coo_array, coo_matrix])
@pytest.mark.parametrize("format", ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"])
def test_every_sparse_format_gives_the_entries_of_its_matrix(kind, format):
    rows, columns, values = np.random.default_rng(1).integers(0, 6, (3, 30))
    matrix = kind((values % 2 * 2 - 1, (rows, columns)), shape=(6, 6))
    wanted = pairs(*np.nonzero(matrix.toarray()))
    assert len(wanted) < len(set(pairs(rows, columns)))  # some entries cancel
    given = matrix.asformat(format)
    stored = given.nnz
    assert labelled_arcs(Graph.from_scipy(given, drop_zeros=True)) == wanted
    assert given.nnz == stored
    assert labelled_arcs(Graph.from_scipy(kind(matrix.toarray()).asformat(format))) == wanted


def test_repeated_entries_are_repeated_arcs_unless_they_are_summed():
    matrix = csr_array(([1, -1, 1, 1], [1, 1, 0, 0], [0, 2, 4]))
    assert labelled_arcs(Graph.from_scipy(matrix)) == [(0, 1), (0, 1), (1, 0), (1, 0)]
    assert labelled_arcs(Graph.from_scipy(matrix, drop_zeros=True)) == [(1, 0)]


def test_padding_is_no_arc():
    dense = np.diag([1, 0, 1], k=1)
    for matrix in bsr_array(dense, blocksize=(2, 2)), dia_array(([[9, 1, 0, 1]], [1]), (4, 4)):
        assert labelled_arcs(Graph.from_scipy(matrix)) == [(0, 1), (2, 3)]


@pytest.mark.parametrize("hidden", [1, -5, 10**9])
def test_masked_ids_are_refused(hidden):
    ids = np.ma.array([0, hidden], mask=[False, True])
    graph = Graph.from_arrays(ids[:1], [1])
    assert labelled_arcs(graph) == [(0, 1)]
    for call in graph.subgraph, lambda x: reachable(graph, x), lambda x: Graph.from_arrays(x, x):
        with pytest.raises(ArgumentError, match="masked"):
            call(ids)


def test_the_constructor_names_the_ways_to_make_a_graph():
    with pytest.raises(ArgumentError, match="from_arrays"):
        Graph([(0, 1)])


def test_multigraphs_keep_their_repeats():
    edges = [(0, 1), (0, 1), (1, 1), (1, 1), (2, 0)]
    assert labelled_arcs(Graph.from_networkx(nx.MultiDiGraph(edges))) == edges
    both_ways = sorted([*edges, (1, 0), (1, 0), (0, 2)])
    assert labelled_arcs(Graph.from_networkx(nx.MultiGraph(edges))) == both_ways


def test_a_surrogate_is_a_byte_or_else_refused():
    graph = Graph.from_networkx(nx.DiGraph([("caf\udce9", "b")]))
    assert graph.vertex(b"caf\xe9") == 0
    for call in graph.vertex, lambda label: Graph.from_networkx(nx.DiGraph([(label, "b")])):
        with pytest.raises(ArgumentError, match="surrogate"):
            call("\ud83d")


def test_networkx_nodes_follow_vertex_order():
    assert list(Graph.from_networkx(nx.DiGraph([(9, -2), (5, 9)])).labels) == [-2, 5, 9]
    assert list(Graph.from_networkx(nx.DiGraph([("z", 1), (1, "é")])).labels) == ["z", "1", "é"]
    assert labelled_arcs(Graph.from_networkx(nx.Graph([(3, 7)]))) == [(3, 7), (7, 3)]
    assert Graph.from_networkx(nx.DiGraph()).n == 0


def test_nodes_that_print_alike_are_not_merged():
    with pytest.raises(ArgumentError, match="print alike"):
        Graph.from_networkx(nx.DiGraph([(1, "1")]))


def test_subgraph_keeps_labels():
    graph = Graph.from_networkx(nx.DiGraph([("a", "bb"), ("bb", "c"), ("c", "a")]))
    assert labelled_arcs(graph.subgraph([2, 1, 2])) == [("bb", "c")]
