"""Matrix Market, against SciPy's writer, and DIMACS."""

import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from reachcli import ArgumentError
from reachcli.io.tables import batches
from tests.io.reading import arcs_of, graph_of, refusal_of

PATTERN = "%%MatrixMarket matrix coordinate pattern general\n"
REAL = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
@pytest.mark.parametrize("field", ["pattern", "integer", "real", "complex"])
@pytest.mark.parametrize("n", [2, 23])
def test_what_scipy_writes(symmetry, field, n, threads, monkeypatch):
    monkeypatch.setattr(batches, "CHUNK", 100)
    rng = np.random.default_rng(n)
    values = rng.integers(-9, 9, (n, n)) * (rng.random((n, n)) < 0.4)
    values[1, 0] = 3
    values = values * {"real": 1e-7, "complex": 2j}.get(field, 1)
    if symmetry != "general":
        lower = np.tril(values, -1)
        values = lower + {"symmetric": lower, "hermitian": lower.conj()}.get(symmetry, -lower).T
        values[0, 0] = symmetry != "skew-symmetric"
    expected = sorted(zip(*np.nonzero(values), strict=True))
    for matrix in [scipy.sparse.coo_array(values)] + [values] * (field != "pattern"):
        file = io.BytesIO()
        scipy.io.mmwrite(file, matrix, field=field, symmetry=symmetry)
        graph = graph_of(file.getvalue(), threads=threads)
        assert list(graph.labels) == list(range(1, n + 1))
        assert sorted(zip(*graph.arcs(), strict=True)) == expected


def test_stored_zeros():
    text = REAL + "5 5 5\n1 2 0\n2 3 -0.0e5\n3 4 1e-400\n4 5 nan\n5 1 0.001\n"
    assert graph_of(text).m == 5
    assert arcs_of(text, drop_zeros=True) == ["3>4", "4>5", "5>1", "2"]
    assert graph_of(PATTERN + "2 2 1\n1 2\n", drop_zeros=True).m == 1
    symmetric = REAL.replace("general", "symmetric") + "3 3 2\n2 1 0\n3 1 1\n"
    assert arcs_of(symmetric, drop_zeros=True) == ["1>3", "3>1", "2"]
    with pytest.raises(ArgumentError, match="drop_zeros is for matrices"):
        graph_of("1 2 0\n", drop_zeros=True)


def test_loose_spelling():
    banner = " %MatrixMarket MATRIX Coordinate Pattern General\r\n"
    text = banner + "%\r\n\r\n 3 3  2\r\n% x\r\n01\t+2 \r\n\r\n2 1"
    assert arcs_of(text) == ["1>2", "2>1", "3"]
    assert arcs_of(PATTERN + "% remark\n" * 20000 + "1 1 0\n") == ["1"]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (PATTERN + "7 7 5\n1 2\n", 3, "1 of the 5 entries"),
        (PATTERN + "7 7 1\n1 2\n\n2 3\n", 5, "more entries than the 1"),
        (PATTERN + "2 2 1\n0 1\n", 3, "indices start at 1"),
        (PATTERN + "2 2 1\n1 3\n", 3, "'3' is not a whole number from 1 to 2"),
        (PATTERN + "2 2 1\n1 4294967297\n", 3, "from 1 to 2"),
        (PATTERN + "2 3 0\n", 2, "not square"),
        (PATTERN + "2 2\n", 2, "size line"),
        (PATTERN + "3000000000 3000000000 0\n", 2, "2,147,483,646"),
        (PATTERN + "2000000000 2000000000 1\n1 2\n", 2, "2,000,000,000 vertices"),
        (PATTERN + "2000000000 2000000000 9000000000\n1 2\n", 3, "1 of the 9,000,000,000"),
        (REAL + "2 2 1\n1 2", 3, "should have 3 numbers"),
        (REAL + "2 2 1\n1 2 x\n", 3, "not a number"),
        (REAL.replace("coordinate", "array") + "2000000000 2000000000\n1\n", 3, "ends after 1 "),
        (PATTERN.replace("general", "odd") + "1 1 0\n", 1, "'odd'"),
        (PATTERN.replace("matrix ", "vector ") + "1 0\n", 1, "'vector'"),
        ("p sp 2 1\na 1 3 1\n", 2, "outside 1 to 2"),
        ("p sp 2 2\na 1 2 1\n", 2, "1 of the 2"),
        ("p sp 2 2\na 1 2 1\nz 1 2 1\n", 3, "no `a tail head` line"),
    ],
)
def test_faults(text, line, words):
    assert refusal_of(text).startswith(f"<input>:{line}: ")
    assert words in refusal_of(text)


@pytest.mark.parametrize(
    "banner",
    [
        "",
        "% a comment\n",
        "%%MatrixMarke matrix coordinate real general\n",
        REAL[2:],
        REAL[:20] + "\n",
    ],
)
@pytest.mark.parametrize(
    "body", ["3 3 2\n1 2\n2 3\n", "3 3 2\n1 2 .5\n2 3 1\n", "2 2\n1\n0\n0\n1\n"]
)
def test_a_size_line_is_never_an_arc(banner, body):
    assert "banner" in refusal_of(banner + body)


def test_options_settle_a_missing_banner():
    assert arcs_of("3 3 2\n1 2\n2 3\n", header=True) == ["1>2", "2>3"]
    assert arcs_of("3 3 1\n1 2 7\n", header=False) == ["1>2", "3>3"]
    assert arcs_of(PATTERN + "2000000000 2000000000 1\n1 2\n", format="edges", header=True) == [
        "1>2"
    ]


def test_dimacs():
    assert arcs_of("c roads\np sp 3 2\nc arcs\na 1 2 7\na 2 1 -7\n") == ["1>2", "2>1", "3"]
    assert arcs_of("p max 2 1\nn 1 s\nn 2 t\na 1 2 7\n") == ["1>2"]
    assert arcs_of("p edge 2 1\ne 1 2\n") == ["1>2", "2>1"]
    geometric = "p edge 2 1\nd 2 L2\nv 0.5 1\nv 1 1\nx MAXLENGTH 1\ne 1 2\n"
    assert arcs_of(geometric) == ["1>2", "2>1"]
    assert "0 of the 1 entries" in refusal_of("p edge 2 1\nd 1 2\n")
    assert "`p` line" in refusal_of("a 1 2 7\na 2 3 7\n")


@pytest.mark.parametrize("size", [2**31, 2**63, 10**30])
@pytest.mark.parametrize(
    "text",
    [
        "c roads\np sp {0} 1\na 1 2 1\n",
        "%%MatrixMarket matrix coordinate pattern general\n{0} {0} 1\n1 2\n",
        "%%MatrixMarket matrix array real general\n{0} {0}\n1\n",
    ],
)
def test_sizes_past_any_integer_are_refused(text, size):
    assert f":2: {size:,} vertices" in refusal_of(text.format(size))
