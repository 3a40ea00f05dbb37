import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench.families import make
from reachcli import Graph, LimitError, WrongResultError, ranges, verify
from reachcli.algorithms import ranges as algorithm
from reachcli.algorithms.condensation import Condensation
from reachcli.algorithms.rectangles import rectangles
from reachcli.core.ranges.sampling import fewest_ranges
from reachcli.core.ranges.spacing import NEW, respace
from reachcli.core.run import Run
from tests.graphs import EXTREMES, digraphs, extreme, twin


def closure(graph):
    other, reaches = twin(graph), np.eye(graph.n, dtype=int)
    for v in other:
        reaches[v, list(nx.descendants(other, v))] = 1
    return reaches


def within(positions, lows, highs):
    """A row for each range, and a column for each vertex."""
    return ((lows[:, None] <= positions) & (positions <= highs[:, None])).astype(int)


def times_covered(n, vertices, lows, highs, positions):
    return np.eye(n, dtype=int)[vertices].T @ within(positions, lows, highs)


@given(digraphs(least=0), st.booleans())
def test_the_ranges_hold_each_pair_once(threads, graph, reverse):
    found, right = ranges(graph, reverse=reverse, threads=threads), closure(graph)
    assert np.array_equal(times_covered(graph.n, *found), right.T if reverse else right)
    assert all(map(np.array_equal, found, ranges(graph, reverse=reverse, threads=1)))
    verify("ranges", graph, found, reverse=reverse)


@given(digraphs() | digraphs(acyclic=True), st.booleans())
def test_the_rectangles_hold_each_pair_once(threads, graph, reverse):
    found = rectangles(Run(threads), graph, np.arange(graph.n), 64 * graph.n, reverse, 100)
    bounds, right = found.bounds(np.arange(found.count) * 5 - 40), closure(graph)
    covered = within(found.tail_positions, *bounds[:2]).T @ within(
        found.head_positions, *bounds[2:]
    )
    assert found.reverse == reverse
    assert np.array_equal(covered, right.T if reverse else right)


@pytest.mark.parametrize("shape", EXTREMES)
def test_extreme_shapes_take_one_range_each(shape, threads):
    graph = extreme(shape, 50_000)
    found = ranges(graph, threads=threads)
    assert len(found.vertices) == graph.n
    verify("ranges", graph, found)


def test_few_rectangles_hold_any_one_vertex_of_a_path():
    found = rectangles(Run(), extreme("path", 1024), np.arange(1024), 2048, False, 2)
    bounds = found.bounds(np.arange(1024))
    for side in bounds[:2], bounds[2:]:
        assert within(np.arange(1024), *side).sum(axis=0).max() <= 22


def test_the_budget_is_exact_and_stops_the_work_early():
    n, tails, heads = make("window", 20_000)
    with pytest.raises(LimitError, match=r"for the first \d,?\d\d\d? of its 20,000 components"):
        ranges(Graph.from_arrays(tails, heads, n), budget="1n")
    ring = extreme("ring", 10)
    assert len(ranges(ring, budget=10).lows) == 10
    with pytest.raises(LimitError, match="takes 10 ranges"):
        ranges(ring, budget=9)


@given(digraphs(acyclic=True), st.booleans())
def test_a_sample_counts_the_runs_that_the_best_donor_leaves(threads, graph, inherit):
    dag = Condensation.of(Run(), graph).quotient()
    positions = np.random.default_rng(0).permutation(dag.n).astype(np.int32)
    reaches = closure(Graph(dag))[:, np.argsort(positions)]
    found = fewest_ranges(Run(threads), dag, positions, np.arange(dag.n, dtype=np.int32), inherit)
    for v, count in enumerate(found):
        heads = dag.heads[dag.offsets[v] : dag.offsets[v + 1]] if inherit else []
        kept = [reaches[v], *(reaches[v] - reaches[head] for head in heads)]
        assert count == min((np.diff(each, prepend=0) > 0).sum() for each in kept)


def test_a_forecast_refuses_only_what_is_far_past_the_budget(monkeypatch):
    monkeypatch.setattr(algorithm, "FORECAST_AFTER", 0)
    n, tails, heads = make("window", 5000)
    graph = Graph.from_arrays(tails, heads, n)
    rows = len(ranges(graph, budget="1000n").lows)
    assert len(ranges(graph, budget=rows).lows) == rows
    with pytest.raises(LimitError, match="by a sample"):
        ranges(graph, budget=rows // 3)


@given(st.lists(st.none() | st.integers(-30, 30), max_size=40), st.sampled_from([1, 4, 1000]))
def test_respaced_numbers_ascend_and_then_stay(old, gap):
    numbers = np.array([NEW if x is None else x for x in old], np.int64)
    respace(numbers, gap)
    assert (np.diff(numbers) > 0).all() and NEW not in numbers
    again = numbers.copy()
    respace(again, gap)
    assert np.array_equal(again, numbers)


@given(digraphs(most=12), st.integers(0, 3), st.integers(0, 1000), st.sampled_from([-2, -1, 1, 2]))
def test_verify_accepts_a_changed_result_exactly_if_it_is_still_right(graph, part, row, change):
    found = [array.astype(np.int64) for array in ranges(graph)]
    found[1:] = [2 * array for array in found[1:]]
    found[part][row % len(found[part])] += change
    found[0] %= graph.n
    vertices, lows, highs, _ = found
    overlap = (vertices == vertices[:, None]) & (lows <= highs[:, None]) & (highs >= lows[:, None])
    is_sound = (lows <= highs).all() and overlap.sum() == len(lows)
    if is_sound and np.array_equal(times_covered(graph.n, *found), closure(graph)):
        verify("ranges", graph, found)
    else:
        with pytest.raises(WrongResultError):
            verify("ranges", graph, found)
