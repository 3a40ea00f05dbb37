import io
import re
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import Graph, ReachError, check
from tests.graphs import digraphs, graph_of, split, twin


def paths_of(graph, rule, baseline=(), **options):
    text = "".join("\t".join(map(str, ["r", *path])) + "\n" for path in baseline)
    broken = check(graph, [{"name": "r", **rule}], baseline=io.BytesIO(text.encode()), **options)
    return split(*broken[0][1:]) if broken else []


def shortest_ways(other, start, ends, avoided):
    """For each arc out of `start`, the arcs of a shortest way on to the ends."""
    part = other.subgraph(set(other) - (avoided - ends)).reverse()
    hops = nx.multi_source_dijkstra_path_length(part, ends)
    return {(u, v): hops[v] + 1 for u, v in other.edges if u in start and v in hops}


@given(
    digraphs(30, least=6), st.integers(0, 2**32), st.sampled_from(["from", "layers", "independent"])
)
def test_forbidden_paths_agree_with_networkx(threads, graph, seed, kind):
    rng, other = np.random.default_rng(seed), twin(graph)
    sets = [set(part.tolist()) for part in np.array_split(rng.permutation(graph.n), 5)[:3]]
    ignored = [arc for arc in other.edges if rng.random() < 0.1]
    other.remove_edges_from(ignored)
    if kind != "from":
        rule, avoided = {kind: [sorted(each) for each in sets]}, set().union(*sets)
        goals = [(sets[1], sets[0]), (sets[2], sets[0] | sets[1])]
        goals = goals if kind == "layers" else [(each, avoided - each) for each in sets]
    else:
        rule, avoided, goals = (
            {"from": sorted(sets[1]), "to": sorted(sets[0])},
            sets[1],
            [sets[1::-1]],
        )
    rule["ignore"] = ignored
    paths = paths_of(graph, rule, threads=threads)

    assert bool(paths) == any(
        nx.descendants(other, v) & ends for start, ends in goals for v in start
    )
    expected = {k: v for goal in goals for k, v in shortest_ways(other, *goal, avoided).items()}
    assert sorted((tuple(path[:2]), len(path) - 1) for path in paths) == sorted(expected.items())
    for path in paths:
        assert nx.is_path(other, path) and not avoided & set(path[1:-1])
        assert any(path[0] in start and path[-1] in ends for start, ends in goals)
    assert paths_of(graph, rule, paths[::2]) == paths[1::2]


@given(digraphs(40, least=2), st.booleans())
def test_each_component_gets_a_shortest_cycle(threads, graph, loops):
    other = twin(graph)
    if not loops:  # nor cycles of two arcs, so that the search has more to do
        other.remove_edges_from([(u, v) for u, v in other.edges if u >= v and other.has_edge(v, u)])
    graph, rule = graph_of(graph.n, other.edges), {"acyclic": "not 0"}
    other.remove_node(0)
    cycles = paths_of(graph, rule, threads=threads)
    tangles = [other.subgraph(c) for c in sorted(nx.strongly_connected_components(other), key=min)]
    for cycle, part in zip(cycles, [part for part in tangles if part.edges], strict=True):
        assert cycle[0] == cycle[-1] and all(part.has_edge(*arc) for arc in pairwise(cycle))
        assert len(cycle) - 2 == min(nx.shortest_path_length(part, v, u) for u, v in part.edges)
    assert paths_of(graph, rule, cycles[::2]) == cycles[1::2]


def test_a_baseline_excuses_a_component_only_while_its_cycle_is_whole():
    graph, rule = graph_of(4, [(0, 1), (1, 2), (2, 0), (2, 1)]), {"acyclic": "all()"}
    assert paths_of(graph, rule, [[0, 1, 2, 0]]) == []
    assert paths_of(graph, rule, [[0, 1, 0], [0, 9, 0], [0, 1]]) == [[1, 2, 1]]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("", "it is empty"),
        ("[rule]\nname = 'r'", "[[rule]]"),
        ("[[rule]\n", "line 1"),
        ("[[rule]]\nfrom = 'a'\nto = 'b'", "rule 1: it needs a name"),
        ("{}form = 'a'", "no key 'form'"),
        ("{}from = 'a'", "one kind"),
        ("{}layers = ['a']", "two sets or more"),
        ("{}layers = ['a', '*']", "'a' is in '*' and in an earlier set"),
        ("{}acyclic = true", "is no set"),
        ("{}acyclic = 'a and'", "rule 'r': at character 6"),
        ("{}acyclic = 'bb'", "did you mean 'b'"),
        ("{}acyclic = 'a and b'", "checks nothing"),
        ("{}from = '*'\nto = 'b'", "cannot be broken"),
        ("{}acyclic = '*'\nignore = ['a', 'b']", "list of pairs"),
        ("{}acyclic = '*'\nignore = [['b', 'a']]", "no arc leads from 'b' to 'a'"),
        ("{0}acyclic = '*'\n{0}acyclic = '*'", "an earlier rule has this name"),
    ],
)
def test_a_rule_that_cannot_work_is_an_error(text, fault):
    rules = io.BytesIO(text.format("[[rule]]\nname = 'r'\n").encode())
    with pytest.raises(ReachError, match=re.escape(fault)):
        check(Graph.from_arrays(["a"], ["b"]), rules)
