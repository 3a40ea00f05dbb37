import gzip
import io
import struct
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reachcli import ArgumentError, Graph, InputError, LimitError, read
from reachcli.graph.labels import IntegerLabels, RangeLabels, TextLabels
from reachcli.io.formats import _sections as sections
from reachcli.io.formats.reach import dump, load
from tests.graphs import digraphs, graph_of, pairs

FIXTURES = Path(__file__).parents[1] / "fixtures"
ARCS = [(0, 1), (0, 1), (1, 2), (2, 1), (2, 2), (3, 0)]
WORDS = ["app", "lib\tc", "naïve", "", "alone"]


def text_labels(words):
    raw = [word.encode() for word in words]
    return TextLabels(np.frombuffer(b"".join(raw), np.uint8), np.cumsum([0, *map(len, raw)]))


def sample(labels=None):
    return Graph(graph_of(5, ARCS).forward, labels or text_labels(WORDS))


def dumped(graph, extra=None):
    file = io.BytesIO()
    dump(graph, file, extra)
    return file.getvalue()


def by_the_manual(arrays, flags=1, code=None, shift=0):
    """A second writer, which follows docs/reference/reach-file.md and checks nothing."""
    table = body = b""
    start = 64 + 64 * len(arrays)
    for name, array in arrays.items():
        data = array.astype(array.dtype.newbyteorder("<")).tobytes()
        padded = data + bytes(-len(data) % 64)
        kind = (code or {}).get(name, array.dtype.str[1:])
        table += name.encode().ljust(32, b"\0") + kind.encode().ljust(4, b"\0")
        flag = flags if isinstance(flags, int) else flags.get(name, 1)
        place = start + len(body) + shift
        table += struct.pack("<IQQII", flag, place, len(data), zlib.crc32(padded), 0)
        body += padded
    rest = struct.pack("<QI", start + len(body), len(arrays)) + bytes(36) + table
    return b"\x89REACH\r\n" + struct.pack("<II", 1, zlib.crc32(rest)) + rest + body


def int64(*values):
    return np.array(values, np.int64)


PLAIN = {
    "arcs.offsets": int64(0, 1, 2),
    "arcs.heads": np.int32([1, 0]),
    "labels.first": int64(1),
}


@given(digraphs(least=0), st.data())
def test_a_graph_comes_back_the_same(graph, data):
    size = {"min_size": graph.n, "max_size": graph.n, "unique": True}
    integers = st.lists(st.integers(-(2**63), 2**63 - 1), **size).map(sorted)
    labels = data.draw(
        st.integers(-5, 5).map(lambda first: RangeLabels(first, graph.n))
        | integers.map(lambda values: IntegerLabels(int64(*values)))
        | st.lists(st.text(max_size=4), **size).map(text_labels)
    )
    back = load(dumped(graph.but(labels=labels)))
    assert pairs(*back.arcs()) == pairs(*graph.arcs())
    assert list(back.labels) == list(labels)
    assert back.stored == {}


def test_the_bytes_are_those_of_the_manual():
    assert dumped(Graph(graph_of(2, [(0, 1), (1, 0)]).forward, RangeLabels(1, 2))) == (
        by_the_manual(PLAIN)
    )


@pytest.mark.parametrize(
    ("file", "labels"),
    [
        ("v1-text.reach", WORDS),
        ("v1-range.reach", [1, 2, 3, 4, 5]),
        ("v1-integers.reach", [-7, 0, 3, 10, 2**62]),
    ],
)
def test_files_of_version_1_open(file, labels):
    graph = read(FIXTURES / file)
    assert pairs(*graph.arcs()) == ARCS
    assert list(graph.labels) == labels
    assert (graph.origin.file, graph.origin.format) == (str(FIXTURES / file), "reach")
    assert not graph.forward.heads.flags.writeable


def test_extra_arrays_ride_along():
    extra = {"a": np.uint64([2**64 - 1]), "b" * 32: np.int32([]), "c": np.arange(9)[::2]}
    stored = load(dumped(sample(), extra)).stored
    assert {key: (a.dtype, a.tolist()) for key, a in stored.items()} == {
        key: (a.dtype, a.tolist()) for key, a in extra.items()
    }


@pytest.mark.parametrize(
    "extra",
    [{"arcs.heads": int64()}, {"x" * 33: int64()}, {"x": np.zeros(1)}, {"x": int64([1], [2])}],
)
def test_arrays_that_do_not_fit_are_refused(extra):
    with pytest.raises(ArgumentError):
        dumped(sample(), extra)


def test_a_label_that_would_not_load_is_not_written():
    with pytest.raises(LimitError, match="65,537"):
        dumped(sample(text_labels(["x" * 65537, *"abcd"])))


