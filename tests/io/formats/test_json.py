"""Node-link data and SBOMs, and the tables that are written as JSON."""

import io
import json
import random

import networkx as nx
import pytest

from reachcli.io.documents import json_outline
from reachcli.io.writer import write
from tests.fuzz import documents
from tests.io.reading import arcs_of, check_cut_off, graph_of, refusal_of, rows_of


@pytest.fixture(params=[1, json_outline.BATCH], autouse=True)
def batch(request, monkeypatch):
    monkeypatch.setattr(json_outline, "BATCH", request.param)


@pytest.mark.parametrize("kind", [nx.MultiDiGraph, nx.Graph])
@pytest.mark.parametrize("key", ["links", "edges"])
def test_what_networkx_writes(kind, key):
    theirs = kind(nx.gnm_random_graph(20, 30, seed=2, directed=True).edges)
    theirs = nx.relabel_nodes(theirs, lambda v: f'],"\\é{v}' if v % 2 else v)
    for number, (*_, data) in enumerate(theirs.edges(data=True)):
        data["w"] = number / 4
    text = json.dumps(nx.node_link_data(theirs, edges=key), sort_keys=True)
    expected = [(f"{a}>{b}", str(w)) for a, b, w in theirs.to_directed().edges(data="w")]
    assert rows_of(text, "w") == sorted(expected)

    write(graph_of(text, keep="w"), file := io.BytesIO(), format="json")
    back = nx.node_link_graph(json.loads(file.getvalue()), edges="edges")
    assert list(back) == list(map(str, theirs))
    assert sorted((f"{a}>{b}", repr(w)) for a, b, w in back.edges(data="w")) == sorted(expected)


@pytest.mark.parametrize(
    ("nodes", "link", "arcs"),
    [
        ([{"name": "a"}, {"name": "b"}], {"source": 1, "target": 0}, "1>0"),
        ([{"name": "a"}, {"name": "b"}], {"source": "b", "target": "a"}, "b>a"),
        ([{"id": "a"}, {"id": "b"}], {"source": 1, "target": 0}, "b>a"),
        ([{"id": 1}, {"id": 0}, {"id": 5}], {"source": 1, "target": 0}, "1>0 5"),
        ([{"key": "a"}], {"source": "a", "target": "b", "undirected": True}, "a>b b>a"),
    ],
)
def test_how_links_name_their_ends(nodes, link, arcs):
    assert arcs_of(json.dumps({"links": [link], "nodes": nodes})) == arcs.split()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"nodes": [{}],\n"links": [{"source": 0, "target": 0},\n{"source": 1}]}', ":3: this `so"),
        ('{"nodes": [{"id": 1},\n{"id": ""}], "links": []}', ":2: this item of `nodes`"),
        ('{"nodes": [], "links": [\n[1, 2]]}', ":2: `links` must hold objects"),
        ('{"nodes": [], "links": [], "other": [1,\n,2]}', ":2: this is not valid JSON"),
        ('{"nodes": [{"id": 1},\n], "links": []}', "not valid JSON"),
        ('{"nodes": [], "links": [],\n"links": []}', ":2: 'links' occurs twice"),
        ('{"nodes": [{"id": "\\ud800"}], "links": []}', "surrogate"),
        ('{"a": ' + "[" * 100_000, "500 deep"),
        ('{"a": ' + "1" * 5000 + "}", "too many digits"),
        ('{"bomFormat": "CycloneDX", "dependencies": [\n{"ref": "a", "dependsOn": "b"}]}', ":2: `"),
    ],
    ids=range(10),
)
def test_faults_and_limits(text, message):
    assert message in refusal_of(text)


def test_the_limit_on_one_item(monkeypatch):
    monkeypatch.setattr(json_outline, "MAX_ITEM", 1 << 10)
    assert "longer than 1 KiB" in refusal_of(
        json.dumps({"nodes": [{"id": [0] * 999}], "links": []})
    )


def test_a_cut_off_file_is_an_error():
    check_cut_off(documents.sbom(random.Random(1)), "json")


def test_damage_is_found_wherever_the_standard_library_finds_it():
    rng = random.Random(0)
    for _ in range(300):
        text = documents.node_link(rng)
        at = rng.randrange(len(text))
        text = text[:at] + rng.choice(["", *',:"[]{}x\\']) + text[at + rng.randrange(2) :]
        try:
            json.loads(text)
        except ValueError:
            assert refusal_of(text, format="json")


@pytest.mark.parametrize(
    "document",
    [
        nx.cytoscape_data(nx.DiGraph([("a", "b", {"w": 2})])),
        {"elements": [{"data": {"id": "a"}}, {"data": {"source": "a", "target": "b", "w": 2}}]},
        {
            "nodes": [{"key": "a"}, {"key": "b"}],
            "edges": [{"source": "a", "target": "b", "attributes": {"w": 2}}],
        },
        {"nodes": [{"id": "a"}], "links": [{"source": {"id": "a"}, "target": {"id": "b"}, "w": 2}]},
    ],
    ids=["cytoscape", "cytoscape's array", "graphology", "after a layout"],
)
def test_other_layouts(document):
    assert rows_of(json.dumps(document), "w") == [("a>b", "2")]


def test_an_object_of_lists(monkeypatch):
    monkeypatch.setattr(json_outline, "MAX_MEMBERS", 2)
    assert arcs_of('{"a": ["b", 1], "b": [], "c": []}') == ["a>1", "a>b", "c"]
    assert "no known tool" in refusal_of('{"a": ["b"], "b": "c"}')
    assert "columns of a table" in refusal_of('{"source": ["a"], "target": ["b"]}')


def test_ends_that_are_no_ids():
    text = '{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1}]}'
    assert "position of a node but no id" in refusal_of(text)
    assert "none of the nodes" in refusal_of(text.replace('0, "target": 1', '"a", "target": "b"'))
