"""Columns beside the arcs: conditions, kept columns, and the options that shape a table."""

import csv
import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import reachcli

from .reading import Dribble, arcs_of, graph_of, refusal_of


def written(graph, format):
    file = io.BytesIO()
    reachcli.write(graph, file, format=format)
    return file.getvalue()


def rows_of(graph):
    return list(csv.reader(io.StringIO(written(graph, "csv").decode(), newline="")))


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
    return text.getvalue()


cells = st.text('ab ,"\n#', max_size=3)
tables = st.lists(st.tuples(st.sampled_from("pqr1"), st.sampled_from("pqr1"), cells, cells))


@given(tables)
def test_rows_follow_their_arcs(table):
    header = ["source", "target", "x", "y"]
    text = as_csv([header, *table])
    assert rows_of(graph_of(text, keep="all")) == [header, *map(list, table)]
    stored = written(graph_of(text, keep="y,x"), "reach")
    graph = graph_of(stored, where="x!=a,b", keep="y")
    part = graph.subgraph([v for v, label in enumerate(graph.labels) if label != "r"])
    left = [[t, h, y] for t, h, x, y in table if x not in ("a", "b", "a,b") and "r" not in (t, h)]
    assert [row for row in rows_of(part)[1:] if row[1]] == left


def test_columns_span_batches(threads):
    rng = np.random.default_rng(1)
    tails, heads = rng.integers(0, 5000, (2, 700_000)).tolist()
    tails[-5] = 5001
    lines = [f"{t}\t{h}\t{t - h}\n" for t, h in zip(tails, heads, strict=True)]
    lines[1000] += "# a comment\n\n77\n"
    graph = graph_of("".join(lines), where="3>0", keep="3", threads=threads)
    ends = [graph.labels[ids] for ids in graph.arcs()]
    assert graph.m == sum(t > h for t, h in zip(tails, heads, strict=True))
    assert np.array_equal(graph.column("column3"), ends[0] - ends[1])


def test_conditions_keep_all_vertices_and_name_their_faults():
    text = "from,to,kind,n\na,b,hard,1\nb,c,,NA\nc,d,soft,2\n"
    assert arcs_of(text, where="kind=") == ["b>c", "a", "d"]
    assert arcs_of(text, where=["kind!=", "n>1"]) == ["c>d", "a", "b"]
    assert arcs_of(text, where="n<2", null="NA") == ["a>b", "c", "d"]
    assert "'NA'" in refusal_of(text, where="n<2") and "to null" in refusal_of(text, where="n<2")
    assert "'kind', 'n'" in refusal_of(text, where="sort=x")
    assert "'hard'" in refusal_of(text, where="kind=Hard")
    assert "'size>=10'" in refusal_of(text, where="kind")
    assert "give a number" in refusal_of(text, where="kind<x")
    with pytest.raises(reachcli.InputError, match="from 'b' to 'c' is 'NA'"):
        graph_of(text, keep="n").column("n")


def test_a_header_that_proves_an_arc_keeps_its_cells():
    graph = graph_of("parent child 1\nchild x 2\n", keep="3")
    assert graph.column("3").tolist() == [1, 2]


def test_undirected_arcs_share_their_row():
    graph = graph_of("1 2 5\n2 2 6\n", undirected=True, keep="all")
    assert rows_of(graph)[1:] == [["1", "2", "5"], ["2", "1", "5"], ["2", "2", "6"]]


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_a_matrix_keeps_its_values(symmetry, dense):
    half = np.tril(np.random.default_rng(2).integers(-2, 3, (6, 6)), -1) / 4
    half = half * (1 + 2j) if symmetry == "hermitian" else half
    matrix = half + {"general": 3, "skew-symmetric": -1}.get(symmetry, 1) * half.conj().T
    file = io.BytesIO()
    scipy.io.mmwrite(file, matrix if dense else scipy.sparse.coo_array(matrix), symmetry=symmetry)
    graph = graph_of(written(graph_of(file.getvalue(), keep="all"), "reach"), keep="all")
    assert np.array_equal(scipy.io.mmread(io.BytesIO(written(graph, "mtx"))).toarray(), matrix)
    assert graph_of(file.getvalue(), where="value>0").m == np.count_nonzero(matrix.real > 0)


def test_a_matrix_takes_only_numbers():
    with pytest.raises(reachcli.ReachError, match="'x'"):
        written(graph_of("from,to,kind\n1,2,x\n", keep="all"), "mtx")
    assert arcs_of("p sp 3 2\na 1 2 5\nc\na 2 3 9\n", where="value>5") == ["2>3", "1"]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_skipped_lines_still_count(end):
    top = f'a "title{end}{"x" * 65526}{end}{"y" * 70000}{end}'
    assert arcs_of(f"{top}a b{end}", skip=3) == ["a>b"]
    assert reachcli.read(Dribble(f"{top}a b{end}".encode(), 999), skip=3).m == 1
    assert graph_of(f"{top}from,to{end}a,b", skip=3).origin.guesses["header"] == "line 4"
    assert refusal_of(f"{top}a,b{end}c,d,e", skip=3).startswith("<input>:5:")
    assert "3 lines" in refusal_of(top, skip=4)


@pytest.mark.parametrize("option", ["labels", "graph", "sheet"])
def test_a_table_refuses_the_options_of_documents(option):
    assert f"{option} does not apply" in refusal_of("a b\n", **{option: "1"})
