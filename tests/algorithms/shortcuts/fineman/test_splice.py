import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reachcli import Stats, spanning_tree
from reachcli.algorithms.shortcuts.fineman import splice
from reachcli.core.run import Run
from tests.algorithms.shortcuts.fineman.plain import TINY, LoadedDice
from tests.graphs import digraphs, every_digraph, extreme, graph_of, pairs, twin


def checked_tree(run, graph, source, **options):
    arcs = pairs(*splice.tree_arcs(run, graph.forward, source, **options))
    digraph, seen = twin(graph), {source}
    for parent, child in arcs:
        assert parent in seen and child not in seen and digraph.has_edge(parent, child)
        seen.add(child)
    assert seen == nx.descendants(digraph, source) | {source}
    return arcs


@pytest.mark.parametrize("options", [{"growth": 0.2}, TINY | {"offset": 1}])
def test_a_path_back_through_the_pivot_repeats_no_vertex(threads, options):
    s, u, v, w = range(4)
    graph = graph_of(4, [(s, u), (u, v), (v, w), (w, v)])
    tree = checked_tree(Run(threads), graph, s, choices=LoadedDice(0, 4, first=w), **options)
    assert tree == [(s, u), (u, v), (v, w)]


def test_the_source_gets_no_parent(threads):
    s, w = range(2)
    graph = graph_of(2, [(s, w), (w, s)])
    assert checked_tree(Run(threads), graph, s, choices=LoadedDice(0, 2, first=w), **TINY) == [
        (s, w)
    ]


@pytest.mark.large
def test_every_digraph_of_up_to_four_vertices():
    for seed, graph in enumerate(every_digraph(4)):
        checked_tree(Run(1, seed), graph, 0, **TINY | {"levels": 2, "growth": 1})


@settings(max_examples=20)
@given(digraphs(40), st.integers(0, 99), st.integers(1, 3), st.integers(1, 2), st.integers(2, 64))
def test_random_graphs(threads, graph, seed, passes, runs, max_tags):
    options = TINY | {
        "passes": passes,
        "runs": runs,
        "growth": 1,
        "max_tags": max_tags,
        "levels": 4,
    }
    tree = checked_tree(Run(threads, seed), graph, seed % graph.n, **options)
    assert tree == checked_tree(Run(1, seed), graph, seed % graph.n, **options)


@pytest.mark.parametrize("shape", ["path", "ring"])
def test_splices_nest(threads, shape, monkeypatch):
    """Each pass finds shortcuts of its own in the tree, pasted in by the passes after it."""
    replaced, real = [], splice.splice

    def counting(run, forest, source, *tree):
        result = real(run, forest, source, *tree)
        replaced.append(len(set(pairs(*tree)) - set(pairs(*result))))
        return result

    monkeypatch.setattr(splice, "splice", counting)
    checked_tree(Run(threads), extreme(shape, 300), 0, **TINY | {"passes": 4, "growth": 1})
    assert len(replaced) >= 4 and min(replaced) > 0


def test_a_tree_even_if_every_run_aborts():
    run = Run()
    checked_tree(run, extreme("ring", 500), 0, max_work=0)
    assert run.aborts > 2


@pytest.mark.parametrize("shape", ["path", "ring"])
def test_few_rounds(shape):
    n, stats = 40_000, Stats()
    parents = spanning_tree(extreme(shape, n), 0, method="shortcut", stats=stats)
    assert np.count_nonzero(parents >= 0) == n - 1
    assert stats.rounds < n / 10
