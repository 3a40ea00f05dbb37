"""Parquet files and folders, and data frames: their columns, their types and their labels."""

import datetime
import decimal
import io
import json
import uuid

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reachcli
from reachcli import Graph
from reachcli.io.lists import read_pairs, read_vertices

from ..reading import arcs_of, content_of, graph_of, refusal_of


def parquet(table):
    file = io.BytesIO()
    pq.write_table(pa.table(table), file)
    return file.getvalue()


def written(graph, format="parquet"):
    file = io.BytesIO()
    reachcli.write(graph, file, format=format)
    return file.getvalue()


def table_of(graph):
    return pq.read_table(io.BytesIO(written(graph)))


def folder(path, files):
    for name, table in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_bytes(parquet(table) if table else b"")
    return path


@pytest.mark.parametrize(
    "labels",
    [
        pa.array([1, 2], pa.int16()),
        pa.array([1, 2**63], pa.uint64()),
        pa.array(["1", "2"]),
        pa.array([b"a", b"b"]),
        pa.array([decimal.Decimal(1), decimal.Decimal(2)], pa.decimal128(38, 0)),
        pa.array([uuid.UUID(int=k).bytes for k in (1, 2**127)], pa.uuid()),
    ],
    ids=lambda labels: str(labels.type),
)
def test_labels_go_out_as_they_came(labels):
    table = pa.table({"source": labels[:1], "target": labels[1:]})
    graph = graph_of(parquet(table)).subgraph([0, 1])
    assert table_of(graph).equals(table)
    if labels.type == pa.uuid():
        assert list(graph.labels) == [str(value) for value in labels.to_pylist()]


def test_kept_columns_keep_their_types():
    table = pa.table(
        {
            "app": ["a", "b", "c"],
            "needs": ["b", "c", None],
            "size": pa.array([0.5, None, 2], pa.float32()),
            "at": [datetime.datetime(2024, 1, day, tzinfo=datetime.UTC) for day in (1, 2, 3)],
            "tags": [["x"], [], None],
            "note": ["", None, "y"],
            "ok": [True, False, None],
        }
    )
    stored = written(graph_of(parquet(table), keep="all"), "reach")
    assert table_of(graph_of(stored, keep="all")).equals(pq.read_table(io.BytesIO(parquet(table))))
    for where in "size=0.50", "at<2024-01-02", "ok=true", "size!=":
        assert arcs_of(parquet(table), where=where) == ["a>b", "c"]


ends = st.sampled_from(["a", "b", "", None])


@given(st.lists(st.tuples(ends, ends), min_size=1), st.sampled_from(["1,2", "2,1"]))
def test_empty_labels_are_treated_as_in_text(rows, columns):
    def outcome(content, **options):
        try:
            return written(graph_of(content, columns=columns, keep="all", **options), "csv")
        except reachcli.InputError:
            return None

    text = "from,to,n\n" + "".join(f"{a or ''},{b or ''},{'7' * bool(a or b)}\n" for a, b in rows)
    tails, heads = (pa.array(part, pa.string()) for part in zip(*rows, strict=True))
    table = {"from": tails, "to": heads, "n": [7] * len(rows)}
    assert outcome(parquet(table)) == outcome(text, header=True)


def with_index(table, index):
    about = {"index_columns": index, "columns": []}
    return parquet(pa.table(table).replace_schema_metadata({"pandas": json.dumps(about)}))


def test_the_index_of_pandas_comes_first_where_it_holds_vertices():
    path, weights = ["a>b", "b>c"], [0.5, 1.5]
    assert arcs_of(with_index({"up": [*"bc"], "me": [*"ab"]}, ["me"])) == path
    assert arcs_of(with_index({"up": [*"bc"], "w": weights, "me": [*"ab"]}, ["me"])) == path
    assert arcs_of(with_index({"w": weights, "p": [*"ab"], "q": [*"bc"]}, ["p", "q"])) == path
    assert arcs_of(with_index({"p": [*"ab"], "q": [*"bc"], "arc": [*"xy"]}, ["arc"])) == path
    counted = {"kind": "range", "name": "me", "start": 5, "stop": 7, "step": 1}
    assert arcs_of(with_index({"up": [6, 9]}, [counted])) == ["5>6", "6>9"]


def test_other_columns_are_tried_in_parquet_too():
    assert arcs_of(parquet({"k": [*"xy"], "n0": [*"ab"], "n1": [*"bc"]})) == ["a>b", "b>c"]
    assert "columns='p,q'" in refusal_of(parquet({"k": [*"xy"], "p": [*"ab"], "q": [*"bc"]}))


