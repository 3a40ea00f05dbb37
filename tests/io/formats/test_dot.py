import io
import random
import shutil
import subprocess

import pytest

from reachcli import UnknownVertexError
from reachcli.io.documents import reading
from reachcli.io.writer import write
from tests.cli.shell import output
from tests.fuzz import documents
from tests.io.reading import arcs_of, check_cut_off, graph_of, refusal_of, rows_of

LISTING = r"""
BEG_G { printf("G\t%d\n", isDirect($)) }
N { printf("N\t%s\t%s\n", $.name, hasAttr($, "kind") ? aget($, "kind") : "") }
E { printf("E\t%s\t%s\t%s\n", $.tail.name, $.head.name, hasAttr($, "kind") ? aget($, "kind") : "") }
"""


@pytest.mark.skipif(not shutil.which("gvpr"), reason="needs Graphviz")
@pytest.mark.parametrize("seed", range(3))
def test_random_programs_mean_what_they_mean_to_graphviz(seed):
    rng = random.Random(seed)
    texts = [documents.dot(rng) for _ in range(100)]
    done = subprocess.run(["gvpr", LISTING], input="".join(texts), capture_output=True, text=True)
    listings = done.stdout.split("G\t")[1:]
    for text, listing in zip(texts, listings, strict=True):
        [directed], *rows = (line.split("\t") for line in listing.splitlines())
        kinds = {row[1]: row[2] for row in rows if row[0] == "N"}
        arcs = [row[1:] for row in rows if row[0] == "E"]
        arcs += [[b, a, kind] for a, b, kind in arcs if directed == "0" and a != b]
        assert sorted(map(str, graph_of(text).labels)) == sorted(kinds), text
        if any(kind for *_, kind in arcs):
            assert rows_of(text, "kind") == sorted((f"{a}>{b}", kind) for a, b, kind in arcs), text
        else:
            assert [arc for arc in arcs_of(text) if arc not in kinds] == sorted(
                f"{a}>{b}" for a, b, _ in arcs
            ), text
        values = [*kinds.values()]
        own = {kind for kind in values if kind and values.count(kind) == 1 and kind not in kinds}
        assert not own or own <= set(map(str, graph_of(text, labels="kind").labels)), text


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("digraph{subgraph cluster_k{a->b} b->{c d} e}", "a>b b>c b>d e"),
        ('# 1 "g"\n// x\n/* y */ STRICT DiGraph "a b"\r{ a -> b; a -> b }', "a>b"),
        ("graph{a--b--b}", "a>b b>a b>b"),
        ('digraph { "x::f" -> "x::g":out:s -> "h" + "i" }', "x::f>x::g x::g>hi"),
        ("digraph { a -> b [key=1]; a -> b [key=1]; a -> b [key=2] }", "a>b a>b"),
        ('digraph { "a\\\\b" -> "c\\nd" }', "a\\\\b>c\\nd"),
        ("digraph {}", ""),
    ],
)
def test_the_grammar(text, arcs):
    assert arcs_of(text) == arcs.split()


def test_several_graphs_need_a_choice():
    text = "digraph { a -> b [k=1] }\ndigraph { b -> c }\ngraph { d }"
    assert ":2: a second graph" in refusal_of(text)
    assert [arcs_of(text, graph=n) for n in (1, 2, 3)] == [["a>b"], ["b>c"], ["d"]]
    assert arcs_of(text, graph="all") == ["a>b", "b>c", "d"]
    assert "holds 3 graphs" in refusal_of(text, graph=4)
    assert output("reach sort --graph 2", text) == "b\nc\n"


def test_what_tools_draw_for_the_eye_is_undone():
    assert arcs_of(r'digraph { "//p:bin" -> "//p:a\n@r//p:b" }') == [
        "//p:bin>//p:a",
        "//p:bin>@r//p:b",
    ]
    assert "nograph:factored" in refusal_of(r'digraph { "//p:a\n...and 7 more items" }')
    legend = "subgraph clusterLegend { legendNode0 -> legendNode1 }"
    assert arcs_of(f"digraph {{ {legend} a -> b [dir=back] }}") == ["a>b"]
    assert arcs_of(r'digraph { node [label="\N!"]; a -> b }', labels="label") == ["a!>b!"]
    assert arcs_of(b'digraph { charset=latin1; "caf\xe9" }') == ["café"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("digraph {\n a -- b }", ":2: arcs are ->"),
        ("digraph {\r\r a -> node }", ":3: DOT needs the head"),
        ('digraph {\n a -> "b }\n\n', ":2: this string never ends"),
        ("digraph { a }\n}", ":2: DOT needs `digraph`"),
        ("digraph { a -> 2b }", "put the name in quotes"),
        ("digraph {" + "{" * 100_000, "500 deep"),
        ('digraph { "' + "x" * 70_000 + '" }', "64 KiB"),
        ("digraph { {%s} -> {%s} }" % ((" ".join(map(str, range(5000))),) * 2), "the limit"),
    ],
    ids=range(8),
)
def test_faults_and_limits(text, message):
    assert message in refusal_of(text)


def test_a_cut_off_file_is_an_error():
    check_cut_off('digraph {\n a -> {b "c"} [x=<y>];\n /* d */ subgraph s { e }\n}', "dot")


def test_the_limit_on_size(monkeypatch):
    monkeypatch.setattr(reading, "MAX_SIZE", 1 << 10)
    assert "larger than 1 KiB" in refusal_of("digraph {" + " " * 2000 + "}")


def test_names_from_an_attribute():
    text = "digraph { n0 [label=app]; n1 [label=lib]; n0 -> n1 -> n2 }"
    assert arcs_of(text, labels="label") == ["app>lib", "lib>n2"]
    assert "choose from 'label'" in refusal_of(text, labels="name")
    with pytest.raises(UnknownVertexError, match="labels='label'"):
        graph_of(text).vertex("app")


def test_columns_are_chosen_kept_and_written():
    text = 'digraph { a -> b; edge [k=NA]; a -> c; a -> d [k="x\\"", "w w"=2] }'
    assert arcs_of(text, where="k=", null="NA") == ["a>b", "a>c", "d"]
    file = io.BytesIO()
    write(graph_of(text, keep="all"), file, format="dot")
    assert rows_of(file.getvalue(), "k", "w w") == [
        ("a>b", "", ""),
        ("a>c", "NA", ""),
        ("a>d", 'x"', "2"),
    ]
