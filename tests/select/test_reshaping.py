"""Groups, bridges and attributes."""

import io
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reachcli
from reachcli import ArgumentError, Graph, InputError
from tests.graphs import digraphs, pairs, twin


def named_arcs(graph):
    return pairs(*(graph.labels[ids].astype(str) for ids in graph.arcs()))


@given(digraphs(40), st.integers(0, 2**32), st.booleans())
def test_groups_agree_with_networkx(threads, graph, seed, by_pattern):
    rng = np.random.default_rng(seed)
    kinds, sizes = rng.choice(["", "x", "y", "z"], graph.n), rng.integers(9, size=graph.n)
    graph = graph.with_attributes({"id": range(graph.n), "kind": kinds.tolist(), "size": sizes})
    if by_pattern:  # 12 joins the vertex 1, and 31 stays
        kinds = [str(v)[0] if 10 <= v < 30 else "" for v in range(graph.n)]
    way = {"pattern": r"^([12])\d"} if by_pattern else {"by": "kind"}
    merged = graph.group(**way, summed="size", unknown="skip", threads=threads)

    name = {v: str(kinds[v] or v) for v in range(graph.n)}
    expected = nx.relabel_nodes(nx.MultiDiGraph(pairs(*graph.arcs())), name)
    counts = Counter((u, v) for u, v in expected.edges() if u != v or u not in kinds)
    assert dict(zip(named_arcs(merged), merged.column("count"), strict=True)) == counts
    assert merged.m == len(counts)
    order = list(dict.fromkeys(name.values()))
    order = sorted(order, key=int) if all(map(str.isdigit, order)) else order
    assert list(map(str, merged.labels)) == order
    members = [[v for v in name if name[v] == each] for each in order]
    assert merged.attribute("members").tolist() == [len(each) for each in members]
    assert merged.attribute("size").tolist() == [sizes[each].sum() for each in members]


def test_a_group_keeps_what_its_members_agree_on():
    table = {
        "id": ["a.1", "a.2", "b.1", "b.2"],
        "team": ["x", "x", "x", "y"],
        "v": [1, 1.0, 2, None],
    }
    graph = Graph.from_arrays(["a.1"], ["b.1"]).with_attributes(table)
    assert dict(graph.group("^.").to_networkx().nodes(data=True)) == {
        "a": {"team": "x", "v": 1, "members": 2},
        "b": {"members": 2},
    }
    assert list(graph.group(by="v").labels) == ["1", "2", "b.2"]


def test_a_vertex_without_a_value_stays_apart_from_the_group_of_its_name():
    graph = Graph.from_arrays(["web"], ["nginx"]).with_attributes({"id": ["nginx"], "in": ["web"]})
    assert named_arcs(graph.group(by="in")) == [("web", "web (in)")]


@given(digraphs(), st.integers(0, 2**32), st.sampled_from([0.1, 0.3, 0.8]))
def test_bridges_are_the_paths_through_hidden_vertices(threads, graph, seed, share):
    keeps = np.random.default_rng(seed).random(graph.n) < share
    graph, other = graph.with_attributes({"id": range(graph.n), "keep": keeps}), twin(graph)
    hidden = other.edge_subgraph((u, v) for u, v in other.edges if not keeps[u]).copy()
    hidden.add_nodes_from(other)
    direct = [(u, v) for u, v in pairs(*graph.arcs()) if keeps[u] and keeps[v]]
    new = {
        (u, v) for u, h in other.edges if keeps[u] for v in nx.descendants(hidden, h) if keeps[v]
    }
    part = graph.within("[keep=true]", bridge=True, threads=threads)
    found = pairs(*(part.labels[ids] for ids in part.arcs()))
    assert sorted(found) == sorted([*direct, *(new - set(direct))])


def test_a_hidden_vertex_with_many_heads_is_searched():
    leaves = [f"leaf{i}" for i in range(600)]  # more than one sweep takes
    graph = Graph.from_arrays(["a", "h1", *["h2"] * 600, "b"], ["h1", "h2", *leaves, "h2"])
    assert named_arcs(graph.within("not h?", bridge=True)) == [(u, v) for u in "ab" for v in leaves]


def test_new_labels_become_vertices_in_vertex_order():
    graph = reachcli.read(io.BytesIO(b"from,to,km\n9,1,5\n1,4,6\n"), keep="km")
    graph = graph.with_attributes({"id": [9], "a": ["x"]})
    graph = graph.with_attributes(io.BytesIO(b"id;b\n2;7\n4;8\n"))
    other = graph.to_networkx()
    assert list(other.nodes(data=True)) == [(1, {}), (2, {"b": 7}), (4, {"b": 8}), (9, {"a": "x"})]
    assert list(other.edges(data=True)) == [(1, 4, {"km": 6}), (9, 1, {"km": 5})]
    assert graph.to_scipy("km").toarray()[[0, 3], [2, 0]].tolist() == [6, 5]
    assert named_arcs(graph.where("km>5")) == [("1", "4")]


def test_two_rows_for_a_vertex_must_agree():
    graph = Graph.from_arrays(["a"], ["b"])
    assert graph.with_attributes({"id": ["a", "a"], "x": [1, 1]}).attribute("x").tolist() == [1, 0]
    with pytest.raises(InputError, match="'a' has two rows, in which x is '1' and '2'"):
        graph.with_attributes({"id": ["a", "a"], "x": [1, 2]})
    with pytest.raises(ArgumentError, match="the x of 'a' is 'big'"):
        graph.with_attributes({"id": ["a"], "x": ["big"]}).attribute("x")


def test_a_stored_graph_has_its_attributes_and_index(tmp_path):
    graph = Graph.from_arrays(["a", "b", "a"], ["b", "c", "c"])
    graph = graph.with_attributes({"id": ["c"], "size": [3]})
    reduced = graph.replace_arcs(reachcli.transitive_reduction(graph))
    reachcli.write(reduced, tmp_path / "g.reach", index=True)
    stored = reachcli.read(tmp_path / "g.reach")
    assert stored.stored and stored.m == 2 and stored.select("[size=3]").tolist() == [2]
    assert stored.vertices(["c", "x", "a"], unknown="skip").tolist() == [2, 0]
    with pytest.raises(ArgumentError, match="only a"):
        reachcli.write(graph, tmp_path / "g.csv", index=True)
