import io
import sys

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from reachcli import read
from tests.io.reading import arcs_of, content_of, graph_of, notes_of, refusal_of


def parquet(**columns):
    file = io.BytesIO()
    pq.write_table(pa.table(columns), file)
    return file.getvalue()


@pytest.mark.parametrize("kind", ["int8", "uint64", "float64", "string", "large_binary"])
def test_integers_in_any_type(kind, tmp_path):
    tails, heads = (
        pa.array(ends).cast("string").cast(kind) for ends in ([9, 10, 3], [10, 2, None])
    )
    (tmp_path / "g").write_bytes(parquet(u=tails, v=heads))
    assert content_of(read(tmp_path / "g")) == (["2", "3", "9", "10"], [("9", "10"), ("10", "2")])


def test_text_appears_row_by_row(monkeypatch):
    monkeypatch.setattr("reachcli.io.formats.parquet.BATCH", 2)
    data = parquet(u=pa.array(["z", "x", None, "w"]).dictionary_encode(), v=["y", "z", None, ""])
    assert content_of(graph_of(data)) == (["z", "y", "x", "w"], [("z", "y"), ("x", "z")])


def test_integers_that_grow_in_a_later_batch(monkeypatch):
    monkeypatch.setattr("reachcli.io.formats.parquet.BATCH", 1)
    graph = graph_of(parquet(u=[1, -5], v=pa.array([2, 2**64 - 1], pa.uint64())))
    assert content_of(graph)[0] == ["-5", "1", "2", str(2**64 - 1)]


def test_columns():
    data = parquet(weight=[0.5], Target=["b"], Source=["a"])
    assert arcs_of(data) == ["a>b"]
    assert graph_of(data).origin.guesses["columns"] == "3,2" and not notes_of(data)
    assert arcs_of(data, columns="2,source") == ["b>a"]
    assert "choose from 'weight'" in refusal_of(data, columns="x,y")
    assert "double" in refusal_of(data, columns="1,2")


def test_faults(monkeypatch):
    data = parquet(u=["a"], v=["b"])
    assert "Parquet" in refusal_of(data[:-3])
    assert "Parquet" in refusal_of("a b\n", format="parquet")
    assert arcs_of(parquet(u=[None, 1], v=[2, 3])) == ["1>3", "2"]
    assert "list" in refusal_of(parquet(u=["a"], v=[["b"]]))
    assert "two columns" in refusal_of(parquet(u=["a"]))
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert "reachcli[parquet]" in refusal_of(data)
