"""The answer, and the line of the first fault, are the same wherever chunks and reads end."""

import csv
import io
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import InputError, read
from reachcli.graph.labels import IntegerLabels, RangeLabels
from reachcli.io.tables import batches
from tests.fuzz import checks, inputs
from tests.io.reading import Dribble, content_of, graph_of

words = st.text('ab1,"\n\r\t;# {', min_size=1, max_size=5)
integers = st.one_of(st.integers(0, 20), st.integers(0, 10**10), st.integers(-(2**65), 2**65))


def expected_of(arcs):
    labels = list(dict.fromkeys(label for arc in arcs for label in arc))
    if all(isinstance(label, int) or label.strip("1") == "" for label in labels):
        labels.sort(key=int)
    by_tail = sorted(arcs, key=lambda arc: labels.index(arc[0]))
    return [str(label) for label in labels], [(str(tail), str(head)) for tail, head in by_tail]


def each_way(data, sizes, folder, monkeypatch):
    """The data as a file and as a stream, under each chunk size."""
    monkeypatch.setattr("reachcli.io.files.source.FIRST_READ", 64)
    path = folder / "graph"
    path.write_bytes(data)
    for size in sizes:
        monkeypatch.setattr(batches, "CHUNK", size)
        yield path
        yield Dribble(data, size)


@given(st.lists(st.tuples(words, words), max_size=12), st.sampled_from(["\n", "\r\n", "\r"]))
def test_quoted_labels_across_every_border(threads, monkeypatch, arcs, line_end):
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator=line_end).writerows(arcs)
    for size in 1, 2, 3, 5, 11, 40:
        monkeypatch.setattr(batches, "CHUNK", size)
        graph = graph_of(text.getvalue(), delimiter=",", header=False, split="", threads=threads)
        assert content_of(graph) == expected_of(arcs)


@given(st.lists(st.tuples(integers, integers), max_size=30), st.integers(1, 200))
def test_integers_of_any_size(threads, monkeypatch, arcs, size):
    monkeypatch.setattr(batches, "CHUNK", size)
    text = "".join(f"{tail}\t{head}\n" for tail, head in arcs)
    for format in "edges", "adjacency":
        assert content_of(graph_of(text, format=format, null="", threads=threads)) == expected_of(
            arcs
        )


@pytest.mark.parametrize("further", ["", " 1", " -2.5e-3 7", "\r", " "])
def test_clean_rows_of_every_length(further, threads):
    rng = random.Random(1)
    for digits in 3, 8, 9:
        ends = [rng.randrange(10 ** rng.randint(1, digits)) for _ in range(4000)]
        arcs = list(zip(ends[::2], ends[1::2], strict=True))
        graph = graph_of("".join(f"{a} {b}{further}\n" for a, b in arcs), threads=threads)
        found = zip(*(graph.labels[ids].tolist() for ids in graph.arcs()), strict=True)
        assert list(found) == sorted(arcs, key=lambda arc: arc[0])


@pytest.mark.parametrize("delimiter", ["\t", ",", " "])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_odd_rows_among_clean_rows_of_text(delimiter, line_end):
    arcs = [(f"a{i}" + "x" * (i % 40), f"b{i % 7}") for i in range(300)]
    rows = [delimiter.join(arc) for arc in arcs]
    odd = '"{0}"{2}{1}', '{0}{2}"{1}"', " {0}{2}{1}", "{0} {2}{1}", "{0}{2} {1}", "{0}{2}{1} "
    odd += "#a{2}b{3}{0}{2}{1}", "{3}{0}{2}{1}", "{0}{2}{1}{2}"
    for index, form in enumerate(odd, 1):
        rows[30 * index] = form.format(*arcs[30 * index], delimiter, line_end)
    graph = graph_of(line_end.join(rows), delimiter=delimiter, header=False, comments="#")
    assert content_of(graph) == expected_of(arcs)


@pytest.mark.parametrize("odd", ["007", "12e34", "+7", "7.", "7:", "7/", "1234567x", "\u0667"])
def test_text_among_integers_changes_only_the_order(odd, threads, monkeypatch):
    monkeypatch.setattr(batches, "CHUNK", 150)
    for place in range(40, 48):
        arcs = [(100 - i, 7) for i in range(60)]
        arcs[place] = (odd, 7) if place % 3 else (7, odd)
        text = "".join(f"{tail} {head}\n" for tail, head in arcs)
        assert content_of(graph_of(text, threads=threads)) == expected_of(arcs)


def test_dense_and_sparse_integers():
    assert isinstance(graph_of("5 6\n7\n6 8\n").labels, RangeLabels)
    assert isinstance(graph_of("-1 0\n1 0\n").labels, RangeLabels)
    sparse = graph_of("2147483647 0\n9\n").labels
    assert isinstance(sparse, IntegerLabels)
    assert list(sparse) == [0, 9, 2147483647]


def test_many_text_labels_in_order_of_appearance(threads, monkeypatch):
    monkeypatch.setattr(batches, "CHUNK", 2000)
    ends = [f"{x:x}-" * (1 + x % 7) for x in np.random.default_rng(0).integers(0, 9000, 40000)]
    arcs = list(zip(ends[::2], ends[1::2], strict=True))
    labels, found = content_of(graph_of("".join(f"{a} {b}\n" for a, b in arcs), threads=threads))
    assert labels == list(dict.fromkeys(ends))
    assert sorted(found) == sorted(arcs)


@pytest.mark.parametrize(
    ("top", "row", "fault", "line"),
    [
        ("", "1 2\n", "1 2 x\n", 20001),
        ("from,to\r\n", '"a\r\nb",c\r\n', "x,y,z\r\n", 40002),
        ("%%MatrixMarket matrix coordinate pattern general\n9 9 99999\n", "1 2\n", "0 1\n", 20003),
        ("%%MatrixMarket matrix coordinate pattern general\n9 9 20000\n", "1 2\n", "2 1\n", 20003),
    ],
    ids=["text column", "quoted lines", "index", "count"],
)
def test_the_first_fault_is_reported(top, row, fault, line, threads, tmp_path, monkeypatch):
    data = (top + row * 20000 + (fault + row * 50) * 50).encode()
    for source in each_way(data, [333, 4096, 1 << 18], tmp_path, monkeypatch):
        with pytest.raises(InputError) as caught:
            read(source, threads=threads)
        assert caught.value.line == line


def test_rows_longer_than_a_chunk(threads, tmp_path, monkeypatch):
    data = b"1 2\n0 " + b" ".join(b"%d" % i for i in range(1, 30000)) + b"\n2 1\n"
    for source in each_way(data, [100], tmp_path, monkeypatch):
        assert read(source, format="adjacency", threads=threads).m == 30001
    for source in each_way(data, [100], tmp_path, monkeypatch):
        assert read(source, format="pairs", threads=threads).m == 15002


def test_a_short_run_of_the_fuzzer():
    graphs = 0
    for seed in range(150):
        rng = random.Random(seed)
        graphs += checks.check(*inputs.make(rng), rng)
    assert 30 < graphs < 120
