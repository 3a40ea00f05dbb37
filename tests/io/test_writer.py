"""A graph that is written reads back the same, here and in other programs."""

import bz2
import gzip
import io
import json
import lzma
import shutil
import subprocess

import numpy as np
import pyarrow.parquet as pq
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st

import reachcli
from reachcli import ArgumentError, Graph
from reachcli.graph.labels import IntegerLabels, TextLabels
from tests.graphs import digraphs, graph_of, pairs

# Pieces that mean something to a reader, or to the detection of formats and headers.
PIECES = [
    *(bytes([byte]) for byte in b'ab12 \t\r\n",;|{}[<#%\\\0\xff'),
    *b"source target from to digraph strict p sp c PK BZh9 PAR1 %%MatrixMarket 0.5".split(),
    *(b"\xef\xbb\xbf", b"\xff\xfe", b"\x1f\x8b", b" # ", "é".encode()),
]
LABELS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=4).map(b"".join)


def named(graph, names):
    return Graph(graph.forward, TextLabels.of(names))


@st.composite
def labelled(draw):
    graph = draw(digraphs(most=6, least=0))
    size = {"min_size": graph.n, "max_size": graph.n, "unique": True}
    if draw(st.integers(0, 4)):
        return named(graph, draw(st.lists(LABELS, **size)))
    values = sorted(draw(st.lists(st.integers(-(10**17), 10**17), **size)))
    return Graph(graph.forward, IntegerLabels(np.array(values, np.int64)))


def content(graph):
    names = list(map(str, graph.labels))
    return sorted(names), sorted((names[t], names[h]) for t, h in pairs(*graph.arcs()))


def written(graph, format):
    file = io.BytesIO()
    reachcli.write(graph, file, format=format)
    return file.getvalue()


@pytest.mark.parametrize("format", ["tsv", "csv", "parquet", "reach"])
@given(graph=labelled())
def test_any_labels_read_back(format, graph):
    again = reachcli.read(io.BytesIO(written(graph, format)))
    assert content(again) == content(graph)


@given(graph=digraphs(least=2))
def test_an_edge_list_keeps_its_vertex_order_and_each_row(graph):
    arcs = np.random.default_rng(0).permutation(pairs(*graph.arcs())).tolist()
    first = reachcli.read(io.BytesIO("".join(f"v{t} v{h}\n" for t, h in arcs).encode()))
    again = reachcli.read(io.BytesIO(written(first, "tsv")))
    assert list(again.labels) == list(first.labels)
    assert pairs(*again.arcs()) == pairs(*first.arcs())


@given(graph=labelled().filter(lambda graph: graph.n))
def test_scipy_reads_the_matrix(graph):
    matrix = scipy.io.mmread(io.BytesIO(written(graph, "mtx")))
    assert matrix.shape == (graph.n, graph.n)
    assert pairs(matrix.row, matrix.col) == pairs(*graph.arcs())


def test_parquet_has_plain_types_and_null_for_no_head():
    graph = graph_of(3, [(0, 1)])
    for subject, kind, names in (graph, "int64", [0, 1, 2]), (named(graph, "xyz"), "string", "xyz"):
        table = pq.read_table(io.BytesIO(written(subject, "parquet")))
        assert table.to_pydict() == {"source": [names[0], names[2]], "target": [names[1], None]}
        assert [str(column.type) for column in table.schema] == [kind, kind]


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_draws_any_label_as_its_text():
    texts = ["node", "a b", 'q"', "end\\", "\\N\\n\\G", "&amp;", "a&b", "%1", "<b>", "a:b", "é→"]
    texts += ["two\nlines", "-1", "// /*"]
    shown = {text: text for text in texts} | {b"caf\xe9": "café", "a\tb": "a␉b"}
    long = "long\n" * 4000 + "end"
    graph = named(graph_of(len(shown) + 1, [(0, 1), (2, 3)]), [*shown, long])
    done = subprocess.run(["dot", "-Tjson"], input=written(graph, "dot"), capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    drawing = json.loads(done.stdout, strict=False)
    drawn = [
        "\n".join(step["text"] for step in node["_ldraw_"] if step["op"] == "T")
        for node in drawing["objects"]
    ]
    assert drawn == [*shown.values(), long] and len(drawing["edges"]) == 2


@pytest.mark.parametrize(
    ("suffix", "library"), [("gz", gzip), ("bz2", bz2), ("xz", lzma), ("zst", None)]
)
def test_the_suffix_picks_format_and_compression(suffix, library, tmp_path):
    graph = Graph.from_arrays(np.arange(150_000) % 7, np.arange(150_000) % 5)
    one, two = tmp_path / f"one.csv.{suffix}", tmp_path / f"two.CSV.{suffix}"
    reachcli.write(graph, one, threads=1)
    reachcli.write(graph, two, threads=2)
    assert one.read_bytes() == two.read_bytes() and one.stat().st_size < 100_000
    assert pairs(*reachcli.read(one).arcs()) == pairs(*graph.arcs())
    if library:
        assert library.decompress(one.read_bytes()) == written(graph, "csv")


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        (("not a graph", io.BytesIO()), {}),
        ((graph_of(1, []), io.StringIO()), {}),
        ((graph_of(1, []), 1), {}),
        ((graph_of(1, []), "no\0file"), {}),
        ((graph_of(1, []), io.BytesIO()), {"format": "xml"}),
        ((graph_of(1, []), io.BytesIO()), {"threads": 0}),
    ],
)
def test_bad_arguments(arguments, options):
    with pytest.raises(ArgumentError):
        reachcli.write(*arguments, **options)


def test_a_byte_order_mark_stays_in_a_label_that_is_copied_in_whole_words():
    graph = Graph.from_arrays(["a", "\ufeffb"], ["\ufeffb", "c" * 40])
    assert content(reachcli.read(io.BytesIO(written(graph, "tsv")))) == content(graph)


def test_a_shared_name_is_stored_and_is_not_skipped_as_unknown():
    named = reachcli.read(io.BytesIO(b"digraph { 1 [name=a]; 2 [name=a] }"), labels="name")
    graph = reachcli.read(io.BytesIO(written(named, "reach")))
    assert graph.select("a").tolist() == [0, 1]
    with pytest.raises(reachcli.UnknownVertexError, match=r"a \(1\)"):
        graph.vertices(["a"], unknown="skip")
    assert b"a (2)" not in written(named.subgraph([0]), "reach")
