import io
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bench.families import lattice, make
from reachcli import ArgumentError, Graph, Index, InputError, Stats, UnknownVertexError
from reachcli.algorithms.pairs import hubs
from reachcli.io.formats.reach import dump, load
from reachcli.support import memory
from tests.graphs import EXTREMES, every_digraph, extreme, graph_of
from tests.reachability import random_dag, reach_matrix, wide_graphs

FIXTURES = Path(__file__).parents[2] / "io/fixtures"


def all_answers(index, n, **options):
    tails, heads = np.divmod(np.arange(n * n), max(n, 1))
    return index.reaches(tails, heads, **options).reshape(n, n)


def saved(graph, arrays):
    dump(graph, file := io.BytesIO(), arrays)
    return load(file.getvalue(), "g.reach")


@pytest.mark.parametrize("entries", [0, 1, None])
@pytest.mark.large
def test_every_small_digraph(monkeypatch, entries):
    monkeypatch.setattr(hubs, "SUPPORTS", 0)
    for graph in every_digraph(3):
        index = Index(graph, max_entries=entries)
        assert (all_answers(index, graph.n) == reach_matrix(graph)).all()


@settings(max_examples=15)
@given(wide_graphs(), st.sampled_from([0, 2, 64]), st.integers(0, 3))
def test_answers_are_those_of_a_search(threads, monkeypatch, graph, supports, seed):
    monkeypatch.setattr(hubs, "SUPPORTS", supports)
    expected = reach_matrix(graph)
    for entries in 0, 1, 10**30:
        index = Index(graph, max_entries=entries, threads=threads, seed=seed)
        assert (all_answers(index, graph.n) == expected).all()


def test_a_small_budget_falls_back_to_the_search(all_work):
    graph, methods, sizes = random_dag(900, 4, 200), [], []
    for entries in 0, 2, 1000:
        index = Index(graph, max_entries=entries)
        all_answers(index, graph.n, stats=(stats := Stats()))
        methods.append((stats.method, stats.work > 0))
        sizes.append(len(index.arrays()["index1.entries"]) / graph.n)
    assert methods == [("labels+search", True), ("labels+search", True), ("labels", False)]
    assert sizes[0] == 0 and 2 <= sizes[1] <= 5 < sizes[2]


def test_little_memory_means_fewer_labels(monkeypatch):
    graph = random_dag(400, 4, 50)
    monkeypatch.setattr(memory, "UNCHECKED", 0)
    monkeypatch.setattr(memory, "available", lambda: 0)
    index = Index(graph)
    assert index.arrays()["index1.entries"].size == 0
    assert (all_answers(index, graph.n) == reach_matrix(graph)).all()


def test_threads_do_not_change_the_index(threads):
    graph = random_dag(3000, 3, 40)
    one, other = (Index(graph, max_entries=4, threads=count).arrays() for count in (1, threads))
    assert {key: a.tobytes() for key, a in one.items()} == {
        key: a.tobytes() for key, a in other.items()
    }


def test_python_threads_share_an_index():
    graph = random_dag(400, 3, 60)
    index, expected = Index(graph, max_entries=0), reach_matrix(graph)
    with ThreadPoolExecutor(4) as pool:
        for answers in pool.map(lambda _: all_answers(index, graph.n), range(8)):
            assert (answers == expected).all()


def test_an_index_can_be_sent_to_a_worker():
    graph = random_dag(300, 3, 60)
    index = pickle.loads(pickle.dumps(Index(graph, max_entries=1)))
    assert (all_answers(index, graph.n) == reach_matrix(graph)).all()


