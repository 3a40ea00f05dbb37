"""OBO, GEXF and Pajek."""

import io

import networkx as nx
import pytest

from tests.fuzz import tools
from tests.io.reading import arcs_of, check_cut_off, refusal_of, rows_of


def test_obo_leaves_out_obsolete_terms_and_relations():
    arcs = [("X:2>Y:7", "is_a"), ("wheel {front}>X:2", "part_of")]
    assert rows_of(tools.OBO, "type", labels="name") == arcs
    assert len(arcs_of(tools.OBO)) == 2


@pytest.mark.parametrize("kind", [nx.MultiDiGraph, nx.MultiGraph])
@pytest.mark.parametrize("writer", [nx.write_gexf, nx.write_pajek])
def test_what_networkx_writes(kind, writer):
    theirs = kind(nx.gnm_random_graph(30, 40, seed=1, directed=True).edges)
    theirs = nx.relabel_nodes(theirs, lambda v: f"<é {v}")
    for number, (*_, data) in enumerate(theirs.edges(data=True)):
        data["weight"] = number + 0.5
    writer(theirs, file := io.BytesIO())
    expected = [(f"{a}>{b}", str(w)) for a, b, w in theirs.to_directed().edges(data="weight")]
    assert rows_of(file.getvalue(), "weight") == sorted(expected)


def test_gexf_with_defaults_and_nested_nodes():
    assert rows_of(tools.GEXF, "kind") == [("a>b", "dev"), ("b>c", "run"), ("c>b", "run")]
    check_cut_off(tools.GEXF, "gexf")


def test_the_sections_of_pajek():
    assert rows_of(tools.PAJEK, "type", "weight") == [
        *(("b (2)>b (3)", "", ""), ("b (3)>b (2)", "", "")),
        *(("new york>4", "", "2"), ("new york>b (2)", "likes", "0.5")),
    ]
    assert arcs_of("*Vertices 3 1\n*Matrix\n0 1\n") == ["1>3", "2"]
    assert arcs_of("*partition p\n*vertices 1\n7\n*network n\n*vertices 1\n") == ["1"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Vertices 2\n*Arcs\n1 3\n", ":3: '3' is no number of a vertex"),
        ("*Vertices 2\n*Matrix\n0 1\n", "too few"),
        ("*Vertices 999999999\n", "the limit"),
        ("[Term]\nid: a\nrelationship: part_of\n", ":3: this `relationship` names no term"),
        ("[Term]\nid: a\n\n[Term]\nname: b\n", ":4: this term has no `id`"),
    ],
)
def test_damage(text, message):
    assert message in refusal_of(text)
