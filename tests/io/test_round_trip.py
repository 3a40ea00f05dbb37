"""Any labels, written in any format that holds names, read back the same."""

import io

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import Graph, read
from reachcli.graph.labels import TextLabels
from reachcli.io.tables import batches
from reachcli.io.writer import write
from tests.fuzz.inputs import TOKENS
from tests.io.reading import cells_of, content_of

LOOKALIKES = [
    *(b"source", b"target", b"from", b"to", b"package", b"parent", b"x", b"1", b"2", b"1 2"),
    *(b"digraph {", b'{"a": 1}', b"<?xml", b"[[", b"%%MatrixMarket", b"p sp 2 1", b"sep=;", b"--"),
    *(b"PK\3\4", b"\x1f\x8b", b"BZh91AY&SY", b"PAR1\x15", b"\x89REACH", b"\xff\xfe", b"a\0b\0c\0"),
    *(b"\xef\xbb\xbfa", b"a b # c", b"a b 1,5", b"\2\3\4\5\6", b"source,target", b"*Vertices 1"),
]
labels = st.one_of(
    st.sampled_from(LOOKALIKES),
    st.lists(st.sampled_from(TOKENS), min_size=1, max_size=3).map(b"".join),
    st.binary(min_size=1, max_size=4),
)


def check(names, arcs, format):
    tails, heads = np.array(arcs, int).reshape(-1, 2).T % max(len(names), 1)
    graph = Graph(Graph.from_arrays(tails, heads, len(names)).forward, TextLabels.of(names))
    file = io.BytesIO()
    write(graph, file, format=format)
    copy = read(io.BytesIO(file.getvalue()))
    assert list(map(sorted, content_of(copy))) == list(map(sorted, content_of(graph)))
    return file.getvalue()


@pytest.mark.parametrize("format", ["tsv", "csv", "parquet", "reach", "dot"])
@given(
    st.lists(labels, min_size=1, max_size=6, unique=True),
    st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), max_size=6),
    st.integers(1, 40),
)
def test_any_labels(monkeypatch, format, names, arcs, chunk):
    monkeypatch.setattr(batches, "CHUNK", chunk)
    check(names, arcs, format)


@pytest.mark.parametrize("format", ["tsv", "csv"])
def test_first_rows_that_look_like_something_else(format):
    for tail in LOOKALIKES:
        check([tail], [], format)
        for head in {b"target", b"to", b"3", b"a\tb", b"x y"} - {tail}:
            check([tail, head], [(0, 1)], format)
            check([tail, head, b"8", b"9"], [(0, 1), (2, 3)], format)
    check([b"3", b", # \0"], [(0, 1), (0, 0), (1, 1), (1, 1)], format)
    check([b"title", b"from", b"to", b"8", b"9"], [(1, 2), (3, 4)], format)
    check([b"a" * 65536, b"\n" * 65536, b"from", b"to"], [(0, 1), (2, 3)], format)


@pytest.mark.parametrize("format", ["tsv", "csv"])
@pytest.mark.parametrize("rows", [2, 9000])
@pytest.mark.parametrize("last", [b"NULL", b"NA", b"-1", b"1.0", b"1e+05", b"0,1", b"target"])
def test_labels_that_the_review_would_amend(format, rows, last):
    names = [*(b"%d" % v for v in range(rows)), last]
    check(names, [(v, v + 1) for v in range(rows)], format)


@pytest.mark.parametrize("format", ["tsv", "csv"])
@pytest.mark.parametrize("word", [b"nan", b"NULL", b"Total"])
@pytest.mark.parametrize("as_tail", [None, 0, 8999])
@pytest.mark.parametrize("as_head", [None, 0, 8999])
def test_a_word_for_no_value_gets_quotes_only_at_one_end(format, word, as_tail, as_head):
    names = [*(b"v%d" % v for v in range(9001)), word]
    arcs = [(v, v + 1) for v in range(9000)]
    arcs += [arc for arc in [(9001, as_tail), (as_head, 9001)] if None not in arc]
    text = check(names, arcs, format)
    assert None in (as_tail, as_head) or b'"' not in text


column_names = st.sampled_from(
    ["from", "to", "p", "q r", "1", "Type", "=x", "#n", "a", "id", "bus1"]
)
cells = st.sampled_from(["", "a", "b", "1", "2.5", "NULL", "Undirected", "x,y", "Total", "true"])


@pytest.mark.parametrize("format", ["tsv", "csv"])
@given(
    st.lists(column_names, min_size=4, max_size=4, unique_by=str.lower),
    st.lists(st.tuples(cells.filter(bool), cells.filter(bool), cells, cells), min_size=1),
)
def test_kept_columns(format, header, rows):
    frame = pa.table(list(zip(*rows, strict=True)), names=header)
    graph, file = Graph.from_frame(frame, *header[:2], keep="all"), io.BytesIO()
    write(graph, file, format=format)
    copy = read(io.BytesIO(file.getvalue()), keep="all")
    columns = [cells_of(copy.arc_table, name) for name in copy.arc_table.columns]
    # Without a header, nothing is left of a last column that is empty throughout.
    found = [
        (*arc, *row, "", "")[:4] for arc, *row in zip(content_of(copy)[1], *columns, strict=True)
    ]
    assert sorted(found) == sorted(rows)
