"""Few rounds, small tasks and right answers on graphs of known shapes, on the stand-in cluster."""

import numpy as np
import pytest

from bench.families import make
from reachcli import Graph
from reachcli.algorithms.hops import sampled_hops
from reachcli.core import csr
from reachcli.core.run import Run
from reachcli.spark.algorithms import results
from reachcli.spark.partition import skeleton
from reachcli.spark.runtime import steps
from reachcli.spark.runtime.layout import Layout
from tests.graphs import pairs
from tests.spark.oracle import check_components, check_tree
from tests.spark.standin import columns_of, distributed

PIECES = 8


def shaped(family, n):
    if family != "hub":
        n, tails, heads = make(family, n)
        return Graph.from_arrays(tails, heads, n)
    chain = np.arange(n - 1)  # and every vertex has an arc to the last
    return Graph.from_arrays(np.r_[chain, chain], np.r_[chain + 1, np.full(n - 1, n - 1)])


def assert_small(graph, most_rounds):
    assert graph.cluster.rounds <= most_rounds
    assert graph.cluster.task_arcs <= 3 * graph.m / PIECES
    assert graph.cluster.driver_rows <= 2 * graph.layout.n / PIECES


@pytest.mark.parametrize("family", ["path", "rings", "streets", "grid", "rmat", "hub"])
def test_trees_and_components(family):
    graph = shaped(family, 1000 if family == "rmat" else 5000)
    cut = distributed(graph, [0], pieces=PIECES, blocks=PIECES)
    check_tree(graph, 0, pairs(*columns_of(results.tree(cut, False))))
    assert_small(cut, 60)
    cut = distributed(graph, pieces=PIECES, blocks=PIECES)
    check_components(graph, pairs(*columns_of(results.components(cut, 0))))
    assert_small(cut, 120)


@pytest.mark.parametrize("family", ["path", "rings"])
def test_hops_do_not_grow_with_the_pieces(family):
    graph = shaped(family, 20000)
    added = columns_of(results.shortcuts(distributed(graph, pieces=24), "1n"))
    shallow = csr.with_arcs(Run(), graph.forward, *(ends.astype(np.int32) for ends in added))
    assert sampled_hops(Run(), shallow, quick=True) <= 60


def test_a_skeleton_of_a_skeleton(monkeypatch):
    sizes, real = [], skeleton.patience

    def noting(layout, arcs, skeleton, deep):
        sizes.append((skeleton or arcs).rows / layout.capacity)
        return real(layout, arcs, skeleton, deep)

    monkeypatch.setattr("reachcli.spark.algorithms.search.patience", noting)
    monkeypatch.setattr("reachcli.spark.algorithms.components.patience", noting)
    graph = shaped("rings", 1000)
    check_tree(
        graph, 0, pairs(*columns_of(results.tree(distributed(graph, [0], piece_size=24), False)))
    )
    assert len(sizes) > 1 and sizes[0] > 1
    sizes.clear()
    check_components(
        graph, pairs(*columns_of(results.components(distributed(graph, piece_size=24), 0)))
    )
    assert len(sizes) > 1 and sizes[0] > 1


def test_long_tables_and_wide_names(monkeypatch):
    """As on a graph with more than 2^31 vertices, whose tables take several messages each."""
    monkeypatch.setattr(steps, "MESSAGE_BYTES", 2000)
    monkeypatch.setattr(Layout, "names", lambda _, values: values.astype(np.int64))
    graph = shaped("streets", 1000)
    check_tree(graph, 0, pairs(*columns_of(results.tree(distributed(graph, [0], pieces=4), False))))
    check_components(graph, pairs(*columns_of(results.components(distributed(graph, pieces=4), 0))))


@pytest.mark.parametrize(("family", "most"), [("rmat", 18), ("citation", 26)])
def test_a_shallow_graph_is_searched_and_never_partitioned(family, most, monkeypatch):
    monkeypatch.delattr("reachcli.spark.algorithms.search.partitioned")
    graph = shaped(family, 4000)
    spread = distributed(graph, [0], pieces=16)
    arcs = pairs(*columns_of(results.tree(spread, False)))
    check_tree(graph, 0, arcs)
    assert len(arcs) > 1000 and spread.cluster.rounds <= most


@pytest.mark.parametrize("limit", [None, 3])
def test_the_arcs_of_a_hub_crowd_no_task(limit):
    """0 -> 1 -> the hub 2 -> half of the rest, each of which has one more below it."""
    middle = np.arange(3, 4003)
    graph = Graph.from_arrays(
        np.r_[0, 1, 2 + 0 * middle, middle], np.r_[1, 2, middle, middle + 4000]
    )
    spread = distributed(graph, [0], pieces=PIECES, blocks=PIECES)
    _, hops = columns_of(results.reached(spread, True, limit, True, False))
    assert hops.tolist() == [0, 1, 2] + [3] * 4000 + [4] * (0 if limit else 4000)
    assert len(spread.hubs) == 1
    assert_small(spread, 18)
