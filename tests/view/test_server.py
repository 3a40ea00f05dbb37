"""The API's answers, against NetworkX, and its guards and limits."""

import json
import random
import re
import socket
from itertools import pairwise, product

import networkx as nx
import psutil
import pytest

from tests.cli.shell import failure
from tests.view.serving import serving

ORACLE = nx.relabel_nodes(nx.gnm_random_graph(40, 55, seed=3, directed=True), "v{}".format)
ORACLE.add_edges_from([("Größe", "v1"), ("v1", "a" * 60 + "!"), ("xv1", "v1")])
ORACLE.remove_nodes_from(list(nx.isolates(ORACLE)))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("view")
    arcs = "".join(f'"{a}" -> "{b}"\n' for a, b in ORACLE.edges)
    (folder / "graph.dot").write_text(f"digraph {{ v1 [team=red]; v4 [team=blue]; {arcs} }}")
    (folder / "list.txt").write_text("v1\n")
    return folder


@pytest.fixture(scope="module")
def server(folder):
    with serving("graph.dot", cwd=folder) as served:
        yield served


def test_sets_paths_and_pairs_are_right(server):
    pairs = list(product(ORACLE, repeat=2))
    assert server.ask("pairs", pairs=pairs)["reaches"] == [nx.has_path(ORACLE, *p) for p in pairs]
    for source, target in random.Random(0).sample(pairs, 30):
        path = server.ask("path", source=source, target=target)["path"]
        if nx.has_path(ORACLE, source, target):
            assert len(path) == nx.shortest_path_length(ORACLE, source, target) + 1
            assert (path[0], path[-1]) == (source, target)
            assert all(ORACLE.has_edge(*arc) for arc in pairwise(path))
        else:
            assert path == []
        answer = server.ask("set", expression=f"from({source}) and not to({target})")
        wanted = ({source} | nx.descendants(ORACLE, source)) - {target}
        assert set(answer["vertices"]) == wanted - nx.ancestors(ORACLE, target)
        assert answer["count"] == len(answer["vertices"])


def test_the_address_can_hold_the_parameters(server):
    body = server.request("/api/pairs?source=Gr%C3%B6%C3%9Fe&target=v1")[2]
    assert json.loads(body) == {"reaches": [True], "version": 1, "stale": None}
    everything = server.ask("set", expression="all()")["vertices"]
    part = json.loads(server.request("/api/set?expression=all()&offset=3&limit=2")[2])
    assert (part["vertices"], part["count"]) == (everything[3:5], len(ORACLE))


def test_a_vertex_has_its_attributes_and_neighbours(server):
    info, found = server.ask("info"), server.ask("vertex", label="v1")
    assert (info["vertices"], info["arcs"]) == (len(ORACLE), ORACLE.number_of_edges())
    assert found["attributes"] == {"team": "red"} and info["attributes"] == ["team"]
    assert set(found["successors"]["vertices"]) == set(ORACLE.successors("v1"))
    assert set(found["predecessors"]["vertices"]) == set(ORACLE.predecessors("v1"))
    assert server.ask("set", expression="[team=blue]")["vertices"] == ["v4"]


def test_a_search_ignores_case_and_ranks_the_start_of_a_label_first(server):
    found = server.ask("search", text="v1")["vertices"]
    assert set(found) == {label for label in ORACLE if "v1" in label}
    assert (found[0], found[-1]) == ("v1", "xv1")
    assert server.ask("search", text="gRÖ")["vertices"] == ["Größe"]
    assert server.ask("search", text="v", limit=3)["more"]
    assert server.ask("search", text=".*")["vertices"] == []