def test_a_folder_is_one_table(tmp_path):
    files = {
        "kind=a%2Fb/n=1/0.parquet": {"source": [1], "target": [2]},
        "kind=__HIVE_DEFAULT_PARTITION__/n=2/0.parquet": {"w": [5], "target": [3], "source": [2]},
        "_SUCCESS": None,
        "_temporary/1.parquet": {"source": [8], "target": [9]},
        ".0.parquet.crc": None,
    }
    graph = reachcli.read(folder(tmp_path, files), keep="all")
    rows = [[2, 3, 5, None, 2], [1, 2, None, "a/b", 1]]
    assert [list(row.values()) for row in table_of(graph).to_pylist()] == rows
    assert content_of(reachcli.read(tmp_path, columns="n,target"))[1] == [("1", "2"), ("2", "3")]
    assert reachcli.read(tmp_path, where="kind=a/b").m == 1


@pytest.mark.parametrize(
    ("name", "table", "word"),
    [
        ("_delta_log/0.json", None, "Delta"),
        ("_spark_metadata/0", None, "stream"),
        (".hoodie/hoodie.properties", None, "Hudi"),
        ("metadata/v1.metadata.json", None, "Iceberg"),
        ("data/notes.txt", None, "notes.txt"),
        ("data/1.parquet", {"a": [1], "b": [2]}, "lacks the column 'source'"),
    ],
)
def test_folders_that_are_no_plain_table(tmp_path, name, table, word):
    folder(tmp_path, {"data/0.parquet": {"source": [1], "target": [2]}, name: table})
    for path in tmp_path, tmp_path / "data":
        with pytest.raises(reachcli.InputError, match=word):
            reachcli.read(path)


def test_results_serve_as_lists(tmp_path):
    graph = Graph.from_arrays(["a,b", "=c()"], ["=c()", "d"])
    vertices = {"cycle": [0, 0], "vertex": ["d", "=c()"]}
    for content in parquet(vertices), b"cycle,vertex\n0,d\n0,'=c()\n", b"vertex\nd\n'=c()\n":
        assert read_vertices(io.BytesIO(content), graph).tolist() == [2, 1]
    assert read_vertices(folder(tmp_path, {"0.parquet": vertices}), graph).tolist() == [2, 1]
    with pytest.raises(reachcli.UnknownVertexError, match=":3: "):
        read_vertices(io.BytesIO(b"vertex,hops\nd,0\ne,1\n"), graph)
    for format in "csv", "parquet":
        [pairs] = read_pairs(io.BytesIO(written(graph, format)), graph)
        assert (pairs.tails.tolist(), pairs.heads.tolist()) == ([0, 1], [1, 2])


labels = st.text("ab1é", min_size=1, max_size=2)


@given(st.lists(st.tuples(labels, labels), min_size=1))
def test_frames_and_lists_give_the_graph_of_the_file(arcs):
    tails, heads = map(list, zip(*arcs, strict=True))
    graph = graph_of("".join(f"{a},{b}\n" for a, b in arcs), header=False)
    table = pa.table({"q": heads, "p": tails})
    views = pa.table({"q": heads, "p": tails}, pa.schema(dict.fromkeys("qp", pa.string_view())))
    for frame in pa.concat_tables([table[:1], table[1:]]), views:
        assert content_of(Graph.from_frame(frame, "p", "q")) == content_of(graph)
    assert content_of(Graph.from_arrays(tails, np.array(heads))) == content_of(graph)
    for wanted in tails, table["p"], np.array(tails), iter(tails):
        assert graph.vertices(wanted).tolist() == [graph.vertex(label) for label in tails]
    assert Graph.from_frame(table, "p", "q").to_arrow(p=graph.vertices(tails))["p"] == table["p"]


def test_frames_of_each_library():
    query = duckdb.sql("select * from (values ('a', 'b', 1), ('b', 'c', 2)) t(p, q, w)")
    graph = Graph.from_frame(query, where="w>1", keep="w")
    rows = [{"p": "b", "q": "c", "w": 2}, {"p": "a", "q": None, "w": None}]
    assert graph.to_arrow().to_pylist() == rows
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"odd": [{}, 1], "p": [1, 2], "q": [2, None]}, index=[7, 3])
    graph = Graph.from_frame(frame, "p", "q")
    assert content_of(graph) == (["1", "2"], [("1", "2")])
    assert graph.vertices(frame["q"][:1]).tolist() == [1]


def test_wrong_calls_say_what_is_wrong():
    graph = Graph.from_arrays(["a", "b\0"], ["b\0", None])
    assert graph.vertices(["b\0"]).tolist() == [1] and graph.m == 1
    for call, word in [
        (lambda: graph.vertices(["a", "A"]), "'A'"),
        (lambda: graph.vertices("a"), "no list"),
        (lambda: graph.vertices([None]), "no vertex"),
        (lambda: graph.to_arrow(v=[2]), "id 2"),
        (lambda: graph.to_arrow(v=[0], w=[]), "differ in length"),
        (lambda: Graph.from_frame({"p": []}), "data frame"),
        (lambda: Graph.from_frame(pa.table({"p": [1], "q": [2]}), "p", "r"), "'p', 'q'"),
        (lambda: Graph.from_arrays(["", "a"], ["a", "b"]), "place 0"),
    ]:
        with pytest.raises(reachcli.ReachError, match=word):
            call()
