import networkx as nx
from hypothesis import given

import reachcli
from tests.graphs import digraphs, extreme, twin


@given(digraphs(least=0))
def test_figures(threads, scattered, graph):
    figures, oracle = reachcli.info(graph, threads=threads), twin(graph)
    assert figures == reachcli.info(graph, threads=1)
    sizes = [len(members) for members in nx.strongly_connected_components(oracle)]
    diameter = max((max(row.values()) for _, row in nx.shortest_path_length(oracle)), default=0)
    assert 0 <= figures.pop("depth") <= diameter
    assert figures == {
        "format": "memory",
        "vertices": len(oracle),
        "arcs": oracle.number_of_edges(),
        "loops": nx.number_of_selfloops(oracle),
        "repeats": graph.m - oracle.number_of_edges(),
        "index": "none",
        "sccs": len(sizes),
        "largest_scc": max(sizes, default=0),
    }


def test_sweeps_find_both_ends_of_a_path():
    assert reachcli.info(extreme("path", 200_000))["depth"] == 199_999
