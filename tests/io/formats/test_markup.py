"""What is written as GraphML, JSON or Mermaid keeps labels as text, or refuses them by name."""

import io
import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import Graph, OutputError
from reachcli.graph.labels import TextLabels
from reachcli.io.writer import write
from tests.cli.shell import failure, output
from tests.io.reading import content_of, graph_of

MARKS = ["</node>", "]]>", '"', "\\", "&amp;", "#35;", " ", "\n", "end", "`", "_", "1", "a", "é"]
pieces = st.sampled_from(MARKS) | st.characters(min_codepoint=32, exclude_categories=["Cs", "Cn"])


def names_with(*controls):
    name = st.lists(pieces | st.sampled_from(controls), min_size=1, max_size=4).map("".join)
    return st.lists(name, min_size=1, max_size=6, unique=True)


def path_through(names):
    ids = range(max(len(names) - 1, 1))  # the last is isolated
    return Graph(Graph.from_arrays(ids[:-1], ids[1:], len(names)).forward, TextLabels.of(names))


def written(graph, format, threads=1):
    write(graph, file := io.BytesIO(), format=format, threads=threads)
    return file.getvalue()


@pytest.mark.parametrize(("format", "controls"), [("graphml", "\t\r"), ("json", "\t\r\0\x1f")])
@given(data=st.data())
def test_any_text_reads_back(format, controls, threads, data):
    graph = path_through(data.draw(names_with(*controls)))
    copy = graph_of(written(graph, format, threads))
    assert list(map(sorted, content_of(copy))) == list(map(sorted, content_of(graph)))


@given(names_with("\n"))
def test_mermaid_gets_no_markup(names):
    lines = written(path_through(names), "mermaid").decode().split("\n")
    for number, name in enumerate(names):
        [text] = re.fullmatch(rf'  n{number}\["(.*)"\]', lines[1 + number]).groups()
        assert not set(re.sub(r"#\d+;|<br>", "", text)) & set('"<>&#;`*$:\\[]')
        assert re.sub(r"#(\d+);", lambda x: chr(int(x[1])), text.replace("<br>", "\n")) == name
    assert lines[1 + len(names) : -1] == [f"  n{v} --> n{v + 1}" for v in range(len(names) - 2)]


@pytest.mark.parametrize(
    ("format", "label", "named"),
    [
        ("graphml", b"a\1", r"'a\x01'"),
        ("graphml", "\uffff", r"'\uffff'"),
        ("json", b"caf\xe9", r"'caf\xe9'"),
        ("mermaid", b"caf\xe9", "with encoding"),
        ("json", b"", "empty"),
    ],
)
def test_other_labels_are_refused_by_name(format, label, named):
    with pytest.raises(OutputError, match=re.escape(named)):
        written(path_through(["a", label, "b"]), format)


def test_tables_are_objects():
    assert json.loads(output("reach dominators -s a --to json", "a 7\n")) == [
        {"vertex": "a", "dominator": None},
        {"vertex": "7", "dominator": "a"},
    ]
    assert output("reach scc --min-size 2 --to json", "1 2\n") == "[]\n"
    assert output("reach sort --to jsonl", "1 2\n") == '{"vertex": 1}\n{"vertex": 2}\n'
    assert json.loads(output("reach sort --to json", f"1 {2**53 + 1}\n"))[1] == {
        "vertex": str(2**53 + 1)
    }
    weighted = json.loads(output("reach levels --weight 3 --to json", "a b 0.5\n"))
    assert list(weighted[1].values()) == ["b", 0.5]


def test_arcs_are_node_link_data():
    data = json.loads(output("reach closure --to json", "1 2\n2 3\n"))
    assert len(data["nodes"]) == 3 and {"source": 1, "target": 3} in data["edges"]
    table = "package,depends_on,source\na,b,c\n"
    assert "'source'" in failure("reach convert -q --keep all --columns 1,2 --to json", table)
