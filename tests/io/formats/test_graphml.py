"""GraphML, and GML, which has the same model."""

import io

import networkx as nx
import pytest

from reachcli import read
from reachcli.io.writer import write
from tests.io.reading import (
    Dribble,
    arcs_of,
    check_cut_off,
    content_of,
    graph_of,
    notes_of,
    refusal_of,
    rows_of,
)

NESTED = """<?xml version="1.0"?>
<!-- by hand -->
<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns">
<g:key id="w" for="edge" attr.name="weight" attr.type="int"><g:default>1</g:default></g:key>
<g:key id="y" for="node" yfiles.type="nodegraphics"/>
<g:graph edgedefault="directed">
  <g:node id="group"><g:graph edgedefault="undirected">
    <g:node id="a"><g:data key="y"><y:S><y:NodeLabel>R&amp;D</y:NodeLabel></y:S></g:data></g:node>
    <g:node id="b"/><g:edge source="a" target="b"/>
  </g:graph></g:node>
  <g:edge source="group" target="a"><g:data key="w">5</g:data></g:edge>
  <g:edge source="group" target="b" directed="false"/>
</g:graph></g:graphml>
"""
GML = """Creator "x"\ngraph [\n node [ id 1 label "caf&#233;" ] # one
 edge [ target 1 source 2 w 0.5 ] node [ id 2 graphics [ id 7 ] ]\n directed 1\n]"""


@pytest.mark.parametrize("kind", [nx.MultiDiGraph, nx.MultiGraph])
@pytest.mark.parametrize("writer", [nx.write_graphml_xml, nx.write_gml])
def test_what_networkx_writes(kind, writer):
    theirs = kind(nx.gnm_random_graph(30, 40, seed=1, directed=True).edges)
    theirs.add_edges_from([(3, 4), (3, 4), (5, 5)])
    theirs = nx.relabel_nodes(theirs, lambda v: f'<é "{v}" &amp;')
    for number, (*_, data) in enumerate(theirs.edges(data=True)):
        data["w"] = number
    writer(theirs, file := io.BytesIO())
    labels = "label" if writer is nx.write_gml else None
    expected = [(f"{a}>{b}", str(w)) for a, b, w in theirs.to_directed().edges(data="w")]
    assert rows_of(file.getvalue(), "w", labels=labels) == sorted(expected)


def test_networkx_reads_what_we_write():
    write(graph_of(NESTED, keep="all", labels="label"), file := io.BytesIO(), format="graphml")
    theirs = nx.parse_graphml(file.getvalue())
    assert list(theirs) == ["group", "R&D", "b"] and theirs.number_of_edges() == 5
    assert theirs["group"]["R&D"] == {"weight": 5}


def test_nested_graphs_directions_and_defaults():
    arcs = ["a>b", "b>a", "b>group", "group>a", "group>b"]
    assert rows_of(NESTED, "weight") == [(arc, "5" if arc == "group>a" else "1") for arc in arcs]
    assert content_of(read(Dribble(NESTED.encode(), 7))) == content_of(graph_of(NESTED))


def test_a_graph_straight_within_a_graph_is_read_too():
    text = '<graphml><graph><node id="a"/>\n<graph><node id="b"/></graph></graph></graphml>'
    assert arcs_of(text) == ["a", "b"]


@pytest.mark.parametrize("encoding", ["utf-16", "iso-8859-1", "windows-1252", "utf-8"])
def test_a_declared_encoding(encoding):
    text = f'\n<?xml version="1.0" encoding="{encoding}"?><graphml><graph><node id="é"/>'
    assert arcs_of(f"{text}</graph></graphml>".encode(encoding)) == ["é"]


def test_gml_takes_keys_in_any_order():
    assert rows_of(GML, "w", labels="label") == [("2>café", "0.5")]
    assert arcs_of(GML.replace("directed 1", "")) == ["1>2", "2>1"]
    assert "such as '2'" in notes_of(GML.replace("id 2", "id 3"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml></graphml>', ":1: reach reads no DTD"),
        ('<!DOCTYPE g [<!ENTITY a "b">]>\n<graphml a="&a;"/>', ":1: reach reads no DTD"),
        ('<!DOCTYPE graphml SYSTEM "graphml.dtd"><graphml/>', "no DTD"),
        ("\n\n<graphml><graph>\n<node/>", ":4: this node has no id"),
        ('<graphml><graph>\n<edge source="a"/>', ":2: this edge lacks"),
        ("<graphml><graph>\n<hyperedge/>", ":2: reach does not read a <hyperedge>"),
        ("<graphml>\n</graph>", ":2: this is not valid XML: mismatched tag"),
        ('<?xml version="1.0" encoding="none"?><graphml/>', "with encoding"),
        ("<graphml>" + "<a>" * 600, "500 deep"),
        ("<graphml><!--" + "x" * (18 << 20), "16 MiB"),
        ("graph [\n node [ label 1 ] ]", ":2: this node has no id"),
        ("graph [ ]\n edge [ source 1 target 2 ]", ":2: this is outside the graph"),
        ("graph [ " + "a [ " * 600, "500 deep"),
    ],
    ids=range(13),
)
def test_faults_and_limits(text, message):
    assert message in refusal_of(text)


def test_gml_goes_by_labels_that_are_all_integers():
    nx.write_gml(nx.DiGraph([(7, 1), (1, 0)]), file := io.BytesIO())
    assert arcs_of(file.getvalue()) == ["1>0", "7>1"]


def test_a_value_that_belies_its_type_is_not_passed_over():
    assert "'five'" in refusal_of(NESTED.replace(">5<", ">five<"), where="weight>1")


def test_a_cut_off_file_is_an_error():
    check_cut_off(NESTED, "graphml")
    check_cut_off(GML, "gml")
