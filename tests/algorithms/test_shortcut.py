import numpy as np
import pytest

from reachcli import ArgumentError, Stats, shortcuts
from reachcli.support.arguments import budget_count
from tests.graphs import extreme, graph_of, pairs


@pytest.mark.parametrize(
    ("budget", "count"),
    [(7, 7), (np.int64(0), 0), ("12", 12), ("n", 100), ("0.29n", 29), (".5n", 50), (" 3n ", 300)],
)
def test_budgets(budget, count):
    assert budget_count(budget, 100) == count


@pytest.mark.parametrize("budget", [-1, 0.5, "", "-1", "0.5", "2nn", "n2", ".n", "nann", "\u0663"])
def test_bad_budgets(budget):
    with pytest.raises(ArgumentError, match="budget is"):
        shortcuts(graph_of(1, []), budget=budget)


@pytest.mark.parametrize("method", ["parallel", "sequential"])
@pytest.mark.parametrize("short_by", [0, 1, 700, 10**9])
def test_the_papers_methods_stop_at_a_budget_and_say_so(method, short_by):
    graph, stats = extreme("path", 400), Stats()
    everything = pairs(*shortcuts(graph, method=method))
    budget = max(0, len(everything) - short_by)
    found = pairs(*shortcuts(graph, method=method, budget=budget, stats=stats))
    assert len(set(found)) == len(found) == budget and set(found) <= set(everything)
    assert stats.details["shortcuts"] == budget
    assert stats.details["stopped_at_budget"]


def test_a_budget_with_room_changes_nothing():
    graph, stats = extreme("path", 400), Stats()
    found = shortcuts(graph, method="parallel", budget=10**40, stats=stats)
    assert np.array_equal(found, shortcuts(graph, method="parallel"))
    assert not stats.details["stopped_at_budget"]


@pytest.mark.parametrize(
    ("method", "options"),
    [("auto", {"runs": 2}), ("sample", {"falling_offset": True}), ("sequential", {"offset": 0})],
)
def test_no_parameter_is_ignored(method, options):
    with pytest.raises(ArgumentError, match=f"means nothing to the method {method}"):
        shortcuts(graph_of(1, []), method=method, **options)


@pytest.mark.parametrize("method", ["parallel", "sequential"])
@pytest.mark.parametrize(
    ("n", "arcs"), [(0, []), (1, []), (1, [(0, 0)]), (2, [(0, 1), (0, 1), (1, 1), (1, 0)])]
)
def test_graphs_that_have_no_shortcuts(method, n, arcs):
    for ends in shortcuts(graph_of(n, arcs), method=method):
        assert ends.dtype == np.int32 and len(ends) == 0
