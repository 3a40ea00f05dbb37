import numpy as np
import pytest

from reachcli import Stats
from reachcli.algorithms.pairs import hubs
from reachcli.algorithms.pairs import streaming_index as module
from reachcli.algorithms.pairs.streaming_index import streaming_index
from tests.reachability import random_dag, reach_matrix

GRAPH = random_dag(1500, 4, 300, back_arcs=5)
TAILS, HEADS = np.random.default_rng(0).integers(0, GRAPH.n, (2, 60_000), np.int32)


@pytest.mark.parametrize("batch", [50, 60_000])
@pytest.mark.parametrize(("most", "method"), [(2, "labels+search"), (1000, "labels")])
def test_answers_stay_right_from_stage_to_stage(monkeypatch, batch, most, method):
    monkeypatch.setattr(module, "PATIENCE", (0.1, 0.1))
    monkeypatch.setattr(hubs, "STAGES", (1, most))
    monkeypatch.setattr(hubs, "SHORT_SEARCH", {0: 0, 1: 0})
    with streaming_index(GRAPH, stats=(stats := Stats())) as reaches:
        parts = [slice(first, first + batch) for first in range(0, len(TAILS), batch)]
        answers = np.concatenate([reaches(TAILS[part], HEADS[part]) for part in parts])
    assert (answers == reach_matrix(GRAPH)[TAILS, HEADS]).all()
    assert stats.method == method


def test_few_pairs_wait_for_no_labels(all_work):
    work = []
    for count in 10, len(TAILS):
        with streaming_index(GRAPH, stats=(stats := Stats())) as reaches:
            reaches(TAILS[:count], HEADS[:count])
        work.append(stats.work)
    assert work[0] < 10 * GRAPH.m < work[1]


def test_the_first_pairs_wait_for_no_index(all_work):
    tails, heads = np.nonzero(reach_matrix(GRAPH)[:2, :])
    for tail, head in (tails[-1], heads[-1]), (heads[-1], tails[-1]), (7, 7):
        with streaming_index(GRAPH, stats=(stats := Stats())) as reaches:
            assert reaches(np.int32([tail]), np.int32([head])) == reach_matrix(GRAPH)[tail, head]
        assert stats.method == "bfs" and stats.work <= GRAPH.m


def test_labels_that_would_not_help_are_not_built(monkeypatch):
    monkeypatch.setattr(module, "PATIENCE", (0, 0, 0))
    monkeypatch.setattr(hubs, "COMPLETE_WITHIN", 1)
    monkeypatch.setattr(hubs, "LEAST_PROVEN", 2)
    with streaming_index(GRAPH) as reaches:
        assert (reaches(TAILS, HEADS) == reach_matrix(GRAPH)[TAILS, HEADS]).all()
        assert len(reaches.index.cover.labels.entries) < 4 * GRAPH.n
