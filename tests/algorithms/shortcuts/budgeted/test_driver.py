"""The driver with strategies of the tests' own, and each real strategy by itself."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reachcli import shortcuts
from reachcli.algorithms.shortcuts.budgeted import driver, strategies, tuning
from reachcli.algorithms.shortcuts.budgeted.dag import Dag
from reachcli.algorithms.shortcuts.budgeted.task import Proposal, Task
from reachcli.core.run import Run
from reachcli.graph.results import Arcs
from tests.algorithms.shortcuts.budgeted.deep import (
    deep_graph,
    deep_graphs,
    diameter,
    distances,
    merged,
)
from tests.graphs import pairs


def every(step):
    """A strategy for a path, whose ids in the DAG run along it."""

    def propose(task):
        stops = np.arange(0, task.dag.n, step, dtype=np.int32)
        yield Proposal(Arcs(stops[:-1], stops[1:]))

    return propose


@pytest.mark.parametrize("steps", [(2, 10, 50), (50, 10, 2)])
def test_the_fewest_hops_win(steps, monkeypatch):
    monkeypatch.setattr(strategies, "STRATEGIES", [every(step) for step in steps])
    monkeypatch.setattr(strategies, "TOP_UP", lambda task: iter(()))
    dag = Dag(Run(), deep_graph("path", 200).forward, 2)
    assert len(driver.best(dag, 200, 12).arcs.tails) == 20


def test_what_is_left_of_the_budget_is_spent(monkeypatch):
    monkeypatch.setattr(strategies, "STRATEGIES", [every(10)])
    graph = deep_graph("path", 200)
    assert diameter(merged(graph, shortcuts(graph))) <= 14


def test_far_pairs_that_the_sample_has_missed_are_repaired(monkeypatch):
    monkeypatch.setattr(strategies, "STRATEGIES", [every(10)])
    monkeypatch.setattr(strategies, "TOP_UP", lambda task: iter(()))
    monkeypatch.setattr(Dag, "sampled_hops", lambda self, arcs: 30)  # the truth is 36
    graph = deep_graph("path", 200)
    assert diameter(merged(graph, shortcuts(graph))) <= 30


def test_a_proposal_past_the_budget_is_a_fault(monkeypatch):
    monkeypatch.setattr(strategies, "STRATEGIES", [every(2)])
    with pytest.raises(AssertionError, match="budget"):
        shortcuts(deep_graph("path", 200), budget=9)


@pytest.mark.parametrize(
    "strategy", strategies.STRATEGIES, ids=lambda f: f"{f.__module__[-6:]}.{f.__name__}"
)
@settings(max_examples=5)
@given(graph=deep_graphs(most=120), budget=st.integers(1, 400))
def test_each_strategy_keeps_its_contract(strategy, graph, budget, threads, monkeypatch):
    monkeypatch.setattr(tuning, "SPARE_WORK", 50_000)  # so that these graphs count as large

    def proposals(threads):
        dag = Dag(Run(threads), graph.forward, 2)
        for proposal in strategy(Task(dag, driver.NOTHING, budget, 6, dag.n, 10**9)):
            assert len(proposal.arcs.tails) <= budget
            yield pairs(*dag.in_graph(proposal.arcs)), proposal.bound

    found, apart = list(proposals(threads)), distances(graph)
    assert found == list(proposals(1))
    for arcs, bound in found:
        assert all(np.isfinite(apart[arc]) for arc in arcs)
        if bound is not None:
            assert diameter(merged(graph, np.array(arcs, int).reshape(-1, 2).T)) <= bound


def test_there_are_at_most_twenty_tuning_constants():
    assert len([name for name in vars(tuning) if name.isupper()]) <= 20
