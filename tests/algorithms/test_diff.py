import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench.families import lattice
from reachcli import Graph, Stats, UnknownVertexError, diff, transitive_reduction
from reachcli.algorithms import diff as module
from tests.graphs import digraphs, pairs, twin
from tests.reachability import random_dag, reach_matrix


@st.composite
def versions(draw):
    """Two NetworkX graphs that mostly agree. In either, a label may be text, which reorders all."""
    old = twin(draw(digraphs(most=30, least=0)))
    new, ends = old.copy(), st.integers(0, len(old) + 2)
    arcs = list(old.edges)
    new.remove_edges_from(draw(st.lists(st.sampled_from(arcs), max_size=5)) if arcs else [])
    new.remove_nodes_from(draw(st.lists(ends, max_size=2)))
    new.add_edges_from(draw(st.lists(st.tuples(ends, ends), max_size=5)))
    for k, graph in enumerate(both := [old, new]):
        if draw(st.booleans()):
            both[k] = nx.DiGraph([("text", draw(ends)), *list(graph.edges)[::-1]])
    return both


def paths(graph):
    return {(u, v) for u in graph for v in nx.descendants(graph, u)}


def named(graph, *columns):
    """The rows by label. Their ids must ascend."""
    rows = list(zip(*(ids.tolist() for ids in columns), strict=True))
    assert rows == sorted(set(rows))
    return {tuple(str(graph.labels[v]) for v in row) for row in rows}


def check(both, found, of):
    old, new = ({tuple(map(str, row)) for row in of(graph)} for graph in both)
    assert [named(*side) for side in found] == [old - new, new - old]


@pytest.mark.parametrize("most_sweeps", [0, 8])
@given(versions(), st.booleans())
def test_arcs_and_pairs(threads, monkeypatch, most_sweeps, both, reverse):
    monkeypatch.setattr(module, "MOST_SWEEPS", most_sweeps)
    graphs = [Graph.from_networkx(graph) for graph in both]
    turned = [graph.reverse() if reverse else graph for graph in both]
    for closure, of in (False, lambda graph: graph.edges), (True, paths):
        found = diff(*graphs, closure=closure, reverse=reverse, threads=threads)
        check(turned, [(g, *side) for g, side in zip(graphs, found, strict=True)], of)


@given(versions(), st.booleans(), st.data())
def test_from_sources_that_one_graph_may_lack(both, reverse, data):
    labels = list(dict.fromkeys([*both[0], *both[1]]))
    sources = data.draw(st.lists(st.sampled_from(labels), max_size=3)) if labels else []
    graphs = [Graph.from_networkx(graph) for graph in both]
    turned = [graph.reverse() if reverse else graph for graph in both]

    def from_sources(graph):
        return {pair for pair in paths(graph) if pair[0] in sources}

    def reached(graph):
        return {(v,) for _, v in from_sources(graph)} | {(v,) for v in sources if v in graph}

    found = diff(*graphs, sources=sources, reverse=reverse)
    check(turned, zip(graphs, found, strict=True), reached)
    found = diff(*graphs, sources=sources, reverse=reverse, closure=True)
    check(turned, [(g, *side) for g, side in zip(graphs, found, strict=True)], from_sources)


def test_many_sweeps():
    old = random_dag(2500, 1.6, 100, back_arcs=50)
    tails, heads = old.arcs()
    new = Graph.from_arrays(tails[tails % 3 > 0], heads[tails % 3 > 0], old.n)
    lost, gained = diff(old, new, closure=True)
    assert np.array_equal(lost, np.nonzero(reach_matrix(old) & ~reach_matrix(new)))
    assert len(gained[0]) == 0


def test_a_small_change_to_a_large_closure_takes_linear_work(all_work):
    side, stats = 200, Stats()
    tails, heads = lattice(side, side)
    middle = side * side // 2 + side // 2
    kept = (tails != middle) | (heads != middle + 1)
    old, new = Graph.from_arrays(tails, heads), Graph.from_arrays(tails[kept], heads[kept])
    lost, _ = diff(old, new, closure=True, stats=stats)
    row = range(middle - side // 2, middle + side // 2)
    assert pairs(*lost) == [(u, v) for u in row for v in row if u <= middle < v]
    assert stats.work < 20 * old.m


def test_a_reduction_loses_no_path():
    old = random_dag(5000, 4, 20)
    new = Graph.from_arrays(*transitive_reduction(old), old.n)
    assert len(diff(old, new)[0][0]) > 4096
    assert np.size(diff(old, new, closure=True)) == 0


def test_a_source_must_be_in_one_of_the_graphs():
    graph = Graph.from_arrays([0], [1])
    with pytest.raises(UnknownVertexError, match="neither"):
        diff(graph, graph, sources=[0, "zlib"])