def test_a_buffer_at_an_odd_address_loads():
    graph = load(memoryview(b"x" + dumped(sample()))[1:])
    assert graph.forward.offsets.flags.aligned
    assert pairs(*graph.arcs()) == ARCS


def test_short_writes_and_small_steps_change_nothing(monkeypatch):
    class Dribble(io.BytesIO):
        def write(self, data):
            return super().write(data[:3])

    whole = dumped(sample())
    monkeypatch.setattr(sections, "_STEP", 7)
    monkeypatch.setitem(sys.modules, "isal.isal_zlib", None)
    dump(sample(), file := Dribble())
    assert file.getvalue() == whole


def test_every_changed_byte_is_noticed():
    whole = dumped(sample(), {"extra": int64(1)})
    for place in range(len(whole)):
        for bit in 1, 128:
            changed = bytearray(whole)
            changed[place] ^= bit
            with pytest.raises(InputError, match=r"^g\.reach: .*; "):
                load(changed, "g.reach")


def test_every_truncation_is_named(tmp_path):
    whole = dumped(sample())
    for size in range(len(whole)):
        with pytest.raises(InputError, match="truncated"):
            load(whole[:size])
    (tmp_path / "empty").touch()
    with pytest.raises(InputError, match=r"empty: .*truncated"):
        read(tmp_path / "empty", format="reach")


def test_other_files_are_named(tmp_path):
    whole = dumped(sample())
    for source, words in [
        (whole + whole, "follow its end"),
        (whole[:8] + b"\2" + whole[9:], "version 2.*upgrade"),
        (gzip.compress(whole), "not a .reach file"),
    ]:
        with pytest.raises(InputError, match=words):
            load(source)
    with pytest.raises(InputError, match="no such file"):
        read(tmp_path / "absent", format="reach")


def test_sections_of_the_future_are_skipped_unless_essential():
    arrays = PLAIN | {"weights": np.float64([1, 2])}
    assert load(by_the_manual(arrays, flags={"weights": 0})).stored == {}
    with pytest.raises(InputError, match="'weights' is from a newer"):
        load(by_the_manual(arrays))


TEXT = {"labels.first": None, "labels.text": np.uint8([97, 98])}


@pytest.mark.parametrize(
    "change",
    [
        {"arcs.offsets": None},
        {"arcs.offsets": int64()},
        {"arcs.offsets": int64(1, 1, 2)},
        {"arcs.offsets": int64(0, 1, 3)},
        {"arcs.offsets": int64(0, 3, 2)},
        {"arcs.offsets": int64(0, -(2**63), 2)},
        {"arcs.offsets": np.int32([0, 1, 2])},
        {"arcs.heads": np.int32([2, 0])},
        {"arcs.heads": np.int32([-1, 0])},
        {"arcs.heads": int64(1, 0)},
        {"labels.first": None},
        {"labels.first": int64()},
        {"labels.first": int64(2**63 - 1)},
        {"labels.integers": int64(1, 2)},
        {"labels.first": None, "labels.integers": int64(1)},
        {"labels.first": None, "labels.integers": int64(2, 2)},
        TEXT,
        TEXT | {"labels.offsets": int64(0, 2)},
        TEXT | {"labels.offsets": int64(0, 3, 2)},
        TEXT | {"labels.offsets": int64(0, 1, 2), "labels.text": np.int32([1, 2])},
        TEXT | {"labels.offsets": int64(0, 1, 70000), "labels.text": np.ones(70000, np.uint8)},
    ],
)
def test_right_checksums_do_not_excuse_wrong_arrays(change):
    arrays = {key: array for key, array in (PLAIN | change).items() if array is not None}
    with pytest.raises(InputError, match="damaged"):
        load(by_the_manual(arrays))


@pytest.mark.parametrize("fault", [{"shift": 8}, {"shift": 2**63}, {"code": {"odd": "i8"}}])
def test_right_checksums_do_not_excuse_a_wrong_table(fault):
    with pytest.raises(InputError, match="damaged"):
        load(by_the_manual(PLAIN | {"odd": np.uint8([1])}, flags=0, **fault))


def test_the_columns_of_the_first_release_open_with_their_types():
    graph = read(FIXTURES / "v1-columns.reach", keep="all")
    for each in graph, read(io.BytesIO(dumped(graph)), keep="all"):
        table = each.to_arrow()
        assert table.to_pydict() == {
            "from": ["a", "b", "c"],
            "to": ["b", "c", None],
            "km": [2.5, None, 4],
            "open": [True, False, None],
            "kind": ["road", "", "port"],
        }
        assert str(table.schema.field("km").type) == "float"
    assert read(FIXTURES / "v1-columns.reach", where="open=TRUE").m == 1