@pytest.mark.parametrize(
    "question, parameters, status, message",
    [
        ("set", {"expression": 'file("list.txt")'}, 400, "file"),
        ("drawing", {"show": 'to(file("list.txt"))'}, 400, "file"),
        ("set", {"expression": "from(v1"}, 400, "bracket|\\)"),
        ("set", {"expression": "(" * 5000}, 400, "deep|nest"),
        ("set", {"expression": "v" * 70_000}, 400, "at most 65,536"),
        ("set", {"expression": "v1", "limit": -1}, 400, "whole number"),
        ("set", {"expresion": "v1"}, 400, "choose from expression"),
        ("set", {"expression": ["v1"]}, 400, "one text"),
        ("set", {"expression": "\ud800"}, 400, "surrogate"),
        ("path", {"source": "v1"}, 400, "target is missing"),
        ("path", {"source": "v1", "target": "größe"}, 404, "did you mean 'Größe'"),
        ("pairs", {"pairs": [["v1"]]}, 400, "no list of pairs"),
        ("pairs", {"pairs": [["v1", ""]]}, 404, "no vertex"),
        ("pairs", {"pairs": [["v1", "v2"]] * 100_001}, 422, "100,000 at a time"),
        ("drawing", {"show": "v1", "open": "v1"}, 400, "give one"),
        ("drawing", {"whole": {}}, 400, "true or false"),
        ("drawing", {"cluster": "("}, 400, "regular expression"),
        ("nothing", {}, 404, "choose from info"),
    ],
)
def test_a_bad_question_gets_a_message(server, question, parameters, status, message):
    assert re.search(message, server.ask(question, status, **parameters))


@pytest.mark.parametrize(
    "request_, status",
    [
        ({"Host": "example.test"}, 403),
        ({"Host": "localhost.example.test"}, 403),
        ({"Origin": "http://example.test"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec_Fetch_Site": "cross-site"}, 403),
        ({"Host": "localhost:9", "Origin": "http://localhost:9"}, 200),
        ({"method": "DELETE"}, 405),
        ({"method": "POST", "Content_Length": str(1 << 25)}, 413),
        ({"body": b"{"}, 400),
        ({"body": b"[]"}, 400),
        ({"body": b"\xff"}, 400),
        ({"body": b"[" * 100_000}, 400),
    ],
    ids=lambda value: str(value)[:50],
)
def test_the_guards(server, request_, status):
    found, headers, body = server.request("/api/info", **request_)
    assert found == status and ("error" in json.loads(body)) == (status != 200)
    assert "Access-Control-Allow-Origin" not in headers


def test_only_the_files_of_the_page_are_served(server):
    status, headers, body = server.request("/")
    assert status == 200 and b"<title>" in body
    assert "default-src 'none'" in headers["Content-Security-Policy"]
    assert server.request("/", Host="example.test")[0] == 403
    for name in "/../server.py", "/%2e%2e/server.py", "/graph.dot":
        assert server.request(name)[0] == 404


def test_it_listens_on_the_loopback_address_alone_and_outlives_nonsense(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert [each.laddr.ip for each in sockets if each.status == "LISTEN"] == ["127.0.0.1"]
    for nonsense in b"\x16\x03\x01\r\n\r\n", b"GET /api/in", b"GET /api/info HTTP/1.1\r\n\r\n":
        with socket.create_connection(("127.0.0.1", server.port)) as line:
            line.sendall(nonsense)
    assert server.ask("info")["version"] == 1


def test_a_question_that_takes_too_long_is_stopped(folder):
    with serving(folder / "graph.dot", "--timeout", "1") as server:
        assert "too long" in server.ask("set", 422, expression='regex("^(a|aa)+(a|aa)+$")')
        assert server.ask("set", expression="v1")["count"] == 1


def test_a_large_set_is_never_cut_in_silence(tmp_path):
    (tmp_path / "chain.tsv").write_text("".join(f"{v}\t{v + 1}\n" for v in range(100_000)))
    with open(tmp_path / "chain.tsv") as file, serving(stdin=file) as server:
        assert "limit and offset" in server.ask("set", 422, expression="all()")
        assert server.ask("set", expression="all()", offset=100_000)["vertices"] == ["100000"]
        assert "at most 1,000 vertices" in server.ask("drawing", 422, whole=True)


def test_a_port_that_is_taken(server, folder):
    assert "--port" in failure(f"reach view {folder}/graph.dot --port {server.port}")
