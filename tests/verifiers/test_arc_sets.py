from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import Graph, LimitError
from reachcli.verifiers import arc_sets, verify
from tests.graphs import digraphs, graph_of, twin
from tests.verifiers.oracle import accepts, chance, closure, columns, fault, variants

# The complete digraph on 0 1 2, two arcs from it to 3, then 3 to 4, and a chord.
TRIANGLE = [(0, 1), (1, 0), (1, 2), (2, 1), (0, 2), (2, 0)]
GRAPH = graph_of(5, [*TRIANGLE, (1, 3), (2, 3), (3, 4), (0, 4), (4, 4)])
ANY_GRAPH = st.one_of(digraphs(20), digraphs(200, least=100, acyclic=True))


@given(ANY_GRAPH, st.booleans())
def test_shortcuts_pass_just_when_they_are_new_distinct_and_implied(graph, merged):
    rng, vertex, _ = chance(graph)
    digraph = twin(graph)
    allowed = closure(digraph) - set(digraph.edges)
    kept = set(digraph.edges) if merged else set()
    some = [arc for arc in sorted(allowed) if rng.random() < 0.3] + sorted(kept)
    for rows in variants(some, lambda: (vertex(), vertex()), rng):
        right = len(set(rows)) == len(rows) and kept <= set(rows) <= allowed | kept
        assert accepts("shortcut", graph, columns(rows), merged=merged) == right


def test_a_sampled_check_says_so_and_an_exact_one_finds_the_last_fault(monkeypatch):
    monkeypatch.setattr(arc_sets, "SHORTCUT_WORK", 1000)
    ids = np.arange(5000)
    graph = Graph.from_arrays(ids[:-2], ids[2:])  # the even ids and the odd ones: two paths
    with pytest.raises(LimitError, match="exact=True"):
        verify("shortcut", graph, (ids[:-4], ids[4:]))
    assert 0 < verify("shortcut", graph, (ids[:-4], ids[4:]), exact=False)["unchecked"] < 4996
    assert accepts("shortcut", graph, (ids[:-4], ids[4:]), exact=True)
    for tail, head in (10, 11), (11, 10):
        result = np.append(ids[:-4], tail), np.append(ids[4:], head)
        expected = 4996, f"{tail} -> {head} has no path behind it"
        assert fault("shortcut", graph, result, exact=True) == expected


def some_reduction(digraph):
    dag = nx.condensation(digraph)
    of = dag.graph["mapping"]
    between = {(of[u], of[v]): (u, v) for u, v in digraph.edges}
    arcs = {between[arc] for arc in nx.transitive_reduction(dag).edges}
    for component in dag:
        part = digraph.subgraph(dag.nodes[component]["members"])
        arcs.update(nx.bfs_edges(part, min(part)))
        arcs.update(arc[::-1] for arc in nx.bfs_edges(part, min(part), reverse=True))
    return sorted(arcs)


@given(ANY_GRAPH)
def test_a_reduction_passes_just_when_it_is_one(graph):
    rng, _, arc = chance(graph)
    digraph = twin(graph)
    of = nx.condensation(digraph).graph["mapping"]
    reduction, sizes, reach = some_reduction(digraph), Counter(of.values()), closure(digraph)
    for rows in variants(reduction, arc, rng, count=6):
        inner = Counter(of[u] for u, v in rows if of[u] == of[v])
        right = (
            len(set(rows)) == len(rows)
            and all(u != v and digraph.has_edge(u, v) for u, v in rows)
            and all(count <= 2 * (sizes[c] - 1) for c, count in inner.items())
            and len(rows) - inner.total() == sum(of[u] != of[v] for u, v in reduction)
            and closure(nx.DiGraph(rows)) == reach
        )
        assert accepts("reduce", graph, columns(rows)) == right


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        ([(0, 3), (3, 0), (1, 1)], {}, (1, "3 -> 0 has no path behind it")),
        ([(0, 3), (1, 1), (3, 0)], {}, (1, "1 -> 1 is a loop")),
        ([(0, 3), (0, 3)], {}, (1, "0 -> 3 is repeated")),
        ([(0, 4)], {}, (0, "0 -> 4 is an input arc")),
        ([(0, 3), (1, 4)], {"budget": 1}, (1, "1 -> 4 is past the budget of 1")),
        ([(0, 3)], {"merged": True}, (None, "the arc 0 -> 1 is missing")),
    ],
)
def test_faults_of_shortcuts(rows, options, expected):
    assert fault("shortcut", GRAPH, columns(rows), **options) == expected


@pytest.mark.parametrize(
    ("inner", "outer", "expected"),
    [
        (4, [(1, 3), (3, 4), (0, 4)], (6, "0 -> 4 is implied by other arcs")),
        (4, [(1, 3), (2, 3), (3, 4)], (5, "2 -> 3 is implied by other arcs")),
        (4, [(0, 3), (3, 4)], (4, "0 -> 3 is not an input arc")),
        (4, [(1, 3), (3, 4), (4, 4)], (6, "4 -> 4 is a loop")),
        (4, [(1, 3)], (None, "3 no longer reaches 4")),
        (3, [(1, 3), (3, 4)], (None, "2 and 0 are no longer strongly connected")),
        (5, [(1, 3), (3, 4)], (4, "0 -> 2 is past the 4 arcs that its component may keep")),
    ],
)
def test_faults_of_a_reduction(inner, outer, expected):
    assert fault("reduce", GRAPH, columns(TRIANGLE[:inner] + outer)) == expected
