"""The bound that a plan promises, against the exact diameter."""

from math import inf

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from reachcli.algorithms.shortcuts.budgeted import tuning
from reachcli.algorithms.shortcuts.budgeted.dag import Dag
from reachcli.algorithms.shortcuts.budgeted.strategies.chains.levels import SeparatorLevel
from reachcli.algorithms.shortcuts.budgeted.strategies.chains.plan import Plan
from reachcli.core.run import Run
from tests.algorithms.shortcuts.budgeted.deep import (
    deep_graph,
    deep_graphs,
    diameter,
    distances,
    merged,
)
from tests.graphs import pairs

SHARES = st.sampled_from([0.003, 0.05, 0.3, 1, 4, 1000])


def new_plan(run, graph, share, aim):
    budget = int(share * graph.n) + 1
    dag = Dag(run, graph.forward, -(-tuning.SHORTCUTS_PER_HUB * graph.n // budget))
    return Plan(dag, budget, aim)


def add_levels(plan, count):
    for _ in range(count):
        plan.most_work = plan.work + 1
        plan.add_chains()


def assert_keeps_its_word(graph, plan):
    found = plan.proposal()
    shortcuts = plan.dag.in_graph(found.arcs)
    assert len(shortcuts[0]) <= plan.budget
    assert np.isfinite(distances(graph)[shortcuts]).all()
    assert diameter(merged(graph, shortcuts)) <= found.bound
    return shortcuts


@given(deep_graphs(most=250), SHARES, st.sampled_from([4, 5, 12]), st.integers(0, 9))
def test_no_pair_is_beyond_the_target(graph, share, aim, seed):
    plan = new_plan(Run(1, seed), graph, share, aim)
    plan.most_work = inf
    plan.add_chains()
    assert plan.finished and aim <= plan.hops
    assert_keeps_its_word(graph, plan)


@settings(max_examples=40)
@given(deep_graphs(most=250), SHARES, st.integers(0, 2), st.sampled_from([0, 3, 1000]))
def test_the_bound_holds_when_the_allowances_run_out(graph, share, chains, separators):
    plan = new_plan(Run(1), graph, share, 5)
    add_levels(plan, chains)
    if plan.finished or plan.add_separators(separators * 40_000):
        assert_keeps_its_word(graph, plan)


def test_separators_finish_what_chains_leave(threads):
    graph = deep_graph("strands", 1000)

    def finished(threads):
        plan = new_plan(Run(threads), graph, 2, 12)
        add_levels(plan, 2)
        assert plan.add_separators(inf)
        return plan

    plan = finished(threads)
    assert any(isinstance(level, SeparatorLevel) for level in plan.levels)
    assert plan.hops <= diameter(graph) // 3
    found = assert_keeps_its_word(graph, plan)
    assert pairs(*found) == pairs(*assert_keeps_its_word(graph, finished(1)))
