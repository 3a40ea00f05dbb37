from unittest.mock import patch

import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from reachcli import Stats, cycles
from reachcli.algorithms import cycle_order
from tests.graphs import digraphs, split, twin


@given(digraphs(11), st.sampled_from([0, 1024]), st.sampled_from([1, 1 << 18]), st.booleans())
def test_shorter_cycles_come_first_however_the_passes_fall(graph, few, held, anywhere):
    through = None if anywhere else graph.n // 2
    every = [cycle for cycle in nx.simple_cycles(twin(graph)) if anywhere or through in cycle]
    with patch.multiple(cycle_order, FEW_CYCLES=few, MOST_HELD=held):
        found, stats = split(*cycles(graph, limit=0, through=through)), Stats()
        first = split(*cycles(graph, limit=3, through=through, stats=stats))
    assert [len(cycle) - 1 for cycle in found] == sorted(map(len, every))
    assert sorted(found) == sorted(split(*cycles(graph, limit=0, through=through, any_order=True)))
    assert first == found[:3] and stats.details["complete"] == (len(every) <= 3)
