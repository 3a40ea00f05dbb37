import gzip
import io

import pytest

from reachcli import InputError, UnknownVertexError
from reachcli.io.lists import read_pairs, read_rows, read_vertices
from reachcli.io.tables import batches
from tests.io.reading import graph_of

WORDS = graph_of('a\tnew york\n" b"\t#c\n"""q"\tx,y\n')  # ids in this order
NUMBERS = graph_of("5 7\n7 40000000000\n")


def pairs_of(text, graph, **options):
    found = read_pairs(io.BytesIO(text), graph, **options)
    return [pair for batch in found for pair in zip(batch.tails, batch.heads, strict=True)]


@pytest.fixture(params=[3, 1 << 18], autouse=True)
def chunk(request, monkeypatch):
    monkeypatch.setattr(batches, "CHUNK", request.param)


def test_vertices_are_raw_lines():
    text = b'\xef\xbb\xbf b\r\n\n#c\n"q\nnew york'
    assert read_vertices(io.BytesIO(gzip.compress(text)), WORDS).tolist() == [2, 3, 4, 1]
    assert read_vertices(io.BytesIO(b"7\n40000000000\n5\n"), NUMBERS).tolist() == [1, 2, 0]
    assert read_vertices(io.BytesIO(b""), NUMBERS).tolist() == []


def test_an_unknown_vertex_has_a_line_and_a_suggestion():
    with pytest.raises(UnknownVertexError, match=r":3: .*'New York'; did you mean 'new york'"):
        read_vertices(io.BytesIO(b"a\n\nNew York\n"), WORDS)
    with pytest.raises(UnknownVertexError, match=r":2: .*'007'; did you mean '7'"):
        read_vertices(io.BytesIO(b"5\n007\n"), NUMBERS)


def test_pairs():
    assert pairs_of(b"5 7\n\n# remark\n7\t40000000000", NUMBERS) == [(0, 1), (1, 2)]
    assert pairs_of(b"5,7,1\n7,5,0\n", NUMBERS) == [(0, 1), (1, 0)]
    assert pairs_of(b'#c\tnew york\n" b"\ta\n', WORDS) == [(3, 1), (2, 0)]
    assert pairs_of(b"a x,y\n", WORDS) == [(0, 5)]
    assert pairs_of(b"", WORDS) == []
    for text in b"5 7\n5\n", b"5 7\n5 7 7\n":
        with pytest.raises(InputError, match=r":2: .*not one pair"):
            pairs_of(text, NUMBERS)


@pytest.mark.parametrize("separator", [b" ", b"\t", b","])
@pytest.mark.parametrize("mark", [b"#", b"%"])
def test_a_pair_that_starts_like_a_comment_gets_its_answer(mark, separator):
    remarks = b"# tail\thead\n#\n%%these are three\n".replace(b"#", mark)
    odd, plain = mark + b"x" + separator + b"7\n", b"5" + separator + b"7\n"
    text = remarks + odd + plain + remarks + odd
    assert pairs_of(text, NUMBERS, unknown="0") == [(-1, 1), (0, 1), (-1, 1)]
    with pytest.raises(UnknownVertexError, match=":2: "):
        pairs_of(plain + odd, NUMBERS)


def test_unknown_labels_in_pairs():
    text = b"5 7\n\n7 5\n5 6\n"
    assert pairs_of(text, NUMBERS, unknown="0") == [(0, 1), (1, 0), (0, -1)]
    *_, last = read_pairs(io.BytesIO(text), NUMBERS, unknown="0")
    labels, tails, heads = last.echo
    assert (labels[tails[-1]], labels[heads[-1]]) == ("5", "6")
    answered = []
    with pytest.raises(UnknownVertexError, match=r":4: .*'6'"):
        for batch in read_pairs(io.BytesIO(text), NUMBERS):
            answered += batch.tails.tolist()
    assert answered == [0, 1]


@pytest.mark.parametrize(
    "blocks",
    [
        [b"5 7\n", b"7 ", b"5\n", b"7 7\n"],
        [b"5 7\n7", b" 5\n7 7", b"\n"],
        [b"5 7\r\n7 5\r\n7", b" 7\r\n"],
        [b"#x 7\n", b"%y 5\n#", b"z 5\n"],
    ],
)
def test_each_pair_is_given_before_the_next_is_awaited(blocks):
    class Partner:
        rest = iter(blocks)
        sent = 0

        def read(self, size):
            assert answered == self.sent
            block = next(self.rest, b"")
            self.sent += block.count(b"\n")
            return block

    answered = 0
    for batch in read_pairs(Partner(), NUMBERS, unknown="0"):
        answered += len(batch.tails)
    assert answered == 3


def test_rows():
    rows = read_rows(io.BytesIO(b'#c\t0\n\n"x\ny"\t1\na\t\na\tone\n'), WORDS, numbers_from=1)
    assert rows.values.tolist() == [3, 0, -1, 1, 0, 0, -1]
    assert rows.offsets.tolist() == [0, 2, 4, 5, 7]
    assert rows.line_numbers.tolist() == [1, 3, 5, 6]
    assert rows.unknown == "x\ny"
    rows = read_rows(io.BytesIO(b"vertex,component\n7,12\n"), NUMBERS, numbers_from=1)
    assert (rows.values.tolist(), rows.line_numbers.tolist(), rows.unknown) == ([1, 12], [2], None)
    assert read_rows(io.BytesIO(b' b\n"q\n'), WORDS, raw=True).values.tolist() == [2, 4]


def test_an_open_quote_takes_no_later_pair_and_waits_for_none():
    class Partner:
        rest = iter([b"5 7\n", b'"5 7\n'])

        def read(self, size):
            return next(self.rest)

    batches = read_pairs(Partner(), NUMBERS)
    assert len(next(batches).tails) == 1
    with pytest.raises(InputError, match=r":2: .*never closed"):
        next(batches)
    with pytest.raises(InputError, match=r":1: .*never closed"):
        pairs_of(b'"5 7\n7 5\n5" 7\n', NUMBERS, unknown="0")
    assert pairs_of(b'"a\nb"\tc\n', graph_of('"a\nb"\tc\n')) == [(0, 1)]


def test_a_list_may_be_a_table_with_a_header(tmp_path):
    (path := tmp_path / "list").write_bytes(b"To do\nTo;From\n7;5\n")
    assert read_vertices(path, NUMBERS).tolist() == [0, 1]
    assert [(pairs.tails[0], pairs.heads[0]) for pairs in read_pairs(path, NUMBERS)] == [(0, 1)]
