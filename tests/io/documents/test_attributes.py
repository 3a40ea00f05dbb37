"""The attributes of documents: as tables, as labels, and written out again."""

import io
import json
import tracemalloc

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import OutputError
from reachcli.core.run import Run
from reachcli.io.options import Options, Wanted
from reachcli.io.reader import read_graph
from reachcli.io.writer import write
from tests.cli.shell import failure, output
from tests.io.reading import arcs_of, cells_of, graph_of

FORMATS = ["dot", "graphml", "gml", "json"]
MARKS = [*'"\\&<\n\t #é1a', "&#10;", "\\n", "\\N", "//a", "]", "\1"]
texts = st.lists(st.sampled_from(MARKS), max_size=3).map("".join)
names = st.sampled_from(["key", "label", "id", "directed", "a", "A", "w_1", "data"]) | texts
kinds = st.sampled_from(
    [texts, st.booleans(), st.integers(-(2**63), 2**63 - 1), st.floats(), texts | st.integers()]
)


@st.composite
def node_link(draw):
    ids = draw(st.lists(texts.filter(bool) | st.sampled_from("123"), min_size=1, unique=True))
    of_nodes, of_links = (
        st.fixed_dictionaries({}, optional=draw(st.dictionaries(names, kinds, max_size=2)))
        for _ in range(2)
    )
    ends = st.fixed_dictionaries({key: st.sampled_from(ids) for key in ("source", "target")})
    links = [draw(of_links) | each for each in draw(st.lists(ends, max_size=4))]
    nodes = [draw(of_nodes) | {"id": id} for id in ids]
    return json.dumps({"directed": True, "nodes": nodes, "links": links})


def written(graph, format):
    write(graph, file := io.BytesIO(), format=format)
    return file.getvalue()


def everything(graph, typed):
    """Each vertex and arc with its cells. Null is no cell, and empty text is one."""

    def cells(table, item):
        for name in sorted(table.columns):
            codes, values = table.column(name)
            if (code := int(codes[item])) >= 0:
                text, kind = values[code], values.type.replace("json", "text")
                is_real = values.type == "real" and typed
                yield name, repr(float(text)) if is_real else text, kind if typed else ""

    labels = [str(label) for label in graph.labels]
    arcs = [(labels[tail], labels[head]) for tail, head in zip(*graph.arcs(), strict=True)]
    return [
        sorted((key, *cells(table, item)) for item, key in enumerate(keys))
        for keys, table in ((labels, graph.vertex_table), (arcs, graph.arc_table))
    ]


@pytest.mark.parametrize("format", FORMATS)
@given(node_link())
def test_what_is_written_reads_back_or_is_refused(format, text):
    graph = graph_of(text, keep="all")
    try:
        copy = graph_of(written(graph, format), keep="all")
    except OutputError as error:
        assert "cannot hold" in str(error)
    else:
        assert everything(copy, format != "dot") == everything(graph, format != "dot")


@pytest.mark.parametrize(
    ("format", "parse"),
    [
        ("graphml", nx.parse_graphml),
        ("gml", lambda text: nx.parse_gml(text.decode())),
        ("json", lambda text: nx.node_link_graph(json.loads(text), edges="edges")),
    ],
)
def test_networkx_gets_the_types(format, parse):
    theirs = nx.DiGraph([("é", "b", {"w": 1e20, "n": 7, "s": "7"}), ("b", "c", {"w": 0.5})])
    theirs.nodes["b"]["size"] = 3
    graph = graph_of(json.dumps(nx.node_link_data(theirs, edges="edges")), keep="all")
    back = parse(written(graph, format))
    assert (back.adj, dict(back.nodes)) == (theirs.adj, dict(theirs.nodes))


def test_json_lines_tell_empty_text_from_null():
    lines = written(graph_of('digraph { a -> b [k=""]; a -> c }', keep="k"), "jsonl").splitlines()
    assert [json.loads(line)["k"] for line in lines] == ["", None]


def test_only_the_wanted_attributes_are_read():
    text = b"digraph { 9 [a=x, b=1]; 2 [a=y]; 9 -> 5 }"
    assert graph_of(text).vertex_table is None
    table = read_graph(Run(), io.BytesIO(text), Options(attributes=Wanted(["A"]))).vertex_table
    assert (list(table.columns), table.known) == (["a"], ["a", "b"])
    assert cells_of(table, "a") == ["y", "", "x"]


def test_vertices_that_share_a_name_stay_apart():
    text = 'digraph { 1 [name=x]; 2 [name=x]; 3 [name="x (1)"]; 4 [name=y]; 1 -> 2 -> 3; x; 5 }'
    assert arcs_of(text, labels="name") == ["x (1) (1)>x (2)", "x (2)>x (1)", "5", "x", "y"]
    namesakes = graph_of(text, labels="name").origin.namesakes
    assert namesakes == {b"x": [b"x (1) (1)", b"x (2)", b"x"]}


def test_memory_follows_the_cells():
    lines = [f"{v} -> {v + 1} [a{v % 300}={v}]" for v in range(20_000)]
    text = "\n".join(["digraph {", *lines, "}"])
    tracemalloc.start()
    size = len(written(graph_of(text, keep="all"), "json"))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert size > 20_000 * 20 and peak < 20_000 * 300 * 4  # less than an id for each possible cell


@pytest.mark.parametrize(
    ("suffix", "text", "parts"),
    [
        (
            "dot",
            r'strict digraph G { a [w=1.50]; a -> b [label="x\ny\"", e=""] }',
            ['strict digraph "G"', '"1.50"', r'"x\ny\""', '"e"=""'],
        ),
        (
            "json",
            '{"nodes": [{"id": "1", "x": [1]}],"links": [{"source": "1", "target": "2", "s": ""}]}',
            ['{"id": "1", "x": [1]}', '"links"', '"s": ""'],
        ),
        (
            "graphml",
            '<graphml><key id="d" for="edge" attr.name="w" attr.type="float"/><graph id="G">'
            '<edge id="e" source="a" target="b"><data key="d">2</data></edge></graph></graphml>',
            ['<edge id="e"', '"float"', '<graph id="G"'],
        ),
        ("gml", 'graph [ directed 1 node [ id 4 label "a" ] ]', ['id 4 label "a"']),
    ],
)
def test_replacing_a_document_keeps_all(suffix, text, parts, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = output(f"cat > g.{suffix}; reach reduce -q g.{suffix} -o g.{suffix}; cat g.*", text)
    assert [part for part in parts if part not in result] == []


@pytest.mark.parametrize(
    ("text", "options", "lost"),
    [
        ("digraph { a /* why */ }", "", "comments"),
        ("digraph { subgraph cluster_x { a } }", "", "subgraphs"),
        ("graph { a -- b }", "", "undirected"),
        ("digraph { a [label=x] }", "--labels label", "ids"),
    ],
)
def test_or_else_it_is_refused(text, options, lost, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert lost in failure(f"cat > g.dot; reach reduce g.dot -o g.dot {options}", text)
    assert (tmp_path / "g.dot").read_text() == text
