"""Skips, bypasses and the greedy strategy, on graphs where no one path meets most others."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reachcli import Graph, shortcuts
from reachcli.algorithms.hops import sampled_hops
from reachcli.algorithms.shortcuts.budgeted.dag import Dag
from reachcli.algorithms.shortcuts.budgeted.strategies.skips import Ladder
from reachcli.core.budgeted import two_hops
from reachcli.core.run import Run
from tests.algorithms.shortcuts.budgeted.deep import (
    deep_graphs,
    distances,
    lattice,
    merged,
    shuffled,
    window,
    worn,
)
from tests.graphs import matrix_of, pairs


def hops(graph, found=None):
    return sampled_hops(Run(), (graph if found is None else merged(graph, found)).forward)


def pipelines(count, length, rng):
    ids = np.arange(count * length).reshape(length, count)
    across = rng.integers(0, ids.size - count, ids.size // 50)
    landings = (across // count + 1) * count + rng.integers(0, count, len(across))
    return np.r_[ids[:-1].ravel(), across], np.r_[ids[1:].ravel(), landings]


@settings(max_examples=30)
@given(deep_graphs(most=150), st.integers(0, 400))
def test_skips_and_bypasses_follow_paths_and_keep_to_their_count(graph, count):
    dag, apart = Dag(Run(1), graph.forward, 2), distances(graph)
    wanted, ladder = np.ones(dag.n, np.bool_), Ladder(dag, 3 * dag.size, 4)
    needs = ladder.needs(wanted)
    bypasses = two_hops.bypasses(dag.run, dag.predecessors, dag.lengths[0], wanted, count)
    for found, most in (bypasses, 2), (ladder.shortcuts(wanted, needs, count), graph.n):
        assert len(found[0]) <= count
        assert (apart[dag.vertices[found[0]], dag.vertices[found[1]]] <= most).all()


def test_the_skips_of_a_mesh_run_along_its_axes():
    side, run = 9, Run(1)
    ids = np.random.default_rng(0).permutation(side**3)
    tails, heads = lattice(side, side, side)
    graph = Graph.from_arrays(ids[tails], ids[heads])
    dag = Dag(run, graph.forward, 2)
    ladder, wanted = Ladder(dag, 3 * dag.size, 4), np.ones(dag.n, np.bool_)
    need = ladder.needs(wanted)[2]
    ends = ladder.shortcuts(wanted, {2: need}, need)
    start, stop = (np.unravel_index(np.argsort(ids)[dag.vertices[x]], [side] * 3) for x in ends)
    assert len(ends[0]) > side**2
    assert (np.count_nonzero(np.subtract(stop, start), axis=0) == 1).all()


@settings(max_examples=20)
@given(deep_graphs(most=100))
def test_triangles_go_and_reachability_stays(graph):
    dag = Dag(Run(1), graph.forward, 2)
    whole, direct = (
        Graph.from_arrays(np.repeat(np.arange(x.n), np.diff(x.offsets)), x.heads, x.n)
        for x in (
            dag.predecessors,
            two_hops.without_triangles(Run(1), dag.predecessors, dag.lengths[0]),
        )
    )
    matrix = matrix_of(whole).astype(int)
    assert set(pairs(*direct.arcs())) >= set(pairs(*(matrix > matrix @ matrix).nonzero()))
    assert (np.isfinite(distances(direct)) == np.isfinite(distances(whole))).all()


@pytest.mark.parametrize(
    ("arcs", "share"),
    [
        (lattice(20, 20, 20), 1 / 3),
        (lattice(9, 9, 9, 9), 1 / 2),
        (worn(8000, np.random.default_rng(0)), 2 / 5),
        (pipelines(60, 150, np.random.default_rng(0)), 1 / 6),
    ],
    ids=["cube", "four dimensions", "worn", "pipelines"],
)
@pytest.mark.large
def test_wide_graphs_lose_most_of_their_hops(arcs, share):
    graph = shuffled(*arcs)
    found = shortcuts(graph)
    assert len(found[0]) <= graph.n
    assert hops(graph, found) <= share * hops(graph)


@pytest.mark.large
def test_a_graph_of_several_kinds():
    """A mesh, a long path that hangs on it, and a random DAG apart from both."""
    mesh, branching = np.array(lattice(24, 24, 24)), window(10_000, np.random.default_rng(0))
    path = np.array(lattice(5000)) + mesh.max()
    graph = shuffled(*np.hstack([mesh, path, np.array(branching) + path.max() + 1]))
    assert hops(graph, shortcuts(graph)) <= 28


@pytest.mark.large
def test_a_stencil_with_long_moves():
    ids = np.arange(150 * 200).reshape(150, 200)  # three moves of a knight
    tails = np.r_[ids[:-1, :-2].ravel(), ids[:-2, :-1].ravel(), ids[:-1, 2:].ravel()]
    heads = np.r_[ids[1:, 2:].ravel(), ids[2:, 1:].ravel(), ids[1:, :-2].ravel()]
    graph = Graph.from_arrays(tails, heads)
    assert hops(graph, shortcuts(graph)) < 0.3 * hops(graph)


@pytest.mark.large
def test_a_timetable_loses_two_thirds_of_its_hops():
    """Buses run along random walks through a town, and a passenger may wait at any stop."""
    rng, events, rides = np.random.default_rng(0), [], []
    for _ in range(25):
        moves = rng.choice([1, 30, rng.choice([-1, -30])], 50, p=[0.4, 0.4, 0.2])
        stops = (rng.integers(900) + moves.cumsum()) % 900
        for start in np.arange(0, 900, rng.integers(30, 90)) + rng.random():
            rides.append(len(events) + np.arange(49))
            events += zip(stops, start + np.arange(50), strict=True)
    stops, times = np.transpose(events)
    order, rides = np.lexsort([times, stops]), np.concatenate(rides)
    waits = np.flatnonzero(np.diff(stops[order]) == 0)
    graph = Graph.from_arrays(np.r_[rides, order[waits]], np.r_[rides + 1, order[waits + 1]])
    assert 3 * hops(graph, shortcuts(graph)) <= hops(graph)