def test_a_grid_gets_complete_labels_of_logarithmic_size(monkeypatch):
    monkeypatch.setattr(hubs, "SHORT_SEARCH", {2: 1, 8: 1})
    side = 150
    index = Index(Graph.from_arrays(*lattice(side, side)), stats=(stats := Stats()))
    tails, heads = np.random.default_rng(0).integers(0, side**2, (2, 1_100_000))
    expected = (tails // side <= heads // side) & (tails % side <= heads % side)
    assert (index.reaches(tails, heads) == expected).all()
    assert stats.method == "labels"
    assert index.nbytes < 200 * side**2


def test_labelling_stops_once_searches_are_short():
    graph = Graph.from_arrays(*make("window", 50_000)[1:])
    assert Index(graph).nbytes == Index(graph, max_entries=2).nbytes
    assert Index(graph).nbytes < Index(graph, max_entries=8).nbytes


def test_labelling_stops_where_hubs_lie_between_few_pairs(monkeypatch):
    monkeypatch.setattr(hubs, "SHORT_SEARCH", {2: 0, 8: 0})
    graph = Graph.from_arrays(*make("randdag", 200_000)[1:])
    assert len(Index(graph).arrays()["index1.entries"]) < 3 * graph.n


def test_long_searches_go_on_in_topological_order(all_work, monkeypatch):
    monkeypatch.setattr(hubs, "SUPPORTS", 0)
    graph, stats = random_dag(4000, 4, 400), Stats()
    tails, heads = np.random.default_rng(0).integers(0, graph.n, (2, 50_000))
    answers = Index(graph, max_entries=0).reaches(tails, heads, stats=stats)
    assert (answers == reach_matrix(graph)[tails, heads]).all()
    assert stats.work > 40 * len(tails)  # so the hard ones are far past the breadth-first start


@pytest.mark.parametrize("shape", EXTREMES)
def test_extreme_shapes_take_linear_work_and_space(all_work, shape):
    graph = extreme(shape, 100_000)
    index = Index(graph, stats=(stats := Stats()))
    reached = {"isolated": 1, "two-cycles": 2}.get(shape, graph.n)
    assert index.reaches(0, np.arange(graph.n)).sum() == reached
    assert stats.work < 20 * graph.n and index.nbytes < 64 * graph.n


def test_arguments_are_checked():
    index = Index(graph_of(3, [(0, 1)]))
    assert index.reaches([], []).tolist() == []
    assert index.reaches([0, 1, 2], 1).tolist() == [True, True, False]
    for tails, heads in ([0], [1, 2]), ([0.5], [1]), ([[0]], [[1]]):
        with pytest.raises(ArgumentError):
            index.reaches(tails, heads)
    for tails, heads in (3, 0), (0, -1):
        with pytest.raises(UnknownVertexError):
            index.reaches(tails, heads)
    with pytest.raises(ArgumentError, match="max_entries"):
        Index(graph_of(1, []), max_entries=-1)
    with pytest.raises(ValueError, match="read-only"):
        index.arrays()["index1.component"][0] = 7


@pytest.mark.parametrize("entries", [1, None])
def test_a_stored_index_is_used(entries):
    graph = random_dag(300, 3, 30, back_arcs=4)
    stored = saved(graph, Index(graph, max_entries=entries).arrays())
    index = Index(stored)
    assert np.shares_memory(index.arrays()["index1.entries"], stored.stored["index1.entries"])
    assert (all_answers(index, graph.n) == reach_matrix(graph)).all()


def test_an_index_of_another_design_is_passed_over():
    graph = saved(graph_of(2, [(0, 1)]), {"index9.stuff": np.int32([1])})
    assert all_answers(Index(graph), 2).tolist() == [[True, True], [False, True]]


@pytest.mark.parametrize(
    ("file", "method"), [("v1-index.reach", "labels"), ("v1-index-rest.reach", "labels+search")]
)
def test_indexes_of_version_1_answer(file, method):
    graph = load((FIXTURES / file).read_bytes())
    assert "index1.entries" in graph.stored
    answers = all_answers(Index(graph), graph.n, stats=(stats := Stats()))
    assert (answers == reach_matrix(graph)).all()
    assert stats.method == method


def test_a_wrong_stored_index_is_refused_or_harmless():
    graph = load((FIXTURES / "v1-index-rest.reach").read_bytes())
    for name, sound in graph.stored.items():
        others = {key: array for key, array in graph.stored.items() if key != name}
        for wrong in {}, {name: sound[:-1]}, {name: sound.astype(np.uint8)}:
            with pytest.raises(InputError, match=r"g\.reach: .*its index"):
                Index(saved(graph, others | wrong))
        for place in 0, len(sound) // 2, -1:
            for value in -1, 2**31 - 1:
                changed = sound.copy()
                changed[place] = np.int64(value).astype(sound.dtype)
                stored = saved(graph, others | {name: changed})
                if name in ("index1.masks", "index1.entries"):  # compared, never followed
                    assert all_answers(Index(stored), graph.n).diagonal().all()
                else:
                    with pytest.raises(InputError, match="its index"):
                        Index(stored)
